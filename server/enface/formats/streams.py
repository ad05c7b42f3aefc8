"""The bytes of a file that may be large or compressed."""

import gzip
import os
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from enface.errors import EnfaceError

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
