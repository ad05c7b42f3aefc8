"""What has been built for a project, as one value that any thread may read."""

from collections.abc import Mapping
from copy import copy
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Self

from enface.project.project import Project

if TYPE_CHECKING:
    from enface.learn.statistics import Statistics
    from enface.memory.glossary import Glossary
    from enface.neural.runtime import Translator


class Assets:
    """It never changes: a newer state of the disk is another object."""

    def __init__(self, project: Project, statistics: "Statistics") -> None:
        self.project, self.statistics = project, statistics
        self.neural: Translator | None = None
        self.translations = lru_cache(maxsize=1 << 14)(self._translations)

    @classmethod
    def load(cls, project: Project, ngrams: bool = False) -> Self:
        """For a command. Without sound models, it knows nothing."""
        from enface.assets.models.model_files import Build, DamagedModelError, with_current_build
        from enface.learn.ngrams import KENLM_FAULT, NgramModel
        from enface.learn.statistics import Statistics

        def read(build: Build | None) -> Statistics:
            if build is None:
                return Statistics()
            model = NgramModel(build.ngrams) if ngrams and not KENLM_FAULT else None
            return Statistics(build.read(), model)

        try:
            return cls(project, with_current_build(project.models_folder(), read))
        except DamagedModelError:  # the next training reports it, and rebuilds them
            return cls(project, Statistics())

    @cached_property
    def glossary(self) -> "Glossary":
        from enface.assets.glossaries import glossary_of

        return glossary_of(self.project)

    def refreshed(self, neural: "Translator | None") -> Self:
        """With this neural model, and the glossaries as they are now."""
        from enface.assets.glossaries import glossary_of

        glossary = glossary_of(self.project)
        if glossary is self.glossary and neural is self.neural:
            return self
        newer = copy(self)
        newer.glossary, newer.neural = glossary, neural
        return newer

    def _translations(self, source_stem: str) -> Mapping[str, float]:
        return self.statistics.stems.entry(source_stem).forward
