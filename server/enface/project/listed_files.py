"""The files that `memories` and `glossaries` name."""

import os
from collections.abc import Callable, Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from unicodedata import normalize

from enface.errors import EnfaceError
from enface.project.files import absolute, entries, respelt
from enface.project.guard import refuse_other_host
from enface.project.project import Project

MAX_NAMES = 500_000  # that one pattern looks at


def listed_files(
    project: Project, key: str, listed: Iterable[str], readable: Callable[[Path], bool]
) -> tuple[list[Path], list[str]]:
    """With a message for each missing one. Of all the files in a folder, only the `readable`."""
    files: list[Path] = []
    problems = []
    for entry in listed:
        pattern = expanded(entry, project)
        try:
            refuse_other_host(project.root, pattern)
            names = _Search(pattern).matches(project.root)
        except EnfaceError as error:
            problems.append(f"`{key}`: {error}")
            continue
        # `Path.is_file` fails on a name that is too long, or in a folder that is closed.
        found = [p for p in map(absolute, sorted(names, key=str)) if os.path.isfile(p)]  # noqa: PTH113
        if is_pattern(pattern):
            files += [path for path in found if not pattern.endswith("*") or readable(path)]
        elif found:
            files += found
        else:
            problems.append(f"`{key}` names {pattern}, which is not a file in {project.root}")
    return list(dict.fromkeys(files)), problems


def expanded(entry: str, project: Project) -> str:
    return entry.replace("\\", "/").replace("{lang}", project.target_language)


def is_pattern(entry: str) -> bool:
    return not set(entry).isdisjoint("*?[")


class _Search:
    """As `glob` does, but within a limit, and in any letter case on every system."""

    def __init__(self, pattern: str) -> None:
        self._pattern = pattern
        self._names_seen = 0

    def matches(self, root: Path) -> set[Path]:
        pattern = Path(self._pattern + "/*" * self._pattern.endswith("**"))
        places = {root / pattern.anchor}  # a memory is often kept outside the project
        for step in pattern.parts[bool(pattern.anchor) :]:
            places = {found for place in places for found in self._follow(place, step)}
        return places

    def _follow(self, place: Path, step: str) -> Iterator[Path]:
        if step == "**":
            folders = [place]
            while folders:
                yield (folder := folders.pop())
                inner = (e for e in self._listing(folder) if e.is_dir(follow_symlinks=False))
                folders += [Path(entry.path) for entry in inner if entry.name[0] != "."]
        elif is_pattern(step):
            yield from (Path(e.path) for e in self._listing(place) if _fits(e.name, step))
        elif os.path.lexists(found := respelt(place / step)):
            yield found

    def _listing(self, folder: Path) -> list[os.DirEntry[str]]:
        listing = entries(folder)
        self._names_seen += len(listing) + 1
        if self._names_seen > MAX_NAMES:
            raise EnfaceError(
                f"{self._pattern} leads through more than {MAX_NAMES:,} files and folders. "
                "Name the folder that holds the files."
            )
        return listing


def _fits(name: str, step: str) -> bool:
    if name.startswith(".") and not step.startswith("."):
        return False
    name, step = (normalize("NFC", text).lower() for text in (name, step))
    return name == step or fnmatchcase(name, step)  # "client [2020].tmx" is a name too
