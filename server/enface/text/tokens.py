"""Tokens: the words, numbers, marks and protected pieces of a sentence."""

import unicodedata
from functools import lru_cache
from typing import NamedTuple

import regex

from enface.priority import yield_to_keys
from enface.text.placeholders import PROTECTED, PROTECTED_PATTERNS

# Scripts without spaces are read a character at a time, which needs no dictionary.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ー々\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}"
_LETTER = rf"[[\p{{L}}\p{{M}}\p{{N}}\u200c\u200d]--[{_UNSPACED}]]"
_ENGLISH_CLITIC = rf"['’](?:s|t|d|m|ll|re|ve)(?!{_LETTER})"
_TOKEN = regex.compile(
    # Most tokens are plain words; trying those first makes reading a memory three times faster.
    r"(?P<word>[a-zA-Zà-öø-ÿ]++(?=[ ,]))"
    rf"|(?=\S|\n)(?:{PROTECTED}"
    rf"|(?P<number>\d{{1,3}}(?:[ \u00a0\u202f]\d{{3}})+(?:,\d+)?(?!{_LETTER})"
    rf"|\d+(?:[.,]\d+)*(?!{_LETTER}))"
    rf"|(?P<character>[{_UNSPACED}]\p{{M}}*)"
    # An elided word keeps its apostrophe: l', qu', dell'.
    rf"|(?P<word>{_LETTER}++(?:_{_LETTER}++)*+"
    rf"(?:(?<!['’]{_LETTER}{{1,2}}|(?<!{_LETTER})['‘]{_LETTER}+)(?!{_ENGLISH_CLITIC})"
    rf"['’](?![\s.,;:!?)]))?"
    rf"|(?<={_LETTER}){_ENGLISH_CLITIC})"
    r"|(?P<mark>\*\*|__|~~|\.\.\.|!\[|\n|\S))",
    regex.VERSION1,
)
_UNSPACED_CHARACTER = regex.compile(rf"[{_UNSPACED}\u3000-\u303f\uff00-\uffef]")
_ACCENTS = regex.compile(r"(?<=[\p{Latin}\p{Greek}\p{Cyrillic}])\p{Mn}+")
_STEM_LENGTH = 5

PROTECTED_KINDS = frozenset(PROTECTED_PATTERNS)


class Token(NamedTuple):
    text: str
    kind: str  # word, character, number, mark, or one of PROTECTED_KINDS
    start: int
    end: int


def tokenize(text: str) -> list[Token]:
    yield_to_keys()
    new = tuple.__new__  # a named tuple's own constructor would take a third of the time
    return [new(Token, (m[0], m.lastgroup, *m.span())) for m in _TOKEN.finditer(text)]


def is_unspaced(character: str) -> bool:
    """Whether this letter or mark belongs to writing that puts no spaces between words."""
    return _UNSPACED_CHARACTER.match(character) is not None


@lru_cache(maxsize=1 << 16)
def fold(word: str) -> str:
    """The word without case or accents, to compare spellings across languages."""
    if word.isascii():
        return word.lower()
    bare = _ACCENTS.sub("", unicodedata.normalize("NFD", word.lower()))
    return unicodedata.normalize("NFC", bare).replace("’", "'")


def stem(word: str) -> str:
    """A crude stem that needs no knowledge of the language."""
    return fold(word)[:_STEM_LENGTH]
