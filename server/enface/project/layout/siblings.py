"""A translation whose source is in a folder beside the project."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from enface.languages.tags import known_tag, primary
from enface.project.config import DocumentRule
from enface.project.files import entries
from enface.project.layout.layouts import Layout, source_folder
from enface.project.layout.samples import language_of, main_folder, opening, spread, tag_in_name

_MOST_SIBLINGS = 200
_FILES_COMPARED = 50
_MOST_FOREIGN = 0.05  # of its pages; a folder with more in another language is a translation too
# Every repository has these, so they show nothing about two being related.
_USUAL_FILES = re.compile(r"(?i)readme|licen[cs]e|contributing|changelog|code.of.conduct|security")


def sibling_layout(root: Path, prose: Sequence[Path], source: str | None) -> Layout | None:
    """Another folder beside the project has most of its pages, in another language."""
    pages = [file for file in prose if not _USUAL_FILES.match(file.name)]
    siblings = [Path(e.path) for e in entries(root.parent) if not e.name.startswith(".")]
    found: list[tuple[float, Layout]] = []
    for sibling in [path for path in siblings if path != root and path.is_dir()][:_MOST_SIBLINGS]:
        for here, there in _counterparts(root, sibling, spread(pages, 50), source or "en"):
            sample = spread([file for file in pages if here in file.parents], _FILES_COMPARED)
            pairs = [(file, there / file.relative_to(here)) for file in sample]
            pairs = [(file, original) for file, original in pairs if original.is_file()]
            if 2 * len(pairs) <= len(sample):
                continue
            if not (language := _source_language(there, [old for _, old in pairs], source)):
                continue
            target = tag_in_name(here) or language_of((opening(f) for f, _ in pairs), language)
            # Without a named source, a translation into English would be one too.
            if target is None or target == language or (not source and primary(target) == "en"):
                continue
            prefix = "".join(f"{part}/" for part in here.relative_to(root).parts[:-1])
            inner = main_folder(root, prose).relative_to(root).parts if here == root else ()
            path = "/".join((*inner, "{path}"))
            rule = DocumentRule(
                path if here == root else f"{prefix}{{lang}}/{path}",
                f"../{there.relative_to(root.parent).as_posix()}/{path}",
            )
            layout = Layout("the source in a sibling folder", root, rule, language, target)
            found.append((len(pairs) / len(sample), layout))
    return max(found, key=lambda scored: scored[0])[1] if found else None


def _source_language(folder: Path, pages: Sequence[Path], given: str | None) -> str | None:
    """None unless all is in one language: the given one, or else English.

    Another team's fork has the pages too, and those that it has not yet translated are English.
    """
    wanted, named = primary(given or "en"), tag_in_name(folder)
    if named:
        return (given or named) if primary(named) == wanted else None
    texts = [opening(page) for page in pages]
    votes = Counter(filter(None, (language_of([text]) for text in texts)))
    is_pure = votes.total() - votes[wanted] <= _MOST_FOREIGN * votes.total()
    is_known = given or votes or language_of(texts) == wanted
    return given or wanted if is_pure and is_known else None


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
