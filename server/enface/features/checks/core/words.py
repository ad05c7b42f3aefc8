"""The words of a sentence's prose."""

import sys
from functools import lru_cache
from typing import NamedTuple

import regex

from enface.align.focus import Stretch
from enface.features.checks.core.bitext import REMEMBERED, prose, prose_in
from enface.languages.casing import NEUTRAL
from enface.languages.words import SCRIPT_RUN
from enface.spans import Span
from enface.text.inline import Syntax

_IN_A_NAME = regex.compile(r"[\w$@][-._/=|]\w|\\\w|\w\(|\]\w|[a-z][A-Z]|=\"")
_CHUNK = regex.compile(r"\S+")
_CITATION = regex.compile(
    r"\"[^\"]{1,300}\"|[“„«»「『][^“”„«»「」『』]{1,300}[”“»«」』]|(?<!\w)['‘][^'‘’]{1,300}['’](?!\w)"
    r"|\([^()]{1,300}\)|（[^（）]{1,300}）|\[[^\[\]]{1,300}|(?<![\w*_])([*_])[^*_]{1,300}\1(?![*_])"
    r"|(?<![\w\"])[\"“«「][^\s\"][^\"”»」]{1,600}$"  # a quotation that goes on in the next sentence
    r"|\n\n(?:(?: {2,}|\t)[a-z$][^\n]*\n?)++"  # commands that are set apart
)
_TAGGED_LINK = regex.compile(r"<(a|[a-z]?\d\d?)(?:\s[^<>]{0,600})?>[^<>]{1,300}</\1>")


class Word(NamedTuple):
    key: str  # in small letters, by no language's rules: a kept word has one key on both sides
    span: Span


def words(stretch: Stretch) -> list[Word]:
    return words_in(prose(stretch))


def words_in(bare: str) -> list[Word]:
    return [
        Word(NEUTRAL.lower(match[0]), Span(*match.span())) for match in SCRIPT_RUN.finditer(bare)
    ]


def keys(stretch: Stretch) -> list[str]:
    return keys_in(stretch.text, stretch.syntax)


@lru_cache(maxsize=REMEMBERED)
def keys_in(text: str, syntax: Syntax) -> list[str]:
    """Those of `words`, but quicker."""
    return list(map(sys.intern, SCRIPT_RUN.findall(NEUTRAL.lower(prose_in(text, syntax)))))


def without_names(text: str) -> str:
    """Blanks out what is spelt as files, functions and options are."""
    return _CHUNK.sub(lambda m: " " * len(m[0]) if _IN_A_NAME.search(m[0]) else m[0], text)


def own_prose_in(text: str, syntax: Syntax) -> str:
    """Without markup, names, links' titles, and what is in quotation marks, brackets or italics."""
    untitled = prose_in(_TAGGED_LINK.sub(_blank, text), syntax)
    return without_names(_CITATION.sub(_blank, untitled))


def _blank(match: regex.Match[str]) -> str:
    return " " * len(match[0])
