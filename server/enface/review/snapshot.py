"""A translation and its source at one moment."""

from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from enface.align.focus import Locator
from enface.assets.snapshot import Assets
from enface.errors import CancelledError
from enface.formats.format import Format
from enface.priority import yield_to_keys
from enface.project.files import read_text, relative_name
from enface.project.pairing import is_housekeeping
from enface.project.project import Source

if TYPE_CHECKING:
    from enface.align.focus import Link


class Snapshot:
    """`source` is None for a catalogue, a source in comments and free writing."""

    def __init__(
        self,
        assets: Assets,
        path: Path,
        text: str,
        source: Source | None,
        locator: Locator | None = None,
        is_cancelled: Callable[[], bool] = lambda: False,
    ) -> None:
        self.assets, self.project = assets, assets.project
        self.path, self.text, self.source = path, text, source
        self.name = relative_name(path, self.project.root)
        self._locator, self._is_cancelled = locator, is_cancelled

    @classmethod
    def read(cls, assets: Assets, path: Path) -> Self:
        """As the files stand on disk."""
        project = assets.project
        text = read_text(path, (project.source_language, project.target_language))
        return cls(assets, path, text, project.source_of(path))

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
    def format(self) -> Format:
        return self.project.format_of(self.path)

    @cached_property
    def locator(self) -> Locator | None:
        """None for free writing."""
        translations = self.assets.translations
        return self._locator or self.project.locator(self.path, self.source, translations)

    @cached_property
    def links(self) -> "Sequence[Link]":
        links = []
        for link in self.locator.links(self.text) if self.locator else ():
            self.check_cancelled()
            links.append(link)
        return links

    @cached_property
    def is_stranger(self) -> bool:
        """Whether the document is no translation of the file that it is paired with."""
        from enface.align.relatedness import are_translations

        is_aligned = self.source is not None and self.format.pairing == "aligned"
        return is_aligned and not are_translations(self.links)

    @cached_property
    def is_housekeeping(self) -> bool:
        """Whether it is a licence or the like, of which nothing has been translated."""
        if not self.source or not is_housekeeping(self.path):
            return False
        return self.is_stranger or not any(link.state == "translated" for link in self.links)

    def check_cancelled(self) -> None:
        """Long work calls this often, since it shares the interpreter with completion."""
        yield_to_keys()
        if self._is_cancelled():
            raise CancelledError
