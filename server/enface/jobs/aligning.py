"""Aligns two files, with a project's lexicon or without."""

import unicodedata
from collections.abc import Iterable
from pathlib import Path

from enface.align.evidence import Evidence
from enface.align.focus import Translations, no_translations
from enface.align.links import state_of
from enface.align.table import LengthAligner, Row, align_documents, align_lines
from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.formats.document import LINE_BREAK, Document
from enface.formats.table import format_of, format_with_template, prose_format_of
from enface.progress import Report
from enface.project.files import read_text
from enface.project.project import Project
from enface.text.pairs import Pair

_MEMORIES = (".tmx", ".xlf", ".xliff")


def align_files(
    paths: tuple[Path, Path],
    languages: tuple[str, str],
    project: Project | None,
    lines: bool,
    baseline: LengthAligner | None,
    report: Report,
) -> list[Row]:
    source, target = (_read(*side) for side in zip(paths, languages, strict=True))
    formats = list(map(prose_format_of, paths))
    evidence = Evidence(*languages, lexicon_of(project), formats[0].inline)

    def progress(fraction: float) -> None:
        report("Aligning", fraction)

    if lines:
        table = align_lines(_lines(source), _lines(target), evidence, baseline, progress)
    else:
        old, new = (format.read for format in formats)
        table = align_documents(
            Document(old, source), Document(new, target), evidence, baseline, progress
        )
    if not table.related:
        raise EnfaceError(
            f"{paths[0]} and {paths[1]} are not translations of each other: their sentences "
            "do not run parallel. Check the two names, and that the source comes first."
        )
    return table.rows


def lexicon_of(project: Project | None) -> Translations:
    return Assets.load(project).translations if project else no_translations


def refuse_overwriting(output: Path | None, inputs: Iterable[Path]) -> None:
    if output and output.exists() and any(p.exists() and output.samefile(p) for p in inputs):
        raise EnfaceError(f"{output} is also one of the files to read; name another to write")


def pairs_among(rows: list[Row], lines: bool) -> list[Pair]:
    """In a document, a copy of the source is text that nobody has translated yet."""
    wanted = ("translated", "copied") if lines else ("translated",)
    return [Pair(r.source, r.target) for r in rows if state_of(r.source, r.target) in wanted]


def _read(path: Path, language: str) -> str:
    is_catalogue = format_of(path).pairing == "bilingual" or format_with_template(path)
    if is_catalogue or path.suffix.lower() in _MEMORIES:
        raise EnfaceError(f"{path} holds both languages already, so there is nothing to align")
    text = read_text(path, (language,))
    if not text.strip():
        raise EnfaceError(f"{path} is empty, so there is nothing to align")
    return unicodedata.normalize("NFC", text)


def _lines(text: str) -> list[str]:
    lines = LINE_BREAK.split(text)
    return lines if lines[-1] else lines[:-1]
