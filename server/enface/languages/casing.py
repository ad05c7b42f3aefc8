"""Capitals and small letters, and the spellings by which words are compared."""

import unicodedata
from collections.abc import Mapping
from functools import lru_cache

import regex

_ACCENTS = regex.compile(r"(?<=[\p{Latin}\p{Greek}\p{Cyrillic}])\p{Mn}+")
_DOTTED_I = "İ".lower()  # an i with a second dot


class Casing:
    """`capitals` has the letters whose capital is not Unicode's usual one, as Turkish `i` has."""

    def __init__(self, capitals: Mapping[str, str]) -> None:
        self._capitals = tuple(capitals.items())

    def lower(self, text: str) -> str:
        """With composed accents."""
        if not text.isascii():
            text = unicodedata.normalize("NFC", text)
        for small, capital in self._capitals:
            text = text.replace(capital, small)
        return text.lower().replace(_DOTTED_I, "i")

    def casefold(self, text: str) -> str:
        """To compare by: `ß` is `ss`, and a Greek `ς` is `σ`."""
        return self.lower(text).casefold()

    def upper(self, text: str) -> str:
        for small, capital in self._capitals:
            text = text.replace(small, capital)
        return text.upper()

    def capitalized(self, word: str) -> str:
        for small, capital in self._capitals:
            if word.startswith(small):
                return capital + word.removeprefix(_DOTTED_I if word[:2] == _DOTTED_I else small)
        return word[:1].upper() + word[1:]

    def uncapitalized(self, word: str) -> str:
        """`Le` gives `le`; `UE` and `McCoy` stay."""
        for small, capital in self._capitals:
            if word.startswith(capital) and (rest := word[len(capital) :]) == rest.lower():
                return small + rest
        return word.lower() if word[1:] == word[1:].lower() else word


# For text whose language is not known, and for the models' keys, which belong to no language.
NEUTRAL = Casing({})


@lru_cache(maxsize=1 << 16)
def fold(word: str) -> str:
    """The word without case or accents, to compare spellings across languages."""
    if word.isascii():
        return word.lower()
    bare = _ACCENTS.sub("", unicodedata.normalize("NFD", word.lower()))
    # A word folds as its capitals do, and the start of a Greek word as it does in the whole.
    return unicodedata.normalize("NFC", bare).replace("’", "'").replace("ı", "i").replace("ς", "σ")
