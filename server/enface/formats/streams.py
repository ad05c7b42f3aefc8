"""The bytes and the lines of a file that may be large or compressed."""

import gzip
import os
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from enface.errors import EnfaceError

MAX_LINE_LENGTH = 1_000_000

_CHUNK_BYTES = 1 << 20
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


def lines_of(chunks: Iterator[str], name: str) -> Iterator[str]:
    """Not `splitlines`, which also cuts at characters that a segment may hold."""
    rest, count, ending = "", 0, ""
    for chunk in chunks:
        ending = ending or ("\n" if "\n" in chunk else "\r" if "\r" in chunk else "")
        *lines, rest = (rest + chunk).split(ending or "\n")
        for number, line in enumerate([*lines, rest], count + 1):
            if len(line) > MAX_LINE_LENGTH:
                raise EnfaceError(
                    f"{name}, line {number}: longer than {MAX_LINE_LENGTH:,} characters"
                )
        count += len(lines)
        yield from (line.rstrip("\r").replace("\r", " ") for line in lines)
    if rest:
        yield rest.rstrip("\r").replace("\r", " ")
