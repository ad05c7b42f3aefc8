"""What has gone from its place, and so may be what a page was called before a plain `mv`."""

from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

from enface.project.files import fingerprint

_Gone = TypeVar("_Gone")


class Departures(Generic[_Gone]):
    """The search is made again only for a page that may have arrived since the last one."""

    def __init__(self, top: Path, search: Callable[[], list[_Gone]]) -> None:
        self._top, self._search = top, search
        self._found: tuple[int, list[_Gone]] | None = None

    def before(self, page: Path) -> list[_Gone]:
        folders = [folder for folder in page.parents if folder.is_relative_to(self._top)]
        arrival = max((mark[0] for mark in fingerprint(folders) if mark), default=0)
        if self._found is None or self._found[0] < arrival:
            self._found = arrival, self._search()
        return self._found[1]
