"""A file of terms, whatever its format and encoding."""

from collections.abc import Iterator
from pathlib import Path

from enface.errors import EnfaceError
from enface.formats.streams import format_suffix, read_chunks
from enface.formats.tables import read_table
from enface.formats.tbx import read_tbx
from enface.text.decoding import Decoder, memory_text
from enface.text.terms import Term

TABLE_SUFFIXES = (".tsv", ".csv", ".txt", ".tab", ".utf8")  # the last three are OmegaT's
GLOSSARY_SUFFIXES = (*TABLE_SUFFIXES, ".tbx")


def is_glossary_file(path: Path) -> bool:
    return format_suffix(path) in GLOSSARY_SUFFIXES


def read_terms(path: Path, languages: tuple[str, str]) -> Iterator[Term]:
    if not is_glossary_file(path):
        raise EnfaceError(f"{path}: a glossary's name must end in {', '.join(GLOSSARY_SUFFIXES)}")
    name, suffix = str(path), format_suffix(path)
    chunks = Decoder(name, languages).stream(read_chunks(path))
    if suffix == ".tbx":
        terms = (term for term in read_tbx(chunks, name, languages) if isinstance(term, Term))
    else:
        table = read_table(chunks, name, languages, suffix == ".csv", glossary=True)
        terms = (Term(*map(row.cell, table.columns[:3])) for row in table.rows)
    for term in terms:
        source, target, note = map(memory_text, term)
        if source and target:
            yield Term(source, target, note)
