"""A file of translations, whatever its format, compression and encoding."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from enface.errors import EnfaceError
from enface.formats.po_memory import read_po
from enface.formats.streams import format_suffix, read_chunks
from enface.formats.tables import SAMPLE_ROWS, read_csv, read_tsv
from enface.formats.tbx import read_tbx
from enface.formats.tmx import read_tmx
from enface.formats.xliff import read_xliff
from enface.languages.guess import other_language
from enface.text.decoding import Decoder, memory_text
from enface.text.limits import MAX_SEGMENT_LENGTH
from enface.text.pairs import Pair
from enface.text.terms import Term

# From chunks of text, the file's name and the two languages. A string says why a unit is skipped.
Reader = Callable[[Iterator[str], str, tuple[str, str]], Iterator[Pair | Term | str]]

_READERS: dict[str, Reader] = {
    ".tmx": read_tmx,
    ".tsv": read_tsv,
    ".csv": read_csv,
    ".po": read_po,
    ".tbx": read_tbx,
    **dict.fromkeys((".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".txlf"), read_xliff),
}
MEMORY_SUFFIXES = tuple(_READERS)


class MemoryFile:
    """Read once, as a stream; the counts are complete when `pairs` has ended."""

    def __init__(self, path: Path, source_language: str, target_language: str) -> None:
        self.units = 0
        self.skipped: Counter[str] = Counter()  # by reason
        self._quoted = 0  # pairs of a TSV file that look as if a spreadsheet had quoted them
        self._all_quoted = True
        self._sample: list[Pair] = []  # of a table, which need not name its languages
        self._path = path
        self._languages = (source_language, target_language)
        self._decoder = Decoder(str(path), self._languages)

    def pairs(self, progress: Callable[[float], None] = lambda _: None) -> Iterator[Pair]:
        reader = _READERS.get(format_suffix(self._path))
        if reader is None:
            raise EnfaceError(
                f"{self._path}: the name must end in {', '.join(_READERS)}, with or without .gz"
            )
        text = self._decoder.stream(read_chunks(self._path, progress))
        for unit in reader(text, str(self._path), self._languages):
            self.units += 1
            if isinstance(unit, str):
                self.skipped[unit] += 1
                continue
            pair = Pair(memory_text(unit.source), memory_text(unit.target))
            if not all(pair):
                self.skipped["no text on one side"] += 1
            elif max(map(len, pair)) > MAX_SEGMENT_LENGTH:
                self.skipped[f"longer than {MAX_SEGMENT_LENGTH:,} characters"] += 1
            else:
                if reader is read_tsv:
                    self._count_quoting(pair)
                if reader in (read_tsv, read_csv) and len(self._sample) < SAMPLE_ROWS:
                    self._sample.append(pair)
                yield pair

    def notes(self) -> list[str]:
        notes = [f"{count:,} skipped: {reason}" for reason, count in self.skipped.items()]
        if self._quoted:
            notes.append(
                f"{self._quoted:,} kept their quotation marks, since TSV has no quoting; "
                "if a spreadsheet added them, export as CSV instead"
            )
        if self._decoder.guessed:
            notes.append(f"not UTF-8; read as {self._decoder.guessed}, which fits the languages")
        for side, wanted in enumerate(self._languages):
            texts = (pair[side] for pair in self._sample if pair.source != pair.target)
            if other := other_language(" ".join(texts), wanted):
                which = ("sources", "translations")[side]
                notes.append(f"the {which} look like {other}, but were taken as {wanted}")
        return notes

    def _count_quoting(self, pair: Pair) -> None:
        quoted = [text for text in pair if text[0] == text[-1] == '"']
        self._all_quoted &= len(quoted) == len(pair)
        self._quoted += self._all_quoted or any('""' in text[1:-1] for text in quoted)


def is_memory_file(path: Path) -> bool:
    return format_suffix(path) in _READERS
