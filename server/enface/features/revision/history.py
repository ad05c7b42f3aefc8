"""A translation at each of its commits, beside the source that its author then had."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from enface.errors import EnfaceError
from enface.features.revision.originals import original_path
from enface.features.revision.repository import Commit, Repository, has_always_been, repository_at
from enface.project import git
from enface.project.files import absolute
from enface.project.git_files import ref_files, top_of
from enface.project.pairing import Pattern, pairing_of, pattern_of
from enface.project.project import Project
from enface.text.decoding import decode

_MOST_COMMITS = 200  # the latest are read, and the first


class Moment(NamedTuple):
    source: str
    target: str


class _File(NamedTuple):
    path: Path
    folder: Path  # whose history is read at once: the one that its pattern covers


class _Version(NamedTuple):
    """A commit of the translation, and where to look for its source."""

    commit: Commit
    base: str | None  # the commit that holds the source
    by_date: str  # a blob; empty where dates are not needed


class History:
    """Where git is not installed there is none: a translator need not have it."""

    def __init__(self, project: Project, target: Path) -> None:
        self._languages, self._state = project.languages, project.state
        target = absolute(target)
        pairing = pairing_of(project.root, project.config, target)
        original = original_path(project, target)
        original = original if original and original.is_file() else None
        source = (pairing and pairing.source) or original or target
        own, other = (pairing.rule.target, pairing.rule.source) if pairing else ("", "")
        self._target = _file(target, pattern_of(project.root, own, project.target_language))
        self._source = _file(
            source, pattern_of(project.root, other or own, project.source_language)
        )
        self._ref = pairing.rule.source_ref if pairing and pairing.source else None
        # In a fork the translation has overwritten its source, whose commits are not its own.
        self._in_place = self._ref is not None and source == target
        self._read: tuple[object, list[Moment]] | None = None
        self._stamped: tuple[object, str] | None = None

    def inputs(self) -> list[Path]:
        return [file for top in self._tops() if top for file in ref_files(top, self._ref)]

    def summary(self, stamp: str | None) -> object:
        """All that git has to say of this page. It is the same after a commit to another page.

        None where only `inputs` can tell. What git took long to answer is kept on disk.
        """
        own, other = self._repositories()
        if own is None or other is None:
            return None
        try:
            sources = self._sources(other)
            if stamp and not other.reaches(self._ref or "HEAD", stamp):
                return None
            scope = _scope(other, self._source)
            if self._ref and not other.blob_at(self._source.path, scope, self._ref):
                return None
            versions = self._versions(own, other, sources)
            return sources, versions, sorted(own.cut_off | other.cut_off)
        except EnfaceError:
            return None
        finally:
            own.keep()
            other.keep()

    def is_shallow(self) -> bool:
        """Whether a repository of either file is. No process is run."""
        return any(repository and repository.cut_off for repository in self._repositories())

    def reach(self) -> Literal["whole", "shallow", "none"]:
        """How much git has of the past of the translation and its source."""
        own, other = self._repositories()
        if own is None or other is None:
            return "none"
        try:
            sources = self._sources(other)
            commits = self._commits(own) or (sources if self._in_place else [])
        except EnfaceError:
            return "none"
        if not commits or not sources:
            return "none"
        cut = commits[-1].id in own.cut_off or sources[-1].id in other.cut_off
        return "shallow" if cut else "whole"

    def moments(self, source_text: str | None = None) -> list[Moment]:
        """The oldest first. None at all if the source has always been `source_text`.

        Raises an error where git refuses the repository, or that lacks the old files.
        """
        own, other = self._repositories()
        if own is None or other is None:
            return []
        sources = self._sources(other)
        if source_text is not None and has_always_been(source_text, sources):
            return []
        if self._read is None or self._read[0] != (own, other):
            self._read = (own, other), self._moments(own, other, sources)
        return self._read[1]

    def _repositories(self) -> list[Repository | None]:
        found = [
            repository_at(top, self._ref, self._state) if top else None for top in self._tops()
        ]
        return [found[0], found[-1]]

    def _tops(self) -> list[Path | None]:
        return list(dict.fromkeys((top_of(self._target.path), top_of(self._source.path))))

    def _sources(self, other: Repository) -> list[Commit]:
        return other.commits(self._source.path, _scope(other, self._source), self._ref or "HEAD")

    def _commits(self, own: Repository) -> list[Commit]:
        tips = ["HEAD", *[f"^{self._ref}"] * self._in_place]
        return own.commits(self._target.path, _scope(own, self._target), *tips)

    def _versions(
        self, own: Repository, other: Repository, sources: list[Commit]
    ) -> list[_Version]:
        """The oldest first."""
        if not sources or not (commits := self._commits(own)):
            return []
        is_apart = self._ref or self._source.path != self._target.path
        originals = {source.blob for source in sources if is_apart}
        commits = [  # of several copies in a row, the last says all
            commit
            for later, commit in zip([None, *commits], commits, strict=False)
            if not (later and {later.blob, commit.blob} <= originals)
        ]
        bases = own.bases(self._ref) if self._ref and own is other else None
        versions: list[_Version] = []
        for commit in [commits[-1], *reversed(commits[:-1][:_MOST_COMMITS])]:
            if commit.blob in originals:
                versions.append(_Version(commit, None, commit.blob))
            elif own is other and not self._ref:
                versions.append(self._beside_source(own, commit, sources))
            else:
                base = None if bases is None else bases.get(commit.id, commit.id)
                by_date = _blob_at(sources, commit.written, first=not versions)
                versions.append(_Version(commit, base, by_date))
        return versions

    def _beside_source(self, own: Repository, commit: Commit, sources: list[Commit]) -> _Version:
        """A squashed or rebased commit holds a source that its author may not have seen."""
        if commit.is_merge or any(source.id == commit.id for source in sources):
            return _Version(commit, commit.id, "")
        first = own.as_written(commit, _scope(own, self._target))
        if first.id == commit.id and any(
            first.written < s.written <= commit.landed for s in sources
        ):
            seen = (source for source in sources if source.written <= first.written)
            return _Version(commit, next(seen, sources[-1]).id, "")
        return _Version(commit, first.id, "")

    def _moments(self, own: Repository, other: Repository, sources: list[Commit]) -> list[Moment]:
        versions = self._versions(own, other, sources)
        if not versions:
            name = f"HEAD:{own.name_of(self._target.path)}"
            copies = self._texts(own, [name], sources) if self._in_place else {}
            return [Moment(copy, copy) for copy in copies.values()]
        names = list(dict.fromkeys(commit.name for commit in sources))
        commits = [version.commit for version in versions]
        asked = [f"{v.base}:{name}" for v in versions if v.base for name in names]
        asked += [version.by_date for version in versions if version.by_date]
        blobs = [commit.blob for commit in commits]
        if own is other:
            texts = self._texts(own, asked + blobs, sources + commits)
        else:
            texts = self._texts(other, asked, sources) | self._texts(own, blobs, commits)
        moments: list[Moment] = []
        for commit, base, by_date in versions:
            target = texts.get(commit.blob)
            source = next((texts[key] for n in names if (key := f"{base}:{n}") in texts), None)
            if source is None or (not commit.is_merge and _revises(moments, source, target or "")):
                source = texts.get(by_date, source)
            if source is not None and target is not None:
                moments.append(Moment(source, target))
        return moments

    def source_at(self, commit: str) -> str:
        """Raises an error that says why the source is not to be had at that commit."""
        if (repository := self._repositories()[1]) is None:
            raise EnfaceError("the source is in no git repository, or git is not installed")
        if self._stamped is None or self._stamped[0] != (repository, commit):
            self._stamped = (repository, commit), self._source_at(repository, commit)
        return self._stamped[1]

    def _source_at(self, repository: Repository, commit: str) -> str:
        if not re.fullmatch(r"[0-9a-fA-F]{4,64}", commit):
            raise EnfaceError("that is not the id of a commit")
        name = f"{commit}:{repository.name_of(self._source.path)}"
        for text in self._texts(repository, [name]).values():
            return text
        if git.commit_at(repository.top, commit) is None:
            if repository.cut_off:
                raise EnfaceError("this shallow clone lacks it (`git fetch --unshallow` may help)")
            raise EnfaceError("the source's repository has no such commit")
        sources = self._sources(repository)
        for text in self._texts(
            repository, [f"{commit}:{s.name}" for s in sources], sources
        ).values():
            return text
        raise EnfaceError("the source did not exist at that commit")

    def _texts(
        self, repository: Repository, names: Sequence[str], due: Sequence[Commit] = ()
    ) -> dict[str, str]:
        """Of those that exist. The blobs of `due` must, or a name that is missing says nothing."""
        wanted = list(dict.fromkeys([*names, *(commit.blob for commit in due)]))
        ids = dict(zip(wanted, git.objects(repository.top, wanted), strict=True))
        if not all(ids[name] for name in names) and not all(ids[commit.blob] for commit in due):
            raise EnfaceError(f"git misses objects in {repository.top}. {git.PARTIAL_CLONE}")
        distinct = list(dict.fromkeys(filter(None, map(ids.get, names))))
        texts: dict[str | None, str] = {}
        for blob, content in zip(distinct, git.contents(repository.top, distinct), strict=True):
            with suppress(EnfaceError):  # a version that was committed broken says nothing
                texts[blob] = decode(content, blob, self._languages)
        return {name: texts[ids[name]] for name in names if ids[name] in texts}


def _file(path: Path, pattern: Pattern) -> _File:
    one, another = pattern.fill("a"), pattern.fill("b")
    if one == another:
        return _File(path, path)
    return _File(path, next((p for p in path.parents if p in one.parents), path))


def _scope(repository: Repository, file: _File) -> str:
    folder = file.folder
    if folder == file.path and folder.parent != repository.top:
        folder = folder.parent
    return repository.name_of(folder) if folder.is_relative_to(repository.top) else "."


def _blob_at(commits: Sequence[Commit], time: int, first: bool) -> str:
    """Within one second, a first translation is taken to come early and a revision late."""
    earlier = [commit for commit in commits if commit.landed <= time] or [commits[-1]]
    same = [commit for commit in earlier if commit.landed == time]
    return (same[-1] if same and first else earlier[0]).blob


def _revises(earlier: Sequence[Moment], source: str, target: str) -> bool:
    """A translator who reworks a translation has read the source of that day, merged or not."""
    if not earlier:
        return False
    gone = set(earlier[-1].target.splitlines()) - set(target.splitlines())
    return bool(gone) and gone.isdisjoint(source.splitlines())
