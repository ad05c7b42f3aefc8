"""What a character is to the parser."""

from enum import Enum, auto
from functools import cache

from enface.languages.casing import NEUTRAL
from enface.languages.words import is_alphanumeric, is_unspaced


class Kind(Enum):
    LETTER = auto()  # or a digit
    CHARACTER = auto()  # of a script without spaces: a word by itself
    GAP = auto()  # may stand between the words of one structure
    STOP = auto()  # no structure reaches across it


@cache
def kind_of(character: str) -> Kind:
    if is_alphanumeric(character):
        return Kind.CHARACTER if is_unspaced(character) else Kind.LETTER
    return Kind.GAP if character in " \u00a0\u202f-‑'’" else Kind.STOP


plain = NEUTRAL.lower  # as the lexicon spells a word
