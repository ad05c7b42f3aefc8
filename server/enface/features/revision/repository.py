"""The history of files in a git repository, read with few processes and kept while it stands."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.project import git
from enface.project.files import fingerprint
from enface.project.git_files import git_folders, read_names, ref_files, top_of

_MOST_RENAMES = 10
_RAW = ("-r", "--raw", "-z", "--no-abbrev", "--no-ext-diff", "--no-textconv")
_RENAMES = ("-M", "-l1000", "--diff-filter=R")


class Commit(NamedTuple):
    """One that changed a file."""

    id: str
    written: int  # the author's time
    landed: int  # the committer's
    name: str  # of the file then, from the top of the repository
    blob: str
    status: str  # a letter for each parent: A for added, M for modified


def repository_of(path: Path, ref: str | None = None) -> "Repository | None":
    top = top_of(path)
    return _repository(top, tuple(fingerprint(ref_files(top, ref)))) if top else None


@lru_cache(maxsize=8)
def _repository(top: Path, _state: object) -> "Repository":
    return Repository(top)


class Repository:
    def __init__(self, top: Path) -> None:
        self.top = top
        self._logs: dict[tuple[str, ...], dict[str, list[Commit]]] = {}
        self._renames: dict[str, dict[str, str]] = {}  # by commit, from new names to old
        self._staged = lru_cache(maxsize=1)(self._staged_renames)
        self.bases = lru_cache(maxsize=4)(self._bases)

    @cached_property
    def cut_off(self) -> set[str]:
        """The commits at which a shallow clone ends."""
        return set(read_names(git_folders(self.top)[1] / "shallow", 1 << 20).split())

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.top).as_posix()

    def commits(self, path: Path, *tips: str) -> list[Commit]:
        """The newest first, through renames. A tip is a ref, or `^ref` to leave out its commits."""
        name = self.name_of(path)
        if tips[0] == "HEAD" and name not in self._log(name, tips):
            name = self._staged(tuple(fingerprint([git_folders(self.top)[0] / "index"]))).get(
                name, name
            )
        found: list[Commit] = []
        for _ in range(_MOST_RENAMES):
            log = self._log(name, tips)
            found += (own := log.get(name, []))
            if not own or own[-1].status != "A":
                break
            if own[-1].id not in self._renames:
                self._find_renames([commits[-1].id for commits in log.values()])
            if not (name := self._renames[own[-1].id].get(name, "")):
                break
            tips = (f"{own[-1].id}^", *tips[1:])
        return found

    def _log(self, name: str, tips: Sequence[str]) -> dict[str, list[Commit]]:
        """Of the file's whole folder, since its neighbours will be asked about too."""
        folders = PurePosixPath(name).parents
        for folder in folders[: -1 if len(folders) > 1 else None]:
            if (known := self._logs.get((str(folder), *tips))) is not None:
                return known
        # At the top, the folder would be the whole repository.
        scope = str(folders[0]) if len(folders) > 1 else name
        if (scope, *tips) not in self._logs:
            self._logs[scope, *tips] = self._read_log(scope, tips)
        return self._logs[scope, *tips]

    def _read_log(self, scope: str, tips: Sequence[str]) -> dict[str, list[Commit]]:
        listing = git.run(
            self.top,
            "rev-list",
            "--topo-order",
            "--format=%at %ct",
            "--ignore-missing",
            *tips,
            "--",
            scope,
        )
        rows = re.findall(r"commit (\w+)\n(\d*) (\d*)", listing.decode(errors="replace"))
        times = {commit: (int(written or 0), int(landed or 0)) for commit, written, landed in rows}
        log: dict[str, list[Commit]] = defaultdict(list)
        for commit, fields, names in self._diffs(list(times), "-c", "--root", "--", scope):
            if fields[-2].strip("0"):
                log[names[0]].append(Commit(commit, *times[commit], names[0], *fields[-2:]))
        return dict(log)

    def _find_renames(self, commits: Sequence[str]) -> None:
        new = [commit for commit in dict.fromkeys(commits) if commit not in self._renames]
        found: dict[str, dict[str, str]] = {commit: {} for commit in new}
        for commit, _, (old, name) in self._diffs(new, *_RENAMES):
            found[commit][name] = old
        self._renames |= found

    def _staged_renames(self, _index: object) -> dict[str, str]:
        try:
            output = git.run(self.top, "diff-index", "--cached", *_RAW, *_RENAMES, "HEAD", "--")
        except EnfaceError:
            return {}  # there is no commit yet
        return {new: old for _, _, (old, new) in _entries(output)}

    def _diffs(
        self, commits: Sequence[str], *more: str
    ) -> Iterator[tuple[str, list[str], list[str]]]:
        if commits:
            asked = "".join(f"{commit}\n" for commit in commits).encode()
            yield from _entries(
                git.run(self.top, "diff-tree", "--stdin", *_RAW, *more, stdin=asked)
            )

    def _bases(self, ref: str) -> dict[str, str | None]:
        """For each commit of HEAD that `ref` lacks, the newest of `ref` that it descends from."""
        order = git.run(self.top, "rev-list", "--topo-order", ref, "--").decode().split()
        rank = {commit: number for number, commit in enumerate(order)}
        own = git.run(
            self.top, "rev-list", "--topo-order", "--reverse", "--parents", "HEAD", f"^{ref}", "--"
        )
        bases: dict[str, str | None] = {}
        for commit, *parents in map(str.split, own.decode().splitlines()):
            shared = (bases.get(parent, parent) for parent in parents)
            bases[commit] = min(
                (c for c in shared if c in rank and c), key=rank.__getitem__, default=None
            )
        return bases


def _entries(output: bytes) -> Iterator[tuple[str, list[str], list[str]]]:
    """The commit, the fields and the names of each line of a raw diff."""
    items, commit = map(os.fsdecode, output.split(b"\0")), ""
    for item in items:
        if item.startswith(":"):
            fields = item.split()
            renamed = fields[-1].startswith("R") and not item.startswith("::")
            yield commit, fields, [next(items) for _ in range(1 + renamed)]
        else:
            commit = item.strip()
