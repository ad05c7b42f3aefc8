"""Tokens: the words, numbers, marks and protected pieces of a sentence."""

from typing import NamedTuple

import regex

from enface.languages.stems import crude_stem
from enface.languages.words import SPACED_ALPHANUMERIC as _LETTER
from enface.languages.words import UNSPACED
from enface.languages.words import is_unspaced as is_unspaced
from enface.priority import yield_to_keys
from enface.text.placeholders import PROTECTED, PROTECTED_PATTERNS

_ENGLISH_CLITIC = rf"['’](?:s|t|d|m|ll|re|ve)(?!{_LETTER})"
_TOKEN = regex.compile(
    # Most tokens are plain words; trying those first makes reading a memory three times faster.
    r"(?P<word>[a-zA-Zà-öø-ÿ]++(?=[ ,]))"
    rf"|(?=\S|\n)(?:{PROTECTED}"
    rf"|(?P<number>\d{{1,3}}(?:[ \u00a0\u202f]\d{{3}})+(?:,\d+)?(?!{_LETTER})"
    rf"|\d+(?:[.,]\d+)*(?!{_LETTER}))"
    rf"|(?P<character>[{UNSPACED}]\p{{M}}*)"
    # An elided word keeps its apostrophe: l', qu', dell'.
    rf"|(?P<word>{_LETTER}++(?:_{_LETTER}++)*+"
    rf"(?:(?<!['’]{_LETTER}{{1,2}}|(?<!{_LETTER})['‘]{_LETTER}+)(?!{_ENGLISH_CLITIC})"
    rf"['’](?![\s.,;:!?)]))?"
    rf"|(?<={_LETTER}){_ENGLISH_CLITIC})"
    r"|(?P<mark>\*\*|__|~~|\.\.\.|!\[|\n|\S))",
    regex.VERSION1,
)

PROTECTED_KINDS = frozenset(PROTECTED_PATTERNS)
stem = crude_stem


class Token(NamedTuple):
    text: str
    kind: str  # word, character, number, mark, or one of PROTECTED_KINDS
    start: int
    end: int


def tokenize(text: str) -> list[Token]:
    yield_to_keys()
    new = tuple.__new__  # a named tuple's own constructor would take a third of the time
    return [new(Token, (m[0], m.lastgroup, *m.span())) for m in _TOKEN.finditer(text)]
