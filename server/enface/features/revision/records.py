"""The records of one translation: a folder of files that are written once and never changed.

A file is named by its content, so no two people ever change the same one, and git has nothing to
merge.
"""

import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from enface.errors import EnfaceError
from enface.features.revision.moves import Departures
from enface.project.files import entries, fingerprint, read_bytes, read_text, relative_name
from enface.project.guard import refuse_links
from enface.project.project import Project
from enface.project.state import writing

if TYPE_CHECKING:
    from enface.features.revision.core.facts import Facts

_SUFFIX = ".jsonl"
_LEAST_SHARE = 1 / 3  # of its text, since a record also holds what was rewritten later


class Records:
    def __init__(self, project: Project, target: Path) -> None:
        self._project = project
        name = relative_name(target, project.root)
        parts = ("_" if part == ".." else part for part in name.split("/"))
        self._target, self._top = target, project.state / "records" / "sources"
        self.folder = self._top.joinpath(*parts)
        self._read: dict[object, Facts] = {}  # the files as they last were

    def files(self) -> list[Path]:
        """A page that has none may have been renamed, and takes those that speak of its text."""
        return _files_in(self.folder) or self._inherited()

    def _inherited(self) -> list[Path]:
        if not (orphans := _orphans(self._project.root, self._top).before(self._target)):
            return []
        from enface.features.revision.core.pieces import squeezed

        try:
            page = squeezed(read_text(self._target, self._project.languages))
        except EnfaceError:
            return []
        shares = {}
        for folder in orphans:
            files = tuple(_files_in(folder))
            texts = _translated(files, tuple(fingerprint(files)))
            found = sum(len(text) for text in texts if text in page)
            if found and found >= _LEAST_SHARE * min(len(page), sum(map(len, texts))):
                shares[files] = found
        return list(max(shares, key=shares.__getitem__, default=()))

    def read(self) -> "Facts":
        from enface.features.revision.core.facts import Facts, read_facts

        files, known = self.files(), self._read
        self._read = {
            key: known[key] if key in known else read_facts(read_text(key[0]), str(key[0]))
            for key in zip(files, fingerprint(files), strict=True)
        }
        return Facts.united(list(self._read.values()))

    def add(self, facts: "Facts") -> Path | None:
        """Returns the new file; None if all this was on record already."""
        return self.write(facts.beyond(self.read()))

    def write(self, facts: "Facts") -> Path | None:
        from enface.features.revision.core.facts import write_facts
        from enface.features.revision.core.pieces import digest

        if facts.is_empty:
            return None
        for old in [] if _files_in(self.folder) else self._inherited():
            with writing(self._project.state, self.folder / old.name) as file:
                file.write(read_bytes(old))
        text = write_facts(facts)
        path = self.folder / f"{digest(text)}{_SUFFIX}"
        with writing(self._project.state, path) as file:
            file.write(text.encode(errors="replace"))
        return path

    def remove(self, path: Path) -> None:
        refuse_links(self._project.state, path)
        with suppress(OSError):  # a fact too many does no harm
            path.unlink()


def _files_in(folder: Path) -> list[Path]:
    return [Path(entry.path) for entry in entries(folder) if entry.name.endswith(_SUFFIX)]


@lru_cache(maxsize=4)
def _orphans(root: Path, top: Path) -> Departures[Path]:
    """The folders of records whose page has gone."""

    def search() -> list[Path]:
        folders = (Path(folder) for folder, _, files in os.walk(top) if files)
        return sorted(f for f in folders if not os.path.lexists(root / f.relative_to(top)))

    return Departures(root, search)


@lru_cache(maxsize=512)
def _translated(files: tuple[Path, ...], _state: object) -> set[str]:
    from enface.features.revision.core.facts import read_facts

    texts: set[str] = set()
    for file in files:
        with suppress(EnfaceError):  # it may be no page's any more
            origins = read_facts(read_text(file), str(file)).origins
            own = (piece for o in origins for piece in o.target if piece not in o.source)
            texts.update(piece.text for piece in own if piece.is_prose)
    return texts
