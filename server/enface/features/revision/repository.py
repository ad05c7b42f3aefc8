"""The history of files in a git repository, read with few processes and kept while it stands."""

import hashlib
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.features.revision.diffs import RAW, Diffs, entries
from enface.features.revision.moves import Departures
from enface.formats.table import all_suffixes
from enface.project import git
from enface.project.files import fingerprint, read_bytes
from enface.project.git_files import git_folders, read_names, ref_files

_MOST_RENAMES = 10
_MOST_COMPARED = 200  # files that have gone, with a new one
_RENAMES = ("-M", "-l1000", "--diff-filter=R")
_LISTED = re.compile(r"commit (\w+)\n(\d*) (\d*) (\w+) ?(.*)")
_SQUASHED = "Squashed commit of the following:"
_SQUASH = re.compile(rf"commit (\w+)\n{_SQUASHED}\s+commit ([0-9a-f]+)\n(?:.+\n)*?Date: +(.+)")


class Commit(NamedTuple):
    """One that changed a file."""

    id: str
    written: int  # the author's time
    landed: int  # the committer's
    name: str  # of the file then, from the top of the repository
    blob: str
    before: Sequence[str]  # the blob in each parent; all zeros where that lacks the file

    @property
    def is_merge(self) -> bool:
        return len(self.before) > 1


class _Node(NamedTuple):
    written: int
    landed: int
    tree: str
    parents: list[str]


class _Log(NamedTuple):
    commits: dict[str, list[Commit]]  # by name, the newest first
    blobs: dict[str, str]  # at the tip, by name
    gone: Departures[str]


def repository_at(top: Path, ref: str | None, state: Path) -> "Repository | None":
    """`state` is the project's folder in which git's answers may be kept."""
    refs = tuple(fingerprint(ref_files(top, ref)))
    is_empty = not any(refs) and (top / ".git").is_dir()
    return None if is_empty or not git.is_installed() else _repository(top, state, refs)


@lru_cache(maxsize=8)
def _repository(top: Path, state: Path, _refs: object) -> "Repository":
    return Repository(top, state)


_diffs = lru_cache(maxsize=32)(Diffs)  # they outlast a new commit


