"""The `.enface` folder, and writing into it safely."""

import os
import stat
import uuid
from pathlib import Path

from enface.errors import EnfaceError

STATE_FOLDER = ".enface"

_GITIGNORE = "# Written by enface. Only records/ is meant to be committed.\n/*\n!/records/\n"


def ensure_state(state: Path) -> None:
    refuse_links(state, state / ".gitignore")
    try:
        state.mkdir(exist_ok=True)
        if not (state / ".gitignore").exists():
            (state / ".gitignore").write_bytes(_GITIGNORE.encode())
    except OSError as error:
        raise EnfaceError(f"{state} cannot be written: {error.strerror}") from None


def refuse_links(state: Path, file: Path) -> None:
    """A cloned project could hold links that lead enface's writes out of its folder."""
    for path in (file, *file.parents):
        if path.is_relative_to(state) and path.is_symlink():
            raise EnfaceError(f"{path} is a symbolic link; enface writes through none. Remove it.")


def keep_copy(state: Path, name: str, content: bytes) -> Path:
    """A read-only file in the state folder, rewritten only when its content has changed."""
    copy = state.joinpath(*("_" if part == ".." else part for part in name.split("/")))
    ensure_state(state)
    refuse_links(state, copy)
    try:
        if copy.is_file() and copy.read_bytes() == content:
            return copy
        copy.parent.mkdir(parents=True, exist_ok=True)
        draft = copy.with_name(f".{uuid.uuid4().hex}")
        draft.write_bytes(content)
        if os.name == "nt" and copy.exists():  # Windows does not replace a read-only file
            copy.chmod(stat.S_IWRITE)
        draft.replace(copy)
        copy.chmod(stat.S_IRUSR | stat.S_IRGRP | stat.S_IROTH)
    except OSError as error:
        raise EnfaceError(f"{copy} cannot be written: {error.strerror}") from None
    return copy
