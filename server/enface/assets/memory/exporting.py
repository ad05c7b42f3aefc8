"""Writes translations to a file for other tools."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.formats.writers import WRITERS, Writer
from enface.progress import Report
from enface.project.files import replacing
from enface.project.project import Project
from enface.text.pairs import Pair

_REPORT_EVERY = 10_000


class Exported(NamedTuple):
    units: int
    notes: list[str]  # what the format could not hold


def export_memory(project: Project, path: Path, report: Report) -> Exported:
    with project.open_store(read_only=True) as store:
        total = max(store.count(), 1)

        def pairs() -> Iterator[Pair]:
            for done, unit in enumerate(store.units()):
                if not done % _REPORT_EVERY:
                    report(f"Writing {path.name}", done / total)
                yield unit.pair

        return write_pairs(path, pairs(), project.source_language, project.target_language)


def write_pairs(
    path: Path, pairs: Iterable[Pair], source_language: str, target_language: str
) -> Exported:
    """As TMX or TSV, by the suffix; the whole file, or none of it."""
    writer = writer_for(path)
    units = altered = 0

    def fitted() -> Iterator[Pair]:
        nonlocal units, altered
        for pair in pairs:
            fit = Pair(*(writer.forbidden.sub(" ", text) for text in pair))
            units, altered = units + 1, altered + (fit != pair)
            yield fit

    with replacing(path) as file:
        file.writelines(map(str.encode, writer.lines(fitted(), (source_language, target_language))))
    return Exported(units, [f"{altered:,} got spaces for {writer.loss}"] if altered else [])


def writer_for(path: Path) -> Writer:
    if path.suffix.lower() not in WRITERS:
        raise EnfaceError(f"{path}: the name must end in {' or '.join(WRITERS)}")
    return WRITERS[path.suffix.lower()]
