"""Finds a glossary's terms in a sentence, and their translations in the translation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from enface.languages.language import Language, get_language
from enface.memory.glossary_phrases import Phrases, find_parted
from enface.memory.glossary_words import GlossarySentence, Spelling, spellings
from enface.spans import Span
from enface.text.inline import COMMON, Syntax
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
        self._source, self._target = get_language(source_language), get_language(target_language)
        self._by_source: dict[Spelling, list[Term]] = defaultdict(list)
        for term in self.terms:
            for words in spellings(term.source, self._source):
                self._by_source[words].append(term)
        self._sources = Phrases(self._by_source, self._source)

    def __len__(self) -> int:
        return len(self.terms)

    def in_source(self, text: str, syntax: Syntax = COMMON) -> list[Sighting]:
        """In order, and apart: of two that overlap, the longer is kept."""
        if not self.terms:
            return []
        taken: set[int] = set()
        kept = []
        for sighting in sorted(
            self._sightings(text, syntax), key=lambda s: s.span.start - s.span.end
        ):
            if taken.isdisjoint(range(*sighting.span)):
                taken.update(range(*sighting.span))
                kept.append(sighting)
        return sorted(kept)

    def in_target(
        self, term: Term, text: str, syntax: Syntax = COMMON, *, alone: bool = False
    ) -> Span | None:
        """The first place where the term's translation stands, in any form.

        Unless it must be `alone`, that may be a whole compound, or half of a parted verb.
        """
        language, sentence = self._target, _sentence(text, syntax)
        compounds = language.closed_compounds and not alone
        found = _phrases(term.target, language).find(sentence, compounds)
        span = next((span for span, _ in found), None)
        return span or (find_parted(term.target, sentence, language) if compounds else None)

    def lookup(self, phrase: str, syntax: Syntax = COMMON) -> list[Term]:
        """The terms of which the whole phrase is a form."""
        sentence = _sentence(phrase, syntax)
        wholes = (s for s in self._sightings(phrase, syntax) if s.span == sentence.span(0, -1))
        return next((list(sighting.terms) for sighting in wholes), [])

    def _sightings(self, text: str, syntax: Syntax) -> Iterator[Sighting]:
        found: dict[Span, list[Term]] = defaultdict(list)
        for span, words in self._sources.find(_sentence(text, syntax)):
            found[span] += (t for t in self._by_source[words] if _may_be(t, span.of(text)))
        for span, terms in found.items():
            if terms:
                yield Sighting(span, self._closest_first(dict.fromkeys(terms), span.of(text)))

    def _closest_first(self, terms: Iterable[Term], written: str) -> tuple[Term, ...]:
        lower = self._source.casing.lower
        return tuple(
            sorted(terms, key=lambda t: (lower(t.source) != lower(written), t.source != written))
        )


_sentence = lru_cache(maxsize=16)(GlossarySentence)


@lru_cache(maxsize=1 << 10)
def _phrases(target: str, language: Language) -> Phrases:
    return Phrases(spellings(target, language), language)


def _may_be(term: Term, written: str) -> bool:
    """A name, which is its own translation, keeps its capital: Word is not in "a word"."""
    is_name = term.source == term.target and term.source[:1].isupper()
    return not (is_name and written.islower())
