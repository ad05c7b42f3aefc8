"""Stretches of text, and pairs of them."""

from typing import NamedTuple


class Span(NamedTuple):
    """Code-point offsets; `end` is excluded."""

    start: int
    end: int

    def of(self, text: str) -> str:
        return text[self.start : self.end]


class Pair(NamedTuple):
    """A segment and its translation, as running text."""

    source: str
    target: str
