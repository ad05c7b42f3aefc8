"""The `.enface` folder, and writing into it safely."""

import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from enface.errors import EnfaceError
from enface.project.files import read_bytes, replacing, unwritable
from enface.project.guard import refuse_links
from enface.project.locks import holding

__all__ = [
    "STATE_FOLDER",
    "copy_path",
    "ensure_state",
    "keep_copy",
    "locked",
    "refuse_links",
    "writing",
]

STATE_FOLDER = ".enface"

_GITIGNORE = b"# Written by enface. Only records/ is meant to be committed.\n/*\n!/records/\n"
_READ_ONLY = stat.S_IRUSR | stat.S_IRGRP | stat.S_IROTH


def ensure_state(state: Path) -> None:
    """A `.gitignore` that came with a clone could have git take the user's memory and logs."""
    ignore = state / ".gitignore"
    _make_room(state, ignore)
    if not _holds(ignore, _GITIGNORE, _GITIGNORE.replace(b"\n", b"\r\n")):
        with replacing(ignore) as file:
            file.write(_GITIGNORE)


@contextmanager
def writing(state: Path, path: Path) -> Iterator[BinaryIO]:
    """A file in the state folder, which is written whole or not at all."""
    ensure_state(state)
    _make_room(state, path)
    with replacing(path) as file:
        yield file


@contextmanager
def locked(state: Path, lock: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """Holds a lock file in the state folder."""
    ensure_state(state)
    _make_room(state, lock)
    if not os.access(lock if lock.exists() else lock.parent, os.W_OK):  # Windows would wait for it
        raise EnfaceError(f"{lock.parent} cannot be written: it is read-only")
    with holding(lock, on_wait):
        yield


def copy_path(state: Path, name: str) -> Path:
    return state.joinpath(*("_" if part == ".." else part for part in name.split("/")))


def keep_copy(state: Path, name: str, content: bytes) -> Path:
    """A read-only file in the state folder, rewritten only when its content has changed."""
    copy = copy_path(state, name)
    refuse_links(state, copy)
    if not _holds(copy, content):
        with suppress(OSError):  # it is new, or the file system has no modes
            copy.chmod(_READ_ONLY | stat.S_IWUSR)
        with writing(state, copy) as file:
            file.write(content)
        with suppress(OSError):
            copy.chmod(_READ_ONLY)
    return copy


def _make_room(state: Path, file: Path) -> None:
    refuse_links(state, file)
    try:
        state.mkdir(exist_ok=True)  # not its parents: a project that was moved away stays away
        file.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable(file.parent, error) from None


def _holds(path: Path, *contents: bytes) -> bool:
    try:
        return read_bytes(path) in contents
    except EnfaceError:
        return False
