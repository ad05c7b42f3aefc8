"""The part of a word that its inflections share."""

from collections.abc import Callable

from enface.languages.casing import fold
from enface.languages.language import get_language

_CRUDE_STEM = 5


def crude_stem(word: str) -> str:
    """Needs no knowledge of the language, so cognates in two languages share it."""
    return fold(word)[:_CRUDE_STEM]


def stemmer(language: str) -> Callable[[str], str]:
    return get_language(language).stem
