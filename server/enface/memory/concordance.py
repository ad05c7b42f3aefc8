"""Finds the units that hold a phrase, in any inflection."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from enface.languages.language import get_language
from enface.languages.words import is_alphanumeric
from enface.memory.search import Fetch
from enface.memory.shard import Shard
from enface.memory.store import Unit
from enface.memory.wording import Word, reader
from enface.spans import Span
from enface.text.decoding import memory_text
from enface.text.inline import COMMON, Syntax

Side = Literal["source", "target"]

_FEWEST_SAMPLED = 50  # to choose the closest forms from, and to see what goes with the phrase
_MOST_SIFTED = 2_000
_BATCH = 64
_ROWS_AT_ONCE = 4096


class Hit(NamedTuple):
    """A unit, with the phrase marked on one side and its translation, if found, on the other."""

    unit: Unit
    source_spans: Sequence[Span]
    target_spans: Sequence[Span]


class Occurrence(NamedTuple):
    unit: Unit
    spans: list[Span]
    verbatim: bool  # as it was asked for, but for case


class Sample(NamedTuple):
    occurrences: list[Occurrence]  # the verbatim ones first, and then the newest
    frequency: float  # about how many units of the whole memory hold the phrase


def text_of(unit: Unit, side: Side) -> str:
    return unit.source if side == "source" else unit.target


def opposite(side: Side) -> Side:
    return "target" if side == "source" else "source"


class Phrase:
    """Case, punctuation and markup between its words do not count. Marks alone are found too."""

    def __init__(self, text: str, language: str, syntax: Syntax = COMMON) -> None:
        self._language, self.casefold = language, get_language(language).casing.casefold
        self.text = memory_text(text)
        self.stems = [word.stem for word in reader(language, syntax).words(self.text)]

    def spans_in(self, text: str, syntax: Syntax = COMMON) -> list[Span]:
        if not self.stems:
            return list(self._literal_spans(text))
        words = reader(self._language, syntax).words(text)
        found = {*self._runs(words), *self._runs([word for word in words if not word.in_markup])}
        spans: list[Span] = []
        for span in sorted(found):
            if not spans or spans[-1].end <= span.start:
                spans.append(span)
        return spans

    def is_verbatim(self, text: str, span: Span) -> bool:
        """The phrase may have marks at its ends, which the span leaves out."""
        ours, found = self.casefold(self.text), self.casefold(span.of(text))
        return found == ours or (
            found in ours
            and not (is_alphanumeric(ours[0]) and is_alphanumeric(ours[-1]))
            and ours in self.casefold(text)
        )

    def _runs(self, words: Sequence[Word]) -> Iterator[Span]:
        stems, size = [word.stem for word in words], len(self.stems)
        for at, stem in enumerate(stems):
            if stem == self.stems[0] and stems[at : at + size] == self.stems:
                yield Span(words[at].span.start, words[at + size - 1].span.end)

    def _literal_spans(self, text: str) -> Iterator[Span]:
        end = 0
        while self.text and (start := text.find(self.text, end)) >= 0:
            end = start + len(self.text)
            yield Span(start, end)


def find(phrase: Phrase, side: Side, shards: Sequence[Shard], fetch: Fetch, limit: int) -> Sample:
    """At least `limit` occurrences, if there are so many. The shards are in order of age."""
    if not phrase.text:
        return Sample([], 0)
    candidates = _Candidates(phrase.stems, shards)
    units, most = candidates.units(fetch), min(limit, candidates.count)
    found = list(islice(_occurrences(phrase, side, units), max(most, _FEWEST_SAMPLED)))
    frequency = len(found) * candidates.count / max(candidates.read, 1)
    # The very form that was asked for may be a rare one.
    older = islice(units, _MOST_SIFTED)
    wanted = phrase.casefold(phrase.text)
    likely = (unit for unit in older if wanted in phrase.casefold(text_of(unit, side)))
    verbatim = (each for each in _occurrences(phrase, side, likely) if each.verbatim)
    found += islice(verbatim, max(most - sum(each.verbatim for each in found), 0))
    found.sort(key=lambda occurrence: not occurrence.verbatim)
    return Sample(found, frequency)


class _Candidates:
    """The units with all of a phrase's stems. There may be a million, so they are read lazily."""

    def __init__(self, stems: list[str], shards: Sequence[Shard]) -> None:
        self._stems, self._holding = stems, [(shard, shard.holding(stems)) for shard in shards]
        self.count, self.read = sum(len(rows) for _, rows in self._holding), 0

    def units(self, fetch: Fetch) -> Iterator[Unit]:
        """Newest first, without those in which the stems cannot stand together."""
        for shard, holding in reversed(self._holding):
            newest = holding[np.argsort(-shard.ids[holding])]
            for start in range(0, len(newest), _ROWS_AT_ONCE):
                rows, before = newest[start : start + _ROWS_AT_ONCE], self.read
                places = np.flatnonzero(shard.adjoining(rows, self._stems))
                place_of = dict(zip(shard.ids[rows[places]].tolist(), places.tolist(), strict=True))
                ids = list(place_of)
                for first in range(0, len(ids), _BATCH):
                    for unit in fetch(ids[first : first + _BATCH]):
                        self.read = before + place_of[unit.id] + 1
                        yield unit
                self.read = before + len(rows)


def _occurrences(phrase: Phrase, side: Side, units: Iterable[Unit]) -> Iterator[Occurrence]:
    for unit in units:
        text = text_of(unit, side)
        if spans := phrase.spans_in(text, unit.syntax):
            yield Occurrence(unit, spans, any(phrase.is_verbatim(text, span) for span in spans))
