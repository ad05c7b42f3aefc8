"""What training has learnt from a project's memory, for any thread to read."""

from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Self

from enface.project.project import Project

if TYPE_CHECKING:
    from enface.learn.statistics import Statistics


class Assets:
    def __init__(self, project: Project, statistics: "Statistics") -> None:
        self.project, self.statistics = project, statistics
        self.translations = lru_cache(maxsize=1 << 14)(self._translations)

    @classmethod
    def load(cls, project: Project, ngrams: bool = False) -> Self:
        """For a command. Without sound models, it knows nothing."""
        from enface.assets.models.model_files import Build, DamagedModelError, with_current_build
        from enface.learn.ngrams import NgramModel
        from enface.learn.statistics import Statistics

        def read(build: Build | None) -> Statistics:
            if build is None:
                return Statistics()
            return Statistics(build.read(), NgramModel(build.ngrams) if ngrams else None)

        try:
            return cls(project, with_current_build(project.models_folder(), read))
        except DamagedModelError:  # the next training reports it, and rebuilds them
            return cls(project, Statistics())

    def _translations(self, source_stem: str) -> Mapping[str, float]:
        return self.statistics.stems.entry(source_stem).forward
