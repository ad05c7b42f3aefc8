"""A fork that is translated in place: its source is the same path at a git ref."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.languages.tags import primary
from enface.project import git
from enface.project.config import DocumentRule
from enface.project.layout.layouts import Layout
from enface.project.layout.samples import (
    language_of,
    main_folder,
    opening,
    opening_of,
    spread,
    tag_in_name,
)

_MOST_COMMITS = 1000  # merges, and refs
_PAGES_READ, _PAGES_PROBED = 400, 12
_MOST_TRIED = 5
_LEAST_PRESENT = 0.8  # of the pages; a commit with fewer is too old to be their source
_REMOTE = re.compile(r" of ((?:https://|git@)[\w.@:/-]+)")


class _Candidate(NamedTuple):
    name: str  # a ref, or a commit that was merged
    commit: str


def fork_layout(root: Path, prose: Sequence[Path], source: str | None) -> Layout | None:
    """The source is the newest commit at which no page is in the language that they now have."""
    if not (candidates := _candidates(root)):
        return None
    pages = {file: language_of([opening(file)]) for file in spread(prose, _PAGES_READ)}
    # In a young fork the translated pages are few.
    votes = Counter(tag for tag in pages.values() if tag and tag != primary(source or "en"))
    if not votes:
        return None
    ((target, _),) = votes.most_common(1)
    translated = [file for file, tag in pages.items() if tag == target]
    probed = _languages_at(root, candidates, spread(translated, _PAGES_PROBED))
    hopeful = [one for one in candidates if any(probed[one]) and target not in probed[one]]
    folder = main_folder(root, prose)
    pages = {file: tag for file, tag in pages.items() if folder in file.parents}
    for candidate in hopeful[:_MOST_TRIED]:
        then = _languages_at(root, [candidate], list(pages))[candidate]
        language = max(filter(None, then), key=then.count, default=None)
        has_them = len(then) >= _LEAST_PRESENT * len(pages) or _is_upstream(candidate.name)
        if has_them and language and target not in then and primary(source or language) == language:
            return _in_place(root, folder, candidate, source or language, target)
    return None


def new_fork_layout(root: Path, language: str | None) -> Layout | None:
    """A fork with nothing translated yet shows only in having an `upstream`."""
    upstream = next((one for one in _candidates(root) if _is_upstream(one.name)), None)
    return upstream and _in_place(root, root, upstream, language, tag_in_name(root))


def adding_upstream(root: Path) -> str:
    """The commands that give a fork its source, with the address that its merges name."""
    subjects = "\n".join(_lines(root, "rev-list", "--merges", "-300", "--format=%s", "HEAD"))
    addresses = Counter(_REMOTE.findall(subjects))
    # The team's own address has its language in it.
    others = (one for one, _ in addresses.most_common() if not tag_in_name(Path(one)))
    return f"`git remote add upstream {next(others, 'URL')}` and `git fetch upstream`"


def _candidates(root: Path) -> list[_Candidate]:
    """The upstream's main branch first, and then the newest first."""
    refs = sorted(git.other_refs(root), key=_ref_rank)[:_MOST_COMMITS]
    ids = git.objects(root, [f"{ref}^{{commit}}" for ref in refs]) if refs else []
    named = {commit: ref for ref, commit in reversed(list(zip(refs, ids, strict=True))) if commit}
    merges = _lines(root, "rev-list", "--merges", "--parents", f"-{_MOST_COMMITS}", "HEAD")
    commits = [*named, *(parent for merge in merges for parent in merge.split()[2:])]
    newest = _lines(root, "rev-list", "--no-walk", "--stdin", stdin=commits) if commits else []
    found = [_Candidate(named.get(commit, commit), commit) for commit in newest]
    return sorted(found, key=lambda one: _ref_rank(one.name) if _is_upstream(one.name) else (2,))


def _lines(root: Path, *arguments: str, stdin: Sequence[str] = ()) -> list[str]:
    """None outside a repository."""
    try:
        asked = "".join(f"{line}\n" for line in stdin).encode()
        return git.run(root, *arguments, stdin=asked).decode(errors="replace").splitlines()
    except EnfaceError:
        return []


def _languages_at(
    root: Path, candidates: Sequence[_Candidate], pages: Sequence[Path]
) -> dict[_Candidate, list[str | None]]:
    """Of the pages that each commit has."""
    asked = [(one, page.relative_to(root).as_posix()) for one in candidates for page in pages]
    blobs = git.objects(root, [f"{one.commit}:./{name}" for one, name in asked])
    distinct = list(dict.fromkeys(filter(None, blobs)))
    contents = dict(zip(distinct, git.contents(root, distinct), strict=True))
    language = cache(lambda blob: language_of([opening_of(contents[blob])]))
    found: dict[_Candidate, list[str | None]] = {one: [] for one in candidates}
    for (one, _), blob in zip(asked, blobs, strict=True):
        found[one] += [language(blob)] if blob else []
    return found


def _in_place(
    root: Path, folder: Path, at: _Candidate, source: str | None, target: str | None
) -> Layout:
    description, advice = f"a fork translated in place, with its source at {at.name}", ""
    if at.name == at.commit:
        description = "a fork translated in place, and the last upstream commit that it merged"
        advice = (
            f"To follow later changes, run {adding_upstream(root)}, "
            "and set `source-ref` to its main branch."
        )
    rule = DocumentRule("{path}", "{path}", at.name)
    return Layout(description, folder, rule, source, target, advice).seen_from(root)


def _is_upstream(ref: str) -> bool:
    return ref.startswith("upstream/")


def _ref_rank(ref: str) -> tuple[int, ...]:
    usual = ref.rpartition("/")[2] in ("main", "master", "en", "english", "source", "upstream")
    return (not usual, not _is_upstream(ref), "/" not in ref)
