"""Finds the units that hold a phrase, in any inflection."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from enface.learn.arrays import Ints
from enface.memory.search import Fetch
from enface.memory.shard import Shard
from enface.memory.store import Unit
from enface.memory.wording import Word, reader
from enface.text.decoding import memory_text
from enface.text.spans import Span

Side = Literal["source", "target"]

_FEWEST_SAMPLED = 50  # to choose the closest forms from, and to see what goes with the phrase
_MOST_SIFTED = 2_000
_BATCH = 64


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

    def __init__(self, text: str, language: str) -> None:
        self._read = reader(language)
        self.text = memory_text(text)
        self.stems = [word.stem for word in self._read.words(self.text)]

    def spans_in(self, text: str) -> list[Span]:
        if not self.stems:
            return list(self._literal_spans(text))
        words = self._read.words(text)
        found = {*self._runs(words), *self._runs([word for word in words if not word.in_markup])}
        spans: list[Span] = []
        for span in sorted(found):
            if not spans or spans[-1].end <= span.start:
                spans.append(span)
        return spans

    def is_verbatim(self, text: str, span: Span) -> bool:
        """The phrase may have marks at its ends, which the span leaves out."""
        ours, found = self.text.casefold(), span.of(text).casefold()
        return found == ours or (
            found in ours
            and not (ours[0].isalnum() and ours[-1].isalnum())
            and ours in text.casefold()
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
    """At least `limit` occurrences, if there are so many."""
    if not shards or not phrase.text:
        return Sample([], 0)
    ids = np.unique(np.concatenate([shard.holding(phrase.stems) for shard in shards]))[::-1]
    wanted = min(max(limit, _FEWEST_SAMPLED), len(ids))
    found = list(islice(_occurrences(phrase, side, _units(ids, fetch)), wanted))
    read = int(np.sum(ids >= found[-1].unit.id)) if 0 < wanted == len(found) else len(ids)
    frequency = len(found) * len(ids) / max(read, 1)
    # The very form that was asked for may be a rare one.
    older = _units(ids[read : read + _MOST_SIFTED], fetch)
    likely = (unit for unit in older if phrase.text.casefold() in text_of(unit, side).casefold())
    verbatim = (each for each in _occurrences(phrase, side, likely) if each.verbatim)
    found += islice(verbatim, max(min(limit, wanted) - sum(each.verbatim for each in found), 0))
    found.sort(key=lambda occurrence: not occurrence.verbatim)
    return Sample(found, frequency)


def _units(ids: Ints, fetch: Fetch) -> Iterator[Unit]:
    for start in range(0, len(ids), _BATCH):
        yield from fetch(ids[start : start + _BATCH].tolist())


def _occurrences(phrase: Phrase, side: Side, units: Iterable[Unit]) -> Iterator[Occurrence]:
    for unit in units:
        text = text_of(unit, side)
        if spans := phrase.spans_in(text):
            yield Occurrence(unit, spans, any(phrase.is_verbatim(text, span) for span in spans))
