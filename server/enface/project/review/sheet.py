"""A translation and its source at one moment."""

from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from enface.align.focus import Locator
from enface.courtesy import step_aside
from enface.project.files import read_text, relative_name
from enface.project.learning.knowledge import Knowledge
from enface.project.project import Source

if TYPE_CHECKING:
    from enface.align.links import Link


class SupersededError(Exception):
    """The document has changed, so work on this sheet is of no more use."""


class Sheet:
    """`source` is None for a catalogue, a source in comments and free writing."""

    def __init__(
        self,
        knowledge: Knowledge,
        path: Path,
        text: str,
        source: Source | None,
        locator: Locator | None = None,
        superseded: Callable[[], bool] = lambda: False,
    ) -> None:
        self.knowledge, self.project = knowledge, knowledge.project
        self.path, self.text, self.source = path, text, source
        self.name = relative_name(path, self.project.root)
        self._locator, self._superseded = locator, superseded

    @classmethod
    def read(cls, knowledge: Knowledge, path: Path) -> Self:
        """As the files stand on disk."""
        project = knowledge.project
        text = read_text(path, (project.source_language, project.target_language))
        return cls(knowledge, path, text, project.source_of(path, copy=False))

    @property
    def source_path(self) -> Path:
        """Of the file that holds the source."""
        return self.source.path if self.source else self.path

    @property
    def source_name(self) -> str:
        return relative_name(self.source_path, self.project.root)

    @property
    def source_text(self) -> str:
        return self.source.text if self.source else self.text

    @cached_property
    def locator(self) -> Locator | None:
        """None for free writing."""
        translations = self.knowledge.translations
        return self._locator or self.project.locator(self.path, self.source, translations)

    @cached_property
    def links(self) -> "Sequence[Link]":
        links = []
        for link in self.locator.links(self.text) if self.locator else ():
            self.give_way()
            links.append(link)
        return links

    def give_way(self) -> None:
        """Long work calls this often, since it shares the interpreter with completion."""
        step_aside()
        if self._superseded():
            raise SupersededError
