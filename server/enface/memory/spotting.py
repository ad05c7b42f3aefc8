"""Finds the translation of a phrase in the other side of a unit that holds it."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from enface.learn.arrays import Floats
from enface.learn.keys import keys_of
from enface.learn.pair_alignment import align_pair, novelty
from enface.learn.statistics import Statistics
from enface.memory.concordance import Hit, Occurrence, Sample, Side, opposite, text_of
from enface.memory.shard import Shard, terms_for
from enface.memory.wording import reader
from enface.text.spans import Span
from enface.text.tokens import Token, tokenize

_MOST_TOKENS = 300
# What a word of the other side gains by standing in the translation. Set on Hansards' word links.
_COMPANY = 1.0
_LINKED_INSIDE = 1.0
_LINKED_OUTSIDE = 0.3
_PRICE = 0.1
_DOUBT = 1.0


class Spotter:
    """Weighs two kinds of evidence: word alignment, and which words keep the phrase's company."""

    def __init__(
        self,
        sample: Sample,
        side: Side,
        other_language: str,
        other_shards: Sequence[Shard],
        statistics: Statistics | None,
    ) -> None:
        self._side, self._read = side, reader(other_language)
        self._statistics = statistics or Statistics()
        self._company = self._associations(sample, other_shards)

    def hit(self, occurrence: Occurrence) -> Hit:
        unit, spans, _ = occurrence
        translations = self._translations(occurrence)
        if self._side == "source":
            return Hit(unit, spans, translations)
        return Hit(unit, translations, spans)

    def _associations(self, sample: Sample, shards: Sequence[Shard]) -> dict[str, float]:
        """Dice's coefficient of the phrase and each stem of the other side."""
        counts: Counter[str] = Counter()
        for occurrence in sample.occurrences:
            wording = self._read(text_of(occurrence.unit, opposite(self._side)))
            counts.update({*wording.stems, *wording.asides})
        terms = np.array(terms_for(counts), np.int64)
        together = np.array(list(counts.values())) * sample.frequency / len(sample.occurrences)
        anywhere = np.maximum(sum(shard.inverted.frequencies(terms) for shard in shards), together)
        dice = 2 * together / (sample.frequency + anywhere + _DOUBT)
        return dict(zip(counts, dice.tolist(), strict=True))

    def _translations(self, occurrence: Occurrence) -> list[Span]:
        text, other = (text_of(occurrence.unit, s) for s in (self._side, opposite(self._side)))
        ours, theirs = tokenize(text), tokenize(other)
        if not ours or not theirs or max(len(ours), len(theirs)) > _MOST_TOKENS:
            return []
        links = self._links(ours, theirs) if self._side == "source" else self._links(theirs, ours).T
        company = self._company_of(other, theirs)
        found: list[Span] = []
        for span in occurrence.spans:
            inside = links @ np.array([t.start < span.end and span.start < t.end for t in ours])
            outside = links.sum(axis=1) - inside
            gains = (
                _COMPANY * company + _LINKED_INSIDE * inside - _LINKED_OUTSIDE * outside - _PRICE
            )
            gains[[any(s.start <= t.start < s.end for s in found) for t in theirs]] = -np.inf
            if run := _best_run(gains):
                found.append(Span(theirs[run.start].start, theirs[run.stop - 1].end))
        return sorted(found)

    def _company_of(self, text: str, tokens: Sequence[Token]) -> Floats:
        by_character = np.zeros(len(text))
        for stem, (start, end) in self._read.words(text):
            by_character[start:end] = self._company.get(stem, 0.0)
        return np.array([by_character[token.start : token.end].max() for token in tokens])

    def _links(self, source: Sequence[Token], target: Sequence[Token]) -> Floats:
        statistics = self._statistics
        source_keys, target_keys = [key.lower() for key in keys_of(source)], keys_of(target)
        novelties = novelty(source_keys, statistics.source), novelty(target_keys, statistics.target)
        return align_pair(source_keys, target_keys, self._affinities, novelties)

    def _affinities(self, source_stem: str) -> Mapping[str, float]:
        forward, reverse = self._statistics.stems.entry(source_stem)
        return {stem: (p * reverse[stem]) ** 0.6 for stem, p in forward.items()}


def _best_run(gains: Floats) -> range:
    """The run with the greatest sum, or an empty one if none gains anything."""
    best, most, start, total = range(0), 0.0, 0, 0.0
    for at, gain in enumerate(gains.tolist()):
        if total <= 0:
            start, total = at, 0.0
        total += gain
        if total > most:
            best, most = range(start, at + 1), total
    return best
