"""Writes translations to a file for other tools."""

from collections.abc import Iterable
from pathlib import Path

from enface.errors import EnfaceError
from enface.formats.writers import tmx_lines, tsv_lines
from enface.project.files import replacing
from enface.text.spans import Pair

_WRITERS = {".tmx": tmx_lines, ".tsv": tsv_lines}


def write_pairs(
    path: Path, pairs: Iterable[Pair], source_language: str, target_language: str
) -> None:
    """As TMX or TSV, by the suffix; the whole file, or none of it."""
    writer = _WRITERS.get(path.suffix.lower())
    if writer is None:
        raise EnfaceError(f"{path}: the name must end in {' or '.join(_WRITERS)}")
    with replacing(path) as file:
        for line in writer(pairs, (source_language, target_language)):
            file.write(line.encode(errors="replace"))
