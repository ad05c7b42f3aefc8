"""The files that `memories` and `glossaries` name."""

import glob
from collections.abc import Callable, Iterable
from pathlib import Path

from enface.errors import EnfaceError
from enface.project.files import absolute, entries
from enface.project.guard import refuse_other_host
from enface.project.project import Project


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
        except EnfaceError as error:
            problems.append(f"`{key}`: {error}")
            continue
        names = _matches(project.root, _any_case_suffix(pattern))
        found = [path for path in map(absolute, sorted(names, key=str)) if path.is_file()]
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


def _matches(top: Path, pattern: str) -> set[Path]:
    """As `glob` finds them, but `**` follows no link, since links can form a loop."""
    steps = pattern.split("/")
    if "**" not in steps:
        # `Path.glob` takes no absolute pattern, and a memory is often kept outside the project.
        return {top / name for name in glob.glob(pattern, root_dir=top)}  # noqa: PTH207
    at = steps.index("**")
    head, tail = "".join(f"{step}/" for step in steps[:at]), "/".join(steps[at + 1 :]) or "*"
    found: set[Path] = set()
    folders = list(_matches(top, head)) if head else [top]
    while folders:
        found |= _matches(folder := folders.pop(), tail)
        inner = (entry for entry in entries(folder) if entry.is_dir(follow_symlinks=False))
        folders += [Path(entry.path) for entry in inner if not entry.name.startswith(".")]
    return found


def _any_case_suffix(pattern: str) -> str:
    stem, dot, suffix = pattern.rpartition(".")
    if not suffix.isalpha():
        return pattern
    return stem + dot + "".join(f"[{letter.lower()}{letter.upper()}]" for letter in suffix)
