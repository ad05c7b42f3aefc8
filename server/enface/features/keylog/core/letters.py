"""What a character is to the parser, and where written words begin and end."""

import unicodedata
from enum import Enum, auto
from functools import cache

from enface.spans import Span
from enface.text.tokens import is_unspaced

LONGEST_WORD = 48


class Kind(Enum):
    LETTER = auto()  # or a digit
    CHARACTER = auto()  # of a script without spaces: a word by itself
    GAP = auto()  # may stand between the words of one structure
    STOP = auto()  # no structure reaches across it


@cache
def kind_of(character: str) -> Kind:
    if unicodedata.category(character)[0] in "LMN" or character in "\u200c\u200d":
        return Kind.CHARACTER if is_unspaced(character) else Kind.LETTER
    return Kind.GAP if character in " \u00a0\u202f-‑'’" else Kind.STOP


def is_letter(text: str, place: int) -> bool:
    return 0 <= place < len(text) and kind_of(text[place]) is Kind.LETTER


def inside_word(text: str, place: int) -> bool:
    return is_letter(text, place) and is_letter(text, place - 1)


def word_start(text: str, place: int) -> int:
    """Where the letters that stand just before `place` begin."""
    start = place
    while is_letter(text, start - 1) and place - start < LONGEST_WORD:
        start -= 1
    return start


def word_end(text: str, place: int) -> int:
    end = place
    while is_letter(text, end) and end - place < LONGEST_WORD:
        end += 1
    return end


def words_in(text: str, start: int = 0, end: int | None = None) -> list[Span]:
    """A word that reaches past either end is cut there."""
    found: list[Span] = []
    end, begun = len(text) if end is None else end, None
    for place in range(start, end):
        kind = kind_of(text[place])
        if kind is Kind.LETTER:
            begun = place if begun is None else begun
            continue
        if begun is not None:
            found.append(Span(begun, place))
            begun = None
        if kind is Kind.CHARACTER:
            found.append(Span(place, place + 1))
    return found if begun is None else [*found, Span(begun, end)]


def spellings_in(text: str) -> list[str]:
    return [word.of(text) for word in words_in(text)]


def plain(word: str) -> str:
    """As the lexicon spells it: in small letters, with composed accents."""
    return word.lower() if word.isascii() else unicodedata.normalize("NFC", word.lower())
