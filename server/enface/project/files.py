"""Finding and reading a project's files, within limits."""

import os
import shutil
import unicodedata
import uuid
import zlib
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from stat import S_ISDIR
from typing import BinaryIO

from enface.errors import EnfaceError
from enface.text.decoding import decode

MAX_DOCUMENT_BYTES = 32 << 20
MARKDOWN_SUFFIXES = frozenset({".md", ".markdown", ".mdx"})
PROSE_SUFFIXES = MARKDOWN_SUFFIXES | {".txt", ".text"}
DOCUMENT_SUFFIXES = PROSE_SUFFIXES | {".po"}

_FOREIGN_FOLDERS = frozenset({"node_modules", "__pycache__", "site-packages", "bower_components"})


def absolute(path: Path) -> Path:
    """Without `..`, and with symbolic links left as the user sees them."""
    return Path(os.path.normpath(path.absolute()))


def relative_name(path: Path, root: Path) -> str:
    """A name for the file that stays true when the project moves."""
    try:
        name = Path(os.path.relpath(path, root)).as_posix()
    except ValueError:  # on another Windows drive
        name = path.name
    return name.encode(errors="replace").decode()


def is_catalogue(path: Path) -> bool:
    return path.suffix.lower() == ".po"


def read_bytes(path: Path, limit: int = MAX_DOCUMENT_BYTES) -> bytes:
    try:
        if path.exists() and not path.is_file():  # reading a pipe would never end
            raise EnfaceError(f"{path} is not a regular file")
        if path.stat().st_size > limit:
            raise EnfaceError(f"{path} is larger than the limit of {limit >> 20} MB")
        return path.read_bytes()
    except OSError as error:
        raise EnfaceError(f"{path} cannot be read: {error.strerror}") from None


def read_text(path: Path, languages: Sequence[str] = ()) -> str:
    return decode(read_bytes(path), str(path), languages)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """What is written takes the file's place whole, or not at all. Its mode is kept."""
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        raise EnfaceError(f"{path} cannot be written: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def fingerprint(paths: Iterable[Path]) -> list[tuple[int, int] | None]:
    """A cheap value that changes when the files do. An empty file is like a missing one."""
    found: list[tuple[int, int] | None] = []
    for path in paths:
        try:
            status = path.stat()
            empty = not status.st_size and not S_ISDIR(status.st_mode)
            found.append(None if empty else (status.st_mtime_ns, status.st_size))
        except OSError:
            found.append(None)
    return found


def checksum_of(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            checksum = zlib.crc32(chunk, checksum)
    return checksum


def entries(folder: Path) -> list[os.DirEntry[str]]:
    """In order of name; none if the folder cannot be listed."""
    try:
        with os.scandir(folder) as listing:
            return sorted(listing, key=lambda entry: entry.name)
    except OSError:
        return []


def walk(top: Path, skipping: frozenset[str] = frozenset()) -> Iterator[Path]:
    """Files, the shallowest first, outside hidden, linked and dependency folders."""
    skipping |= _FOREIGN_FOLDERS
    folders = deque([top])
    while folders:
        for entry in entries(folders.popleft()):
            if entry.name.startswith("."):
                continue
            if not entry.is_dir(follow_symlinks=False):
                yield Path(entry.path)
            elif entry.name not in skipping:
                folders.append(Path(entry.path))


def respelt(path: Path) -> Path:
    """The existing file that differs from `path` only as `pt_br` does from `pt-BR`; else `path`."""
    if os.path.lexists(path) or path.parent == path:
        return path
    folder = respelt(path.parent)
    if os.path.lexists(folder / path.name):
        return folder / path.name
    alike = (Path(e.path) for e in entries(folder) if _folded(e.name) == _folded(path.name))
    return next(alike, folder / path.name)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower().replace("_", "-")
