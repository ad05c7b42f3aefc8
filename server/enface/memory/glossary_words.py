"""Finds phrases in a sentence, whatever the inflection of their words."""

import unicodedata
from collections.abc import Iterable, Iterator

from enface.text.inflection import stemmer
from enface.text.spans import Span
from enface.text.tokens import tokenize

Spelling = tuple[str, ...]

_PASSED_OVER = frozenset({"-", "‐", "‑", "*", "**", "_", "__", "\n"})


class Sentence:
    def __init__(self, text: str) -> None:
        self.tokens = [token for token in tokenize(text) if token.text not in _PASSED_OVER]
        self.words = [unicodedata.normalize("NFC", t.text).replace("’", "'") for t in self.tokens]
        self.span = Span(self.tokens[0].start, self.tokens[-1].end) if self.tokens else None


def spelling(phrase: str) -> Spelling:
    return tuple(word.lower() for word in Sentence(phrase).words)


class Phrases:
    def __init__(self, spellings: Iterable[Spelling], language: str) -> None:
        self._stem = stemmer(language)
        self._whole: dict[Spelling, list[Spelling]] = {}
        for words in spellings:
            self._whole.setdefault(tuple(map(self._stem, words)), []).append(words)
        self._starts = {stems[:n] for stems in self._whole for n in range(1, len(stems) + 1)}

    def find(self, sentence: Sentence) -> Iterator[tuple[Span, list[Spelling]]]:
        stems, tokens = tuple(map(self._stem, sentence.words)), sentence.tokens
        for first in range(len(stems)):
            for last in range(first, len(stems)):
                if (key := stems[first : last + 1]) not in self._starts:
                    break
                if key in self._whole:
                    yield Span(tokens[first].start, tokens[last].end), self._whole[key]
