"""Glimpses of a project's files, from which its layout and languages are guessed."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import TypeVar

from enface.errors import EnfaceError
from enface.formats.table import is_found_prose
from enface.languages.guess import guess_language
from enface.languages.tags import known_tag, primary
from enface.project.files import walk
from enface.text.decoding import Decoder

_OPENING_BYTES = 1 << 16
_GUESS_LENGTH = 6_000
_FILES_LOOKED_AT = 2_000
_FILES_READ = 12
_MAIN_SHARE, _FEWEST_OF_A_SITE = 0.9, 10

_Item = TypeVar("_Item")


def opening(file: Path) -> str:
    """The start of a file; empty if there is none to read."""
    try:
        if not file.is_file():
            return ""
        with file.open("rb") as stream:
            return opening_of(stream.read(_OPENING_BYTES))
    except OSError:
        return ""


def opening_of(content: bytes) -> str:
    head = content[:_OPENING_BYTES]
    try:
        return next(Decoder("").stream([head]), "")
    except EnfaceError:  # the languages, which would tell the code page, are not known yet
        return head.decode(errors="replace")


def spread(items: Sequence[_Item], count: int) -> Sequence[_Item]:
    """At most `count` items, from all over the sequence."""
    return items[:: -(-len(items) // count) or 1]


def language_of(texts: Iterable[str], other_than: str | None = None) -> str | None:
    """The commonest language. Targets start as copies, so the source's can be left out."""
    openings = [text[:_GUESS_LENGTH] for text in texts]
    left_out = (None, other_than and primary(other_than))
    votes = Counter(guess for guess in map(guess_language, openings) if guess not in left_out)
    if votes:
        return votes.most_common(1)[0][0]
    together = guess_language("\n".join(openings))  # each alone may be too short
    return None if together in left_out else together


def folder_language(folder: Path, other_than: str | None = None) -> str | None:
    files = islice(walk(folder), _FILES_LOOKED_AT)
    prose = [file for file in files if is_found_prose(file)]
    return language_of(map(opening, spread(prose, _FILES_READ)), other_than)


def main_folder(root: Path, pages: Sequence[Path]) -> Path:
    """The deepest that holds nearly all of a site's pages, and so none of its repository's own."""
    counts = Counter(folder for page in pages for folder in page.parents if root in folder.parents)
    least = max(_MAIN_SHARE * len(pages), _FEWEST_OF_A_SITE)
    return max(
        (f for f in counts if least <= counts[f] < len(pages)),
        key=lambda f: len(f.parts),
        default=root,
    )


def tag_in_name(folder: Path) -> str | None:
    """`fr`, `docs-fr`, `book-pt-BR` or `fr.example.org`."""
    name = folder.name
    endings = [name[match.end() :] for match in re.finditer("[._-]", name)]
    return next(filter(None, map(known_tag, [name, name.partition(".")[0], *endings])), None)
