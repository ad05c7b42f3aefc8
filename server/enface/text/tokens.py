"""Tokens: the words, numbers, marks and protected pieces of a sentence."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import regex

from enface.languages.number_patterns import NUMBER_TOKEN
from enface.languages.words import UNSPACED, WORD_TOKEN
from enface.priority import yield_to_keys
from enface.spans import Span
from enface.text.inline import COMMON, Syntax


class Token(NamedTuple):
    text: str
    kind: str  # word, character, number, mark, or one of PROTECTED_KINDS
    start: int
    end: int


def tokenize(text: str, syntax: Syntax = COMMON) -> list[Token]:
    yield_to_keys()
    new = tuple.__new__  # a named tuple's own constructor would take a third of the time
    return [new(Token, (m[0], m.lastgroup, *m.span())) for m in _token(syntax).finditer(text)]


def overlapping(tokens: Sequence[Token], span: Span) -> range:
    """The places of the tokens that the span touches."""
    inside = [n for n, t in enumerate(tokens) if t.start < span.end and span.start < t.end]
    return range(inside[0], inside[-1] + 1) if inside else range(0)


def link_openers(tokens: Sequence[Token]) -> set[int]:
    """The places of the tokens that open a link's label: a bracket if one closes it, else a tag."""
    brackets, tags, openers = list[int](), list[int](), set[int]()
    for place, (text, kind, _, _) in enumerate(tokens):
        if text in ("[", "!["):
            brackets.append(place)
        elif text == "]":
            del brackets[-1:]
        elif kind == "tag":
            tags.append(place)
        elif kind == "link" and (waiting := brackets if text[0] == "]" else tags):
            openers.add(waiting.pop())
    return openers


@cache
def _token(syntax: Syntax) -> regex.Pattern[str]:
    # No common piece begins with a plain word, but another may, and so is tried before it.
    own = (piece for piece in syntax.pieces if piece not in COMMON.pieces)
    return regex.compile(
        "".join(rf"(?=\S|\n)(?P<{kind}>{pattern})|" for kind, pattern in own)
        # Most tokens are plain words; trying those first makes reading a memory three times faster.
        + r"(?P<word>[a-zA-Zà-öø-ÿ]++(?=[ ,]))"
        rf"|(?=\S|\n)(?:{syntax.protected.pattern}"
        rf"|(?P<number>{NUMBER_TOKEN})"
        rf"|(?P<character>[{UNSPACED}]\p{{M}}*)"
        rf"|(?P<word>{WORD_TOKEN})"
        rf"|(?P<mark>{syntax.marks}|\.\.\.|\n|\S))",
        regex.VERSION1,
    )
