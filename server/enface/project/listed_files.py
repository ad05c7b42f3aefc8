"""The files that `memories` and `glossaries` name."""

import glob
from collections.abc import Callable, Iterable
from pathlib import Path

from enface.project.files import absolute
from enface.project.project import Project


def listed_files(
    project: Project, key: str, entries: Iterable[str], readable: Callable[[Path], bool]
) -> tuple[list[Path], list[str]]:
    """With a message for each missing one. Of all the files in a folder, only the `readable`."""
    files: list[Path] = []
    problems = []
    for entry in entries:
        pattern = expanded(entry, project)
        # `Path.glob` takes no absolute pattern, and a memory is often kept outside the project.
        names = glob.glob(_any_case_suffix(pattern), root_dir=project.root, recursive=True)  # noqa: PTH207
        found = [
            path for name in sorted(names) if (path := absolute(project.root / name)).is_file()
        ]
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


def _any_case_suffix(pattern: str) -> str:
    stem, dot, suffix = pattern.rpartition(".")
    if not suffix.isalpha():
        return pattern
    return stem + dot + "".join(f"[{letter.lower()}{letter.upper()}]" for letter in suffix)
