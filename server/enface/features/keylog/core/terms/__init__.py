"""Glossary entries from the replacements that a translator keeps making."""

from typing import NamedTuple


class Choice(NamedTuple):
    """In the translation of `source`, the words at `start` to `end` took the place of `old`."""

    old: str
    source: str
    target: str
    start: int
    end: int

    @property
    def new(self) -> str:
        return self.target[self.start : self.end]


class Offer(NamedTuple):
    source: str
    target: str
    old: str  # the wording that `target` kept replacing
    sentences: int
    documents: list[str]
