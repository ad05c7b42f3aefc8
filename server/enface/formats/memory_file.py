"""A file of translations, whatever its format, compression and encoding."""

import gzip
import os
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from enface.errors import EnfaceError
from enface.formats.tables import read_csv, read_tsv
from enface.formats.tmx import read_tmx
from enface.text.decoding import Decoder, memory_text
from enface.text.spans import Pair

MAX_SEGMENT_LENGTH = 20_000

# From chunks of text, the file's name and the two languages; None for a unit in other languages.
Reader = Callable[[Iterator[str], str, tuple[str, str]], Iterator[Pair | None]]

_READERS: dict[str, Reader] = {".tmx": read_tmx, ".tsv": read_tsv, ".csv": read_csv}
_CHUNK_BYTES = 1 << 20
_GZIP_MAGIC = b"\x1f\x8b"


class MemoryFile:
    """Read once, as a stream; the counts are complete when `pairs` has ended."""

    def __init__(self, path: Path, source_language: str, target_language: str) -> None:
        self.units = 0
        self.skipped: Counter[str] = Counter()  # by reason
        self._quoted = 0
        self._path = path
        self._languages = (source_language, target_language)
        self._decoder = Decoder(str(path), self._languages)

    def pairs(self, progress: Callable[[float], None] = lambda _: None) -> Iterator[Pair]:
        reader = _reader(self._path)
        if reader is None:
            raise EnfaceError(
                f"{self._path}: the name must end in {', '.join(_READERS)}, with or without .gz"
            )
        text = self._decoder.stream(self._chunks(progress))
        for unit in reader(text, str(self._path), self._languages):
            self.units += 1
            if unit is None:
                self.skipped["not in both languages"] += 1
                continue
            pair = Pair(memory_text(unit.source), memory_text(unit.target))
            if not all(pair):
                self.skipped["no text on one side"] += 1
            elif max(map(len, pair)) > MAX_SEGMENT_LENGTH:
                self.skipped[f"longer than {MAX_SEGMENT_LENGTH:,} characters"] += 1
            else:
                self._quoted += reader is read_tsv and _looks_quoted(pair)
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
        return notes

    def _chunks(self, progress: Callable[[float], None]) -> Iterator[bytes]:
        try:
            with self._path.open("rb") as file:
                size = os.fstat(file.fileno()).st_size
                # By content, since browsers unpack a download and leave its name.
                packed = file.peek(2).startswith(_GZIP_MAGIC)
                stream = gzip.GzipFile(fileobj=file) if packed else file
                while chunk := stream.read(_CHUNK_BYTES):
                    yield chunk
                    progress(file.tell() / size if size else 0.0)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise EnfaceError(f"{self._path}: the gzip data is damaged ({error})") from None
        except OSError as error:
            raise EnfaceError(f"{self._path} cannot be read: {error.strerror}") from None


def is_memory_file(path: Path) -> bool:
    return _reader(path) is not None


def _looks_quoted(pair: Pair) -> bool:
    return any(text[0] == text[-1] == '"' and '""' in text[1:-1] for text in pair)


def _reader(path: Path) -> Reader | None:
    return _READERS.get(Path(path.name.lower().removesuffix(".gz")).suffix)
