"""Layouts whose source is not in the working tree: a sibling repository, or a git ref."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from enface.errors import EnfaceError
from enface.languages.tags import known_tag, primary
from enface.project import git
from enface.project.config import DocumentRule
from enface.project.files import entries
from enface.project.layout.layouts import Layout, source_folder
from enface.project.layout.samples import language_of, opening, opening_of, spread

_MOST_SIBLINGS = 200
_MOST_REFS = 8
_FILES_SORTED_BY_LANGUAGE = 400
_FILES_COMPARED = 8
# Every repository has these, so they show nothing about two being related.
_USUAL_FILES = re.compile(r"(?i)readme|licen[cs]e|contributing|changelog|code.of.conduct|security")


def sibling_layout(root: Path, prose: Sequence[Path], source: str | None) -> Layout | None:
    """Another folder beside the project has most of its pages, in another language."""
    pages = [file for file in prose if not _USUAL_FILES.match(file.name)]
    siblings = [Path(e.path) for e in entries(root.parent) if not e.name.startswith(".")]
    found: list[tuple[float, Layout]] = []
    for sibling in [path for path in siblings if path != root and path.is_dir()][:_MOST_SIBLINGS]:
        for here, there in _counterparts(root, sibling, spread(pages, 50), source or "en"):
            sample = spread([file for file in pages if here in file.parents], 50)
            pairs = [(file, there / file.relative_to(here)) for file in sample]
            pairs = [(file, original) for file, original in pairs if original.is_file()]
            if 2 * len(pairs) <= len(sample):
                continue
            compared = spread(pairs, _FILES_COMPARED)
            language = known_tag(there.name) or language_of(opening(o) for _, o in compared)
            if source and language and primary(language) != primary(source):
                continue
            language = source or language
            target = _tag_in_name(here) or language_of((opening(f) for f, _ in compared), language)
            # Without a named source, a translation into English would be one too.
            if target is None or target == language or (not source and primary(target) == "en"):
                continue
            prefix = "".join(f"{part}/" for part in here.relative_to(root).parts[:-1])
            rule = DocumentRule(
                "{path}" if here == root else f"{prefix}{{lang}}/{{path}}",
                f"../{there.relative_to(root.parent).as_posix()}/{{path}}",
            )
            layout = Layout("the source in a sibling folder", root, rule, language, target)
            found.append((len(pairs) / len(sample) + (primary(language or "") == "en"), layout))
    return max(found, key=lambda scored: scored[0])[1] if found else None


def _counterparts(
    root: Path, sibling: Path, pages: Sequence[Path], source: str
) -> Iterator[tuple[Path, Path]]:
    """Folders that may mirror each other: the two roots, or `files/fr` and `files/en-us`."""
    yield root, sibling
    above = dict.fromkeys(f for page in pages for f in page.parents if root in f.parents)
    for folder in above:
        parent = sibling / folder.parent.relative_to(root)
        if known_tag(folder.name) and (original := source_folder(parent, source)):
            yield folder, original


def fork_layout(root: Path, prose: Sequence[Path], source: str | None) -> Layout | None:
    """The same paths are in another language at some ref."""
    refs = sorted(git.other_refs(root), key=_ref_rank)[:_MOST_REFS]
    if not refs:
        return None
    # In a young fork the translated pages are few, so each language gets its share of the sample.
    by_language: dict[str | None, list[Path]] = defaultdict(list)
    for file in spread(prose, _FILES_SORTED_BY_LANGUAGE):
        by_language[language_of([opening(file)])].append(file)
    sample = {f: tag for tag, files in by_language.items() for f in spread(files, _FILES_COMPARED)}
    for ref in refs:
        originals: dict[Path, str] = {}
        for file in sample:
            with suppress(EnfaceError):
                originals[file] = opening_of(git.read_at_ref(file, ref))
        language = language_of(originals.values())
        if not originals or (source and language and primary(source) != language):
            continue
        changed = Counter(
            tag
            for file, text in originals.items()
            if (tag := sample[file]) not in (None, language, language_of([text]))
        )
        if changed and language:
            return _in_place(root, ref, source or language, changed.most_common(1)[0][0])
    return None


def new_fork_layout(root: Path, language: str | None) -> Layout | None:
    """A fork with nothing translated yet shows only in having an `upstream`."""
    refs = [ref for ref in git.other_refs(root) if ref.startswith("upstream/")]
    return _in_place(root, min(refs, key=_ref_rank), language, _tag_in_name(root)) if refs else None


def _in_place(root: Path, ref: str, source: str | None, target: str | None) -> Layout:
    description = f"a fork translated in place, with its source at {ref}"
    return Layout(description, root, DocumentRule("{path}", "{path}", ref), source, target)


def _ref_rank(ref: str) -> tuple[bool, bool, bool]:
    usual = ref.rpartition("/")[2] in ("main", "master", "en", "english", "source", "upstream")
    return (not usual, not ref.startswith("upstream/"), "/" not in ref)


def _tag_in_name(folder: Path) -> str | None:
    """`fr`, `docs-fr`, `book-pt-BR` or `fr.example.org`."""
    name = folder.name
    endings = [name[match.end() :] for match in re.finditer("[._-]", name)]
    return next(filter(None, map(known_tag, [name, name.partition(".")[0], *endings])), None)
