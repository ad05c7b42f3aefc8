"""What training has learnt from a project's memory, for any thread to read."""

from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Self

from enface.project.project import Project

if TYPE_CHECKING:
    from enface.learn.statistics import Statistics


class Knowledge:
    def __init__(self, project: Project, statistics: "Statistics") -> None:
        self.project, self.statistics = project, statistics
        self.translations = lru_cache(maxsize=1 << 14)(self._translations)

    @classmethod
    def load(cls, project: Project, ngrams: bool = False) -> Self:
        """For a command. Without sound models, it knows nothing."""
        from enface.learn.ngrams import NgramModel
        from enface.learn.statistics import Statistics
        from enface.project.learning.model_files import DamagedModelError, current_build

        try:
            if build := current_build(project.models_folder()):
                model = NgramModel(build.ngrams) if ngrams else None
                return cls(project, Statistics(build.read(), model))
        except DamagedModelError:
            pass  # the next training reports it, and rebuilds them
        return cls(project, Statistics())

    def _translations(self, source_stem: str) -> Mapping[str, float]:
        return self.statistics.stems.entry(source_stem).forward
