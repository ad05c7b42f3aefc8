"""A block or a sentence, reduced to what alignment compares."""

import re
from collections import Counter
from functools import cached_property
from typing import NamedTuple

from enface.text.tokens import PROTECTED_KINDS, stem, tokenize

_READ_LIMIT = 3000  # characters; the start of a huge segment says enough about it
_INVARIANT_LENGTH = 20  # a long address is no long sentence
_TELLING_MARKS = {
    "?": "?",
    "？": "?",
    "!": "!",
    "！": "!",
    "(": "(",
    "（": "(",
    "%": "%",
    "**": "**",
}
# How many Latin letters a character is worth.
_DENSE_SCRIPTS = (
    (re.compile("[\u3400-\u9fff]"), 4.2),
    (re.compile("[\u3040-\u30ff]"), 1.4),
    (re.compile("[\uac00-\ud7af]"), 2.4),
)
_LANDMARK = re.compile(r"#[\w-]{4,}|[^\W\u3000-\u9fff]{4,}|\d{2,}")


class Word(NamedTuple):
    key: str
    kind: str  # word, name, character, mark or invariant
    place: float  # from 0 at the start of the segment to 1 at its end


class Segment:
    """Features are worked out when first needed, since most segments are never compared."""

    def __init__(self, text: str, kind: str = "", raw: str = "", partial: bool = False) -> None:
        self.text = text
        self.kind = kind  # of a block; empty for a sentence
        self.raw = raw or text
        self.partial = partial  # still being typed, so perhaps only the start of a translation

    @cached_property
    def _reading(self) -> tuple[list[Word], float]:
        text = self.text[:_READ_LIMIT]
        words = []
        length = weighted_length(text)
        for token in tokenize(text):
            key, kind = token.text, token.kind
            if kind in PROTECTED_KINDS:
                length -= max(0, len(key) - _INVARIANT_LENGTH)
                kind = "invariant"
            elif kind == "number":
                key, kind = "".join(str(int(c)) for c in key if c.isdecimal()), "invariant"
            elif kind == "mark":
                key = _TELLING_MARKS.get(key, "")
            elif self.partial and token.end == len(text) and kind == "word" and len(key) < 5:
                continue  # half a word would pass for a short one
            else:
                kind = "name" if token.start and key[0].isupper() else kind
                key = stem(key)
            if key:
                words.append(Word(key, kind, token.start / len(text)))
        return words, length * len(self.text) / len(text) if text else 0.0

    @cached_property
    def words(self) -> list[Word]:
        return self._reading[0]

    @cached_property
    def length(self) -> float:
        return self._reading[1]

    @cached_property
    def keys(self) -> dict[str, int]:
        return dict(Counter(word.key for word in self.words))

    @cached_property
    def landmarks(self) -> set[str]:
        """Cheap keys by which a counterpart can be found anywhere in the other document."""
        found = set(_LANDMARK.findall(self.raw, 0, _READ_LIMIT))
        return {self.raw, *(key if key[0] == "#" else stem(key) for key in found)}


def weighted_length(text: str) -> float:
    """The length in Latin letters, so that scripts can be compared."""
    if text.isascii():
        return len(text)
    return len(text) + sum((worth - 1) * len(run.findall(text)) for run, worth in _DENSE_SCRIPTS)
