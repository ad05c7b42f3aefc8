"""A translation at each of its commits, beside the source that its author then had."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from enface.errors import EnfaceError
from enface.features.revision.originals import original_path
from enface.features.revision.repository import Commit, Repository, repository_of
from enface.project import git
from enface.project.files import absolute
from enface.project.git_files import ref_files, top_of
from enface.project.pairing import pairing_of
from enface.project.project import Project
from enface.text.decoding import decode

_MOST_COMMITS = 200  # the latest are read, and the first


class Moment(NamedTuple):
    source: str
    target: str


class History:
    def __init__(self, project: Project, target: Path) -> None:
        self._languages = project.source_language, project.target_language
        self._target = absolute(target)
        pairing = pairing_of(project.root, project.config, self._target)
        original = original_path(project, self._target)
        original = original if original and original.is_file() else None
        self._source = (pairing and pairing.source) or original or self._target
        self._ref = pairing.rule.source_ref if pairing and pairing.source else None
        self._read: tuple[object, list[Moment]] | None = None
        self._stamped: tuple[object, str] | None = None

    def inputs(self) -> list[Path]:
        tops = dict.fromkeys(filter(None, map(top_of, (self._target, self._source))))
        return [file for top in tops for file in ref_files(top, self._ref)]

    def is_shallow(self) -> bool:
        """Whether a repository of either file is. No process is run."""
        repositories = (repository_of(path, self._ref) for path in (self._target, self._source))
        return any(repository and repository.cut_off for repository in repositories)

    def reach(self) -> Literal["whole", "shallow", "none"]:
        """How much git has of the past of the translation and its source."""
        cut = False
        for path, tip in ((self._target, "HEAD"), (self._source, self._ref or "HEAD")):
            repository = repository_of(path, self._ref)
            try:
                if repository is None or not (commits := repository.commits(path, tip)):
                    return "none"
            except EnfaceError:
                return "none"
            cut |= commits[-1].id in repository.cut_off
        return "shallow" if cut else "whole"

    def moments(self, source_text: str | None = None) -> list[Moment]:
        """The oldest first. None at all if the source has always been `source_text`.

        Where git cannot answer there is no history: a translator need not have it.
        """
        own, other = (repository_of(path, self._ref) for path in (self._target, self._source))
        if own is None or other is None:
            return []
        try:
            sources = other.commits(self._source, self._ref or "HEAD")
            if source_text is not None and _is_only(source_text, sources):
                return []
            if self._read is None or self._read[0] != (own, other):
                self._read = (own, other), self._moments(own, other, sources)
        except EnfaceError:
            return []
        return self._read[1]

    def _moments(self, own: Repository, other: Repository, sources: list[Commit]) -> list[Moment]:
        # In a fork the translation has overwritten its source, whose commits are not its own.
        in_place = self._ref is not None and self._source == self._target
        commits = own.commits(self._target, "HEAD", *[f"^{self._ref}"] * in_place)
        if not commits and in_place:
            (copy,) = self._texts(own, [f"HEAD:{own.name_of(self._target)}"])
            return [] if copy is None else [Moment(copy, copy)]
        if not commits or not sources:
            return []
        commits = [commits[-1], *reversed(commits[:-1][:_MOST_COMMITS])]
        bases = own.bases(self._ref) if self._ref and own is other else {}
        names = list(dict.fromkeys(commit.name for commit in sources))
        asked: list[str] = []
        for number, commit in enumerate(commits):
            base = bases.get(commit.id, commit.id) if own is other else None
            asked += [f"{base}:{name}" if base else "" for name in names]
            dated = self._ref or own is not other
            asked.append(_blob_at(sources, commit.written, first=not number) if dated else "")
        blobs = [commit.blob for commit in commits]
        if own is other:
            texts = self._texts(own, asked + blobs)
        else:
            texts = self._texts(other, asked) + self._texts(own, blobs)
        moments: list[Moment] = []
        for number, (commit, target) in enumerate(zip(commits, texts[len(asked) :], strict=True)):
            *named, by_date = texts[number * (len(names) + 1) : (number + 1) * (len(names) + 1)]
            source = next((text for text in named if text is not None), None)
            is_merge = len(commit.status) > 1
            if source is None or (not is_merge and _revises(moments, source, target or "")):
                source = by_date if by_date is not None else source
            if source is not None and target is not None:
                moments.append(Moment(source, target))
        return moments

    def source_at(self, commit: str) -> str:
        """Raises an error that says why the source is not to be had at that commit."""
        repository = repository_of(self._source, self._ref)
        if repository is None:
            raise EnfaceError("the source is in no git repository")
        if self._stamped is None or self._stamped[0] != (repository, commit):
            self._stamped = (repository, commit), self._source_at(repository, commit)
        return self._stamped[1]

    def _source_at(self, repository: Repository, commit: str) -> str:
        if not re.fullmatch(r"[0-9a-fA-F]{4,64}", commit):
            raise EnfaceError("that is not the id of a commit")
        (text,) = self._texts(repository, [f"{commit}:{repository.name_of(self._source)}"])
        if text is not None:
            return text
        if git.commit_at(repository.top, commit) is None:
            if repository.cut_off:
                raise EnfaceError("this shallow clone lacks it (`git fetch --unshallow` may help)")
            raise EnfaceError("the source's repository has no such commit")
        names = {one.name: 0 for one in repository.commits(self._source, self._ref or "HEAD")}
        for text in self._texts(repository, [f"{commit}:{name}" for name in names]):
            if text is not None:
                return text
        raise EnfaceError("the source did not exist at that commit")

    def _texts(self, repository: Repository, names: Sequence[str]) -> list[str | None]:
        wanted = list(dict.fromkeys(filter(None, names)))
        ids = dict(zip(wanted, git.objects(repository.top, wanted), strict=True))
        distinct = list(dict.fromkeys(filter(None, ids.values())))
        texts: dict[str | None, str] = {}
        if distinct:
            for blob, content in zip(distinct, git.contents(repository.top, distinct), strict=True):
                try:
                    texts[blob] = decode(content, blob, self._languages)
                except EnfaceError:
                    continue  # a version that was committed broken says nothing
        return [texts.get(ids.get(name)) for name in names]


def _is_only(text: str, commits: Sequence[Commit]) -> bool:
    content = text.encode(errors="replace")
    stored = b"blob %d\0%s" % (len(content), content)
    ids = {hashlib.sha1(stored, usedforsecurity=False).hexdigest()}
    return all(commit.blob in ids for commit in commits)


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
