"""Which words of a language a term can be made of."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from enface.features.keylog.core.lexicon import Lexicon
from enface.languages.language import get_language
from enface.spans import Span
from enface.text.tokens import Token, tokenize

_FUNCTION_WORD_SHARE = 0.002  # of general text; it stands in where a language has no grammar

# joint: `of` and its like, which may stand inside a term. other: a mark, a number or markup.
Role = Literal["content", "joint", "minor", "other"]


class Word(NamedTuple):
    token: Token
    key: str  # shared by its forms
    role: Role


class WordReader:
    def __init__(self, language: str, frequencies: Mapping[str, float]) -> None:
        self.lexicon, self._frequencies = Lexicon(language), frequencies
        self.language = get_language(language)

    def read(self, text: str) -> list[Word]:
        return [self._word(token) for token in tokenize(text)]

    def key(self, text: str) -> tuple[str, ...]:
        """Alike for the forms of one term."""
        return keys_in(self.read(text))

    def _word(self, token: Token) -> Word:
        if token.kind not in ("word", "character"):
            return Word(token, token.text, "joint" if token.text == "-" else "other")
        bare = token.text.strip("'’")
        parts = {part.name for part, _ in self.lexicon.readings(bare)}
        common = (
            self._frequencies.get(self.language.casing.casefold(bare), 0) > _FUNCTION_WORD_SHARE
        )
        minor = common or bare != token.text or not self.lexicon.is_content(bare)
        role: Role = "joint" if "of" in parts else "minor" if minor else "content"
        return Word(token, self.language.stem(bare), role)


def keys_in(words: Iterable[Word]) -> tuple[str, ...]:
    return tuple(word.key for word in words if word.role == "content")


def span_of(first: Word, last: Word) -> Span:
    return Span(first.token.start, last.token.end)
