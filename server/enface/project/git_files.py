"""What can be told of a repository from its files, with no process."""

import os
import re
from functools import lru_cache
from pathlib import Path

from enface.errors import EnfaceError
from enface.project.files import read_bytes
from enface.project.guard import refuse_other_host


def top_of(path: Path) -> Path | None:
    return next((folder for folder in path.parents if (folder / ".git").exists()), None)


def ref_files(top: Path, ref: str | None = None) -> list[Path]:
    """What changes on disk when HEAD or the ref moves. No process is run."""
    own, common = git_folders(top)
    return list(_ref_files(own, common, read_names(own / "HEAD"), ref))


@lru_cache(maxsize=16)  # it is asked for each page
def _ref_files(own: Path, common: Path, head: str, ref: str | None) -> list[Path]:
    files = [own / "HEAD", common / "packed-refs", common / "shallow"]
    files += [folder / "reftable" / "tables.list" for folder in {own: 0, common: 0}]
    names = [head[5:]] if head.startswith("ref: ") else []
    if ref:
        bare = re.split(r"[~^]|@\{", ref)[0]
        names += [f"{kind}{bare}" for kind in ("", "refs/heads/", "refs/remotes/", "refs/tags/")]
    return files + [common / name for name in names if ".." not in name and name[:1].isalnum()]


def git_folders(top: Path) -> tuple[Path, Path]:
    """Git's folder for this working tree, and the one that all working trees share."""
    own = top / ".git"
    if own.is_file():  # a worktree or a submodule
        own = _named(top, read_names(own).removeprefix("gitdir: "))
    return own, _named(own, read_names(own / "commondir"))


def _named(folder: Path, name: str) -> Path:
    refuse_other_host(folder, name)
    return folder / name


def read_names(path: Path, limit: int = 4096) -> str:
    try:
        return os.fsdecode(read_bytes(path, limit).replace(b"\0", b"")).strip()
    except EnfaceError:
        return ""
