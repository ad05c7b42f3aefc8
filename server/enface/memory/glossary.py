"""Finds a glossary's terms in a sentence, and their translations in the translation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from enface.memory.glossary_words import Phrases, Sentence, spelling
from enface.text.spans import Span
from enface.text.terms import Term

__all__ = ["Glossary", "Sighting", "Term"]


class Sighting(NamedTuple):
    span: Span
    terms: tuple[Term, ...]  # each is an allowed translation; the first is the one to offer


class Glossary:
    """It never changes, so any thread may use it. An empty one is false."""

    def __init__(self, terms: Iterable[Term], source_language: str, target_language: str) -> None:
        unique: dict[tuple[str, str], Term] = {}
        for term in terms:
            if not unique.setdefault(term[:2], term).note:
                unique[term[:2]] = term
        self.terms = tuple(unique.values())
        self._target_language = target_language
        self._by_source: dict[tuple[str, ...], list[Term]] = defaultdict(list)
        for term in self.terms:
            self._by_source[spelling(term.source)].append(term)
        self._sources = Phrases(self._by_source, source_language)

    def __len__(self) -> int:
        return len(self.terms)

    def in_source(self, text: str) -> list[Sighting]:
        """In order, and apart: of two that overlap, the longer is kept."""
        if not self.terms:
            return []
        taken: set[int] = set()
        kept = []
        for sighting in sorted(self._sightings(text), key=lambda s: s.span.start - s.span.end):
            if taken.isdisjoint(range(*sighting.span)):
                taken.update(range(*sighting.span))
                kept.append(sighting)
        return sorted(kept)

    def in_target(self, term: Term, text: str) -> Span | None:
        """The first place where the term's translation stands, in any form."""
        phrases = Phrases([spelling(term.target)], self._target_language)
        return next((span for span, _ in phrases.find(Sentence(text))), None)

    def lookup(self, phrase: str) -> list[Term]:
        """The terms of which the whole phrase is a form."""
        whole = Sentence(phrase).span
        return next((list(s.terms) for s in self._sightings(phrase) if s.span == whole), [])

    def _sightings(self, text: str) -> Iterator[Sighting]:
        for span, spellings in self._sources.find(Sentence(text)):
            yield Sighting(span, tuple(t for words in spellings for t in self._by_source[words]))
