"""Tokens: the words, numbers, marks and protected pieces of a sentence."""

from functools import cache
from typing import NamedTuple

import regex

from enface.languages.words import SPACED_ALPHANUMERIC as _LETTER
from enface.languages.words import UNSPACED
from enface.priority import yield_to_keys
from enface.text.inline import COMMON, Syntax

_ENGLISH_CLITIC = rf"['’](?:s|t|d|m|ll|re|ve)(?!{_LETTER})"


class Token(NamedTuple):
    text: str
    kind: str  # word, character, number, mark, or one of PROTECTED_KINDS
    start: int
    end: int


def tokenize(text: str, syntax: Syntax = COMMON) -> list[Token]:
    yield_to_keys()
    new = tuple.__new__  # a named tuple's own constructor would take a third of the time
    return [new(Token, (m[0], m.lastgroup, *m.span())) for m in _token(syntax).finditer(text)]


@cache
def _token(syntax: Syntax) -> regex.Pattern[str]:
    return regex.compile(
        # Most tokens are plain words; trying those first makes reading a memory three times faster.
        r"(?P<word>[a-zA-Zà-öø-ÿ]++(?=[ ,]))"
        rf"|(?=\S|\n)(?:{syntax.protected.pattern}"
        rf"|(?P<number>\d{{1,3}}(?:[ \u00a0\u202f]\d{{3}})+(?:,\d+)?(?!{_LETTER})"
        rf"|\d+(?:[.,]\d+)*(?!{_LETTER}))"
        rf"|(?P<character>[{UNSPACED}]\p{{M}}*)"
        # An elided word keeps its apostrophe: l', qu', dell'.
        rf"|(?P<word>{_LETTER}++(?:_{_LETTER}++)*+"
        rf"(?:(?<!['’]{_LETTER}{{1,2}}|(?<!{_LETTER})['‘]{_LETTER}+)(?!{_ENGLISH_CLITIC})"
        rf"['’](?![\s.,;:!?)]))?"
        rf"|(?<={_LETTER}){_ENGLISH_CLITIC})"
        rf"|(?P<mark>{syntax.marks}|\.\.\.|\n|\S))",
        regex.VERSION1,
    )
