"""Adds a file of translations to the memory."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.formats.memory_file import MemoryFile
from enface.memory.store import Store
from enface.progress import Report
from enface.project.files import relative_name
from enface.project.project import Project
from enface.text.pairs import Pair


class Imported(NamedTuple):
    added: int
    known: int
    skipped: int
    notes: list[str]  # why units were skipped, and what was guessed


def import_file(project: Project, store: Store, path: Path, report: Report) -> Imported:
    """All of the file, or none of it."""
    file = MemoryFile(path, project.source_language, project.target_language)

    def pairs() -> Iterator[Pair]:
        yield from file.pairs(lambda fraction: report(f"Reading {path.name}", fraction))
        if not file.units:
            raise EnfaceError(f"{path} holds no translations")

    counts = store.add(relative_name(path, path.parent), pairs())
    return Imported(*counts, file.skipped.total(), file.notes())
