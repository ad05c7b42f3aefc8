"""Finding, reading and replacing a project's files, within limits."""

import errno
import os
import re
import shutil
import time
import unicodedata
import uuid
import zlib
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from stat import S_ISDIR
from typing import BinaryIO

from enface.errors import EnfaceError
from enface.text.decoding import decode

MAX_DOCUMENT_BYTES = 32 << 20

_FOREIGN_FOLDERS = frozenset({"node_modules", "__pycache__", "site-packages", "bower_components"})
_DRAFT = re.compile(r"\.enface-([1-9][0-9]{0,8})-[0-9a-f]{8}\.part")
_RETRIES_S = (0.01, 0.05, 0.2, 0.5, 1.0) if os.name == "nt" else ()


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


def opening_of(path: Path) -> str:
    """The start of a file, roughly decoded; empty if it cannot be read."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(1 << 13).decode(errors="replace").replace("\0", "")
    return ""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """What is written takes the file's place whole, or not at all. Its mode is kept."""
    draft = path.parent / f".enface-{os.getpid()}-{uuid.uuid4().hex[:8]}.part"
    try:
        _refuse_to_replace(path)
        _remove_abandoned_drafts(path.parent)
        with draft.open("xb") as file:
            with suppress(OSError):  # the file is new, or the file system has no modes
                shutil.copymode(path, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        move_over(draft, path)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def move_over(new: Path, old: Path) -> None:
    """Windows refuses for as long as a reader or a virus scanner has either file open."""
    for pause in _RETRIES_S:
        with suppress(PermissionError):
            new.replace(old)
            return
        time.sleep(pause)
    new.replace(old)


def unwritable(path: Path, error: OSError) -> EnfaceError:
    return EnfaceError(f"{path} cannot be written: {error.strerror or error}")


def _refuse_to_replace(path: Path) -> None:
    """Renaming would succeed where writing into the file would not, or would mean another thing."""
    if path.is_symlink():
        raise EnfaceError(f"{path} is a symbolic link; enface writes through none")
    if path.exists() and not path.is_file():
        raise EnfaceError(f"{path} cannot be written: it is not a regular file")
    if path.exists() and not os.access(path, os.W_OK):
        raise EnfaceError(f"{path} cannot be written: it is read-only")


@lru_cache(maxsize=256)
def _remove_abandoned_drafts(folder: Path) -> None:
    """Those of killed processes. Once for a folder, which may hold thousands of pages."""
    for entry in entries(folder):
        if (draft := _DRAFT.fullmatch(entry.name)) and not _may_be_running(int(draft[1])):
            with suppress(OSError):
                Path(entry.path).unlink()


def _may_be_running(process: int) -> bool:
    if os.name == "nt":  # where `kill` always kills, but no open file can be deleted
        return process == os.getpid()
    try:
        os.kill(process, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True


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
    if path.exists() and not path.is_file():  # a link to a device would never end
        raise OSError(errno.EINVAL, "it is not a regular file")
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
