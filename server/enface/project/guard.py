"""Where a project may lead enface. Its settings, files and links can be a stranger's."""

import os
from pathlib import Path, PurePath, PureWindowsPath

from enface.errors import EnfaceError
from enface.formats.table import found_format

# What is written into these is later run. `git~1` is the short name of `.git` on Windows.
_REPOSITORY_FOLDERS = frozenset({".git", "git~1", ".hg", ".jj", ".svn"})


def real(path: Path) -> Path:
    """Through links and junctions. Unlike `Path.resolve`, it does not fail on a loop."""
    return Path(os.path.realpath(path))


def refuse_links(folder: Path, path: Path) -> None:
    """The path is in the folder, and neither of them nor any step between them is a link."""
    if ".." in path.relative_to(folder).parts:
        raise EnfaceError(f"{path} is outside {folder}")
    for step in (path, *path.parents)[: len(path.parts) - len(folder.parts) + 1]:
        if _is_link(step):
            raise EnfaceError(f"{step} is a symbolic link; enface writes through none. Remove it.")


def refuse_outside(root: Path, path: Path, named: bool = False) -> None:
    """Before one of the user's files is changed. `named`: they gave it, or a folder above it."""
    place, top = real(path), real(root)
    if _is_link(path):
        raise EnfaceError(f"{path} is a symbolic link; enface writes through none")
    if _in_repository(_beyond(top, place)):
        raise EnfaceError(f"{path} is among a repository's own files, which enface never changes")
    if place.is_relative_to(top):
        return
    if path.is_relative_to(root):
        raise EnfaceError(
            f"{path} leads out of the project through a symbolic link. "
            f"If that is meant, name {place.parent} in the pattern, with `../`."
        )
    if not named:
        raise EnfaceError(
            f"{path} is outside the project's folder. "
            "Name it, or a folder above it, to have it updated."
        )
    # The folder that was named may be a stranger's too.
    refuse_links((path, *path.parents)[len(_beyond(root, path)) - 1], path)


def refuse_private(root: Path, source: Path) -> None:
    """A source is copied into translations and records, which are then published.

    Keys and passwords are kept under hidden names, and the system's files are no documents.
    """
    place, top = real(source), real(root)
    parts = _beyond(top, place)
    is_hidden = any(part.startswith(".") for part in parts)
    is_page = (format := found_format(place)) is not None and format.inline.styled
    is_document = is_page or (place.suffix and not is_hidden)
    if _in_repository(parts):
        raise EnfaceError(
            f"{source} is not taken as a source: it is among a repository's own files"
        )
    if not is_document and not place.is_relative_to(top):
        raise EnfaceError(
            f"{source} is not taken as a source: {place} is outside the project, "
            "and is hidden or has no suffix. Copy it into the project."
        )


def refuse_other_host(root: PurePath, name: str) -> None:
    r"""Merely looking at \\host\share makes Windows log in to that host."""
    if isinstance(root, PureWindowsPath) and _host(name) not in (None, _host(str(root))):
        raise EnfaceError(f"{name} is on the network: give its share a drive letter, and name that")


def _host(name: str) -> str | None:
    plain = name.replace("\\", "/").lower()
    if plain.startswith(("//?", "//.", "/??")):  # a device path can name a share in many ways
        return plain
    return plain.lstrip("/").partition("/")[0] if plain.startswith("//") else None


def _beyond(top: Path, place: Path) -> tuple[str, ...]:
    """The steps to `place` from the last folder that the two share."""
    return place.parts[len(os.path.commonprefix([top.parts, place.parts])) :]


def _in_repository(parts: tuple[str, ...]) -> bool:
    return any(part.lower().rstrip(". ") in _REPOSITORY_FOLDERS for part in parts)


def _is_link(path: Path) -> bool:
    """A junction too."""
    try:
        path.readlink()
    except (OSError, ValueError):
        return False
    return True
