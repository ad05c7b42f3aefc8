"""Stretches of text."""

from typing import NamedTuple


class Span(NamedTuple):
    """Code-point offsets; `end` is excluded."""

    start: int
    end: int

    def of(self, text: str) -> str:
        return text[self.start : self.end]
