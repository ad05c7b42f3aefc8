"""A file of terms, whatever its format and encoding."""

from collections.abc import Iterator
from pathlib import Path

from enface.errors import EnfaceError
from enface.formats.streams import format_suffix, read_chunks
from enface.formats.tables import read_table
from enface.formats.tbx import read_tbx
from enface.text.decoding import Decoder, memory_text, whole
from enface.text.terms import Term

MAX_TERMS = 500_000
MAX_TERM_LENGTH = 1_000
MAX_NOTE_LENGTH = 1_000  # the rest is dropped

TABLE_SUFFIXES = (".tsv", ".csv", ".txt", ".tab", ".utf8")  # the last three are OmegaT's
GLOSSARY_SUFFIXES = (*TABLE_SUFFIXES, ".tbx")


def is_glossary_file(path: Path) -> bool:
    return format_suffix(path) in GLOSSARY_SUFFIXES


def read_terms(path: Path, languages: tuple[str, str], known: int = 0) -> Iterator[Term]:
    """`known` is the number of terms that the project has from its other glossaries."""
    if not is_glossary_file(path):
        raise EnfaceError(f"{path}: a glossary's name must end in {', '.join(GLOSSARY_SUFFIXES)}")
    for term in _entries(path, languages):
        source, target, note = map(memory_text, term._replace(note=term.note[:MAX_NOTE_LENGTH]))
        if not source or not target:
            continue
        if len(longer := max(source, target, key=len)) > MAX_TERM_LENGTH:
            raise EnfaceError(
                f"{path}: the term {longer[:40]!r}… is longer than {MAX_TERM_LENGTH:,} characters. "
                "Passages belong in `memories`, and definitions in the column of notes."
            )
        if (known := known + 1) > MAX_TERMS:
            raise EnfaceError(f"{path}: with it the glossaries hold more than {MAX_TERMS:,} terms")
        yield Term(source, target, note)


def _entries(path: Path, languages: tuple[str, str]) -> Iterator[Term]:
    name, suffix = str(path), format_suffix(path)
    chunks = Decoder(name, languages).stream(read_chunks(path))
    if suffix == ".tbx":
        return (term for term in read_tbx(chunks, name, languages) if isinstance(term, Term))
    table = read_table(iter([whole(chunks, name)]), name, languages, suffix == ".csv", True)
    return (Term(*map(row.cell, table.columns[:3])) for row in table.rows)
