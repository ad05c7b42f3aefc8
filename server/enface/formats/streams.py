"""The bytes and the lines of a file that may be large or compressed."""

import gzip
import os
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from enface.errors import EnfaceError

MAX_LINE_LENGTH = 1_000_000

_CHUNK_BYTES = 1 << 20
_MOST_RETURNS = 2  # a CRLF that was converted twice
_GZIP_MAGIC = b"\x1f\x8b"


def format_suffix(path: Path) -> str:
    """In small letters, and without `.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def read_chunks(path: Path, progress: Callable[[float], None] = lambda _: None) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # By content, since browsers unpack a download and leave its name.
            packed = file.peek(2).startswith(_GZIP_MAGIC)
            stream = gzip.GzipFile(fileobj=file) if packed else file
            while chunk := stream.read(_CHUNK_BYTES):
                yield chunk
                progress(file.tell() / size if size else 0.0)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise EnfaceError(f"{path}: the gzip data is damaged ({error})") from None
    except OSError as error:
        raise EnfaceError(f"{path} cannot be read: {error.strerror}") from None


def lines_of(chunks: Iterator[str], name: str, longest: int = MAX_LINE_LENGTH) -> Iterator[str]:
    """Not `splitlines`, which also cuts at characters that a segment may hold."""
    rest, number, ending = "", 1, ""

    def checked(line: str) -> str:
        line = line.rstrip("\r") if len(line) <= longest + _MOST_RETURNS else line
        if len(line) > longest:
            raise EnfaceError(f"{name}, line {number}: longer than {longest:,} characters")
        return line.replace("\r", " ")

    for chunk in chunks:
        rest += chunk
        # A return at the end of a chunk may be the first half of CRLF.
        ending = ending or ("\n" if "\n" in rest else "\r" if "\r" in rest.rstrip("\r") else "")
        *lines, rest = rest.split(ending or "\n")
        for line in lines:
            yield checked(line)
            number += 1
        checked(rest)
    if rest:
        yield checked(rest)
