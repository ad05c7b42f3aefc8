"""The records of one translation: a folder of files that are written once and never changed.

A file is named by its content, so no two people ever change the same one, and git has nothing to
merge.
"""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from enface.project.files import entries, fingerprint, read_text, relative_name
from enface.project.guard import refuse_links
from enface.project.project import Project
from enface.project.state import writing

if TYPE_CHECKING:
    from enface.features.revision.core.facts import Facts

_SUFFIX = ".jsonl"


class Records:
    def __init__(self, project: Project, target: Path) -> None:
        self._project = project
        name = relative_name(target, project.root)
        parts = ("_" if part == ".." else part for part in name.split("/"))
        self.folder = project.state.joinpath("records", "sources", *parts)
        self._read: dict[object, Facts] = {}  # the files as they last were

    def files(self) -> list[Path]:
        return [Path(entry.path) for entry in entries(self.folder) if entry.name.endswith(_SUFFIX)]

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
        text = write_facts(facts)
        path = self.folder / f"{digest(text)}{_SUFFIX}"
        with writing(self._project.state, path) as file:
            file.write(text.encode(errors="replace"))
        return path

    def remove(self, path: Path) -> None:
        refuse_links(self._project.state, path)
        with suppress(OSError):  # a fact too many does no harm
            path.unlink()