class Repository:
    """A tip is a ref, or `^ref` to leave out its commits. A scope is a folder, or one file."""

    def __init__(self, top: Path, state: Path) -> None:
        self.top, self._state = top, state
        self._used: set[Diffs] = set()
        self._graph, self._log = cache(self._read_graph), cache(self._read_log)
        self._renames = cache(self._read_renames)
        self._staged = lru_cache(maxsize=1)(self._staged_renames)
        self.bases = cache(self._bases)
        self._abbreviations = cache(lambda tip: {commit[:7] for commit in self._graph(tip)})

    @cached_property
    def cut_off(self) -> frozenset[str]:
        """The commits at which a shallow clone ends."""
        return frozenset(read_names(git_folders(self.top)[1] / "shallow", 1 << 20).split())

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.top).as_posix()

    def reaches(self, tip: str, commit: str) -> bool:
        return commit[:7].lower() in self._abbreviations(tip)

    def blob_at(self, path: Path, scope: str, tip: str) -> str | None:
        return self._log(scope, tip).blobs.get(self.name_of(path))

    def keep(self) -> None:
        for diffs in self._used:
            diffs.keep()

    def commits(self, path: Path, scope: str, *tips: str) -> list[Commit]:
        """Those that led to the file as it is at the tip: the newest first, through renames."""
        name, log = self.name_of(path), self._log(scope, *tips)
        if tips[0] == "HEAD" and log.blobs and name not in log.blobs:
            index = tuple(fingerprint([git_folders(self.top)[0] / "index"]))
            name = self._staged(index).get(name) or self._moved_from(path, log) or name
        found: list[Commit] = []
        blob = None
        for _ in range(_MOST_RENAMES):
            if not PurePosixPath(name).is_relative_to(scope):
                scope = name.partition("/")[0]
            log = self._log(scope, *tips)
            found += (own := list(_lineage(log.commits.get(name, []), blob or log.blobs.get(name))))
            if not own or own[-1].is_merge or own[-1].before[0].strip("0"):
                break
            name, blob = self._renamed(own[-1], scope, tips)
            if not name or any(commit.name == name for commit in found):
                break
        return found

    def as_written(self, commit: Commit, scope: str) -> Commit:
        """A squashed commit has the place and the time of its merge; the branch's are wanted."""
        tip, written = self._squashes.get(commit.id, ("", commit.written))
        for twin in self._log(scope, *self._side_tips).commits.get(commit.name, []):
            if twin.blob == commit.blob and twin.landed <= commit.landed:
                return twin
        return commit._replace(written=written) if tip else commit

    @cached_property
    def _side_tips(self) -> list[str]:
        return [
            "^HEAD",
            *[tip for tip, _ in self._squashes.values()][:200],
            "--branches",
            "--remotes",
        ]

    @cached_property
    def _squashes(self) -> dict[str, tuple[str, int]]:
        """The last commit of each branch, and its time, as `git merge --squash` notes them."""
        from email.utils import mktime_tz, parsedate_tz

        options = (f"--grep=^{_SQUASHED}", "--format=%B", "--ignore-missing", "HEAD", "--")
        listing = git.run(self.top, "rev-list", *options).decode(errors="replace")
        rows = ((commit, tip, parsedate_tz(date)) for commit, tip, date in _SQUASH.findall(listing))
        return {commit: (tip, mktime_tz(date)) for commit, tip, date in rows if date}

    def _read_graph(self, *tips: str) -> dict[str, _Node]:
        options = ("--topo-order", "--format=%at %ct %T %P", "--ignore-missing")
        listing = git.run(self.top, "rev-list", *options, *tips, "--").decode(errors="replace")
        return {
            commit: _Node(int(written or 0), int(landed or 0), tree, parents.split())
            for commit, written, landed, tree, parents in _LISTED.findall(listing)
        }

    def _read_log(self, scope: str, *tips: str) -> _Log:
        """Of a whole folder, since a file's neighbours will be asked about too."""
        graph = self._graph(*tips)
        trees = [f"{_id_of(b'', n.tree, b'tree')} {n.tree}" for n in list(graph.values())[:1]]
        diffs = self._diffs("-c", "--root", "--", scope).of([*trees, *graph])
        commits: dict[str, list[Commit]] = defaultdict(list)
        for commit, node in graph.items():
            for line, name in diffs[commit]:
                fields = line.split()
                *before, blob = fields[len(fields) // 2 : -1]
                if blob.strip("0"):
                    commits[name].append(Commit(commit, *node[:2], name, blob, before))
        blobs = {name: line.split()[3] for pair in trees for line, name in diffs[pair]}
        top = self.top
        gone = Departures(top, lambda: [name for name in blobs if not os.path.lexists(top / name)])
        return _Log(dict(commits), blobs, gone)

    def _diffs(self, *options: str) -> Diffs:
        self._used.add(diffs := _diffs(self.top, self._state, self.cut_off, *options))
        return diffs

    def _renamed(self, first: Commit, scope: str, tips: Sequence[str]) -> tuple[str, str]:
        """The name and the blob that the file had before."""
        renames = self._renames(PurePosixPath(first.name).suffix, scope, *tips)
        for line, old, new in renames.of([first.id], globs=True)[first.id]:
            if new == first.name:
                return old, line.split()[2]
        return "", ""

    def _read_renames(self, suffix: str, scope: str, *tips: str) -> Diffs:
        """Among documents alone: git reads what it compares, and a clone may lack large images."""
        globs = (f"*{one}" for one in dict.fromkeys([*all_suffixes(), suffix]))
        diffs, log = self._diffs(*_RENAMES, "--", *globs), self._log(scope, *tips)
        firsts = (own[-1] for name, own in log.commits.items() if name.endswith(suffix))
        with suppress(EnfaceError):  # what another page lacks is no fault of this one
            diffs.of([commit.id for commit in firsts], globs=True)
        return diffs

    def _staged_renames(self, _index: object) -> dict[str, str]:
        try:
            output = git.run(self.top, "diff-index", "--cached", *RAW, *_RENAMES, "HEAD", "--")
        except EnfaceError:
            return {}  # a partial clone may lack what was deleted
        return {new: old for _, (_, old, new) in entries(output)}

    def _moved_from(self, path: Path, log: _Log) -> str | None:
        """For a file that git does not know: one that has gone, and had most of its words."""
        gone = [name for name in log.gone.before(path) if name.endswith(path.suffix)]
        gone = [name for name in gone if not os.path.lexists(self.top / name)]
        if not gone or not path.is_file():
            return None
        from rapidfuzz.distance import Indel

        content = read_bytes(path)
        blob = _id_of(content, log.blobs[gone[0]])
        gone.sort(key=lambda name: (log.blobs[name] != blob, not name.endswith(f"/{path.name}")))
        if log.blobs[gone[0]] == blob:
            return gone[0]
        gone = gone[:_MOST_COMPARED]
        ids = git.objects(self.top, [log.blobs[name] for name in gone])
        held = {name: one for name, one in zip(gone, ids, strict=True) if one}
        olds, words = git.contents(self.top, list(held.values())), content.split()
        shares = {
            name: Indel.normalized_similarity(old.split(), words)
            for name, old in zip(held, olds, strict=True)
        }
        return max((n for n in shares if shares[n] >= 0.5), key=shares.__getitem__, default=None)

    def _bases(self, ref: str) -> dict[str, str | None]:
        """For each commit of HEAD that `ref` lacks, the newest of `ref` that it descends from."""
        rank = {commit: number for number, commit in enumerate(self._graph(ref))}
        bases: dict[str, str | None] = {}
        for commit, node in reversed(self._graph("HEAD", f"^{ref}").items()):
            shared = (bases.get(parent, parent) for parent in node.parents)
            bases[commit] = min(
                (c for c in shared if c in rank and c), key=rank.__getitem__, default=None
            )
        return bases


def _lineage(commits: Sequence[Commit], blob: str | None) -> Iterator[Commit]:
    """Without the edits that a merge threw away. It goes on past a deletion that was undone."""
    wanted = {blob} if blob else set()
    for commit in commits:
        if commit.blob in wanted or not wanted:
            wanted.discard(commit.blob)
            wanted.update(old for old in commit.before if old.strip("0"))
            yield commit


def _id_of(content: bytes, like: str, kind: bytes = b"blob") -> str:
    """By the hash that gave the id `like`."""
    stored = b"%s %d\0%s" % (kind, len(content), content)
    algorithm = "sha1" if len(like) == 40 else "sha256"
    return hashlib.new(algorithm, stored, usedforsecurity=False).hexdigest()


def has_always_been(text: str, commits: Sequence[Commit]) -> bool:
    content = text.encode(errors="replace")
    return all(commit.blob == _id_of(content, commit.blob) for commit in commits)
