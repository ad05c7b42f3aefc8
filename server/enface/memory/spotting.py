"""Finds the translation of a phrase in the other side of a unit that holds it."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from enface.learn.arrays import Floats
from enface.learn.corpus import stem_of
from enface.learn.keys import keys_of
from enface.learn.pair_alignment import align_pair, novelty
from enface.learn.statistics import Statistics
from enface.memory.concordance import Hit, Occurrence, Sample, Side, opposite, text_of
from enface.memory.shard import Shard, terms_for
from enface.memory.wording import reader
from enface.spans import Span
from enface.text.inline import Syntax
from enface.text.tokens import Token, tokenize

_MOST_TOKENS = 300
_FEW_UNITS = 50  # in so small a memory, even common words are rare
_FEW_OTHERS = 3
_ABSENCE_DECAY = 10
# What a token gains by standing in the translation, for each column of `Spotter.evidence`.
# From `benchmarks/spotting.py --fit`. Trained links have no need of the third column.
_UNTRAINED = (0.26, 0.38, -0.11, 1.11, -0.16, -0.11, -0.19)
_TRAINED = (0.28, 0.36, 0.0, 1.64, -0.27, -0.36, -0.09)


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
        self._side, self._language = side, other_language
        self._statistics = statistics or Statistics()
        self._trained = bool(self._statistics.source.keys)
        self._gains = np.array(_TRAINED if self._trained else _UNTRAINED)
        self._company = self._associations(sample, other_shards)

    def hit(self, occurrence: Occurrence) -> Hit:
        tokens, evidence = self.evidence(occurrence)
        free, found = np.ones(len(tokens), np.bool_), []
        for rows in evidence:
            if run := best_run(np.where(free, rows @ self._gains, -np.inf)):
                free[run.start : run.stop] = False
                found.append(Span(tokens[run.start].start, tokens[run.stop - 1].end))
        unit, spans, _ = occurrence
        found.sort()
        return Hit(unit, spans, found) if self._side == "source" else Hit(unit, found, spans)

    def evidence(self, occurrence: Occurrence) -> tuple[list[Token], list[Floats]]:
        """The other side's tokens, and for each place of the phrase a row for each token.

        It holds the three associations, links into the phrase and out of it, being a mark, and 1.
        """
        text, other = (text_of(occurrence.unit, s) for s in (self._side, opposite(self._side)))
        syntax = occurrence.unit.syntax
        ours, theirs = tokenize(text, syntax), tokenize(other, syntax)
        if not ours or not theirs or max(len(ours), len(theirs)) > _MOST_TOKENS:
            return theirs, []
        company = self._company_of(other, theirs, syntax)
        places = [
            np.array([t.start < span.end and span.start < t.end for t in ours])
            for span in occurrence.spans
        ]
        hints = np.outer(company[:, 0], np.any(places, axis=0))
        if self._side == "source":
            links = self._links(ours, theirs, hints)
        else:
            links = self._links(theirs, ours, hints.T).T
        if not self._trained:
            # These links are mostly guessed from word order, and yield to a word that is sure.
            links = links * (1 - company[:, :2].min(axis=1).max())
        marks = [token.kind == "mark" for token in theirs]
        evidence = []
        for place in places:
            inside = links @ place
            outside = links.sum(axis=1) - inside
            evidence.append(np.column_stack([company, inside, outside, marks, np.ones(len(marks))]))
        return theirs, evidence

    def _associations(self, sample: Sample, shards: Sequence[Shard]) -> dict[str, list[float]]:
        """By stem: three numbers for how it keeps the phrase's company.

        They are its Dice coefficient with the phrase, how much more usual it is there, and how
        plainly the phrase's other units do without it.
        """
        counts: Counter[str] = Counter()
        for unit, _, _ in sample.occurrences:
            wording = reader(self._language, unit.syntax)(text_of(unit, opposite(self._side)))
            counts.update({*wording.stems, *wording.asides})
        terms, sampled = np.array(terms_for(counts), np.int64), np.array(list(counts.values()))
        together = sampled * sample.frequency / len(sample.occurrences)
        anywhere = np.maximum(sum(shard.inverted.frequencies(terms) for shard in shards), together)
        units = max(sum(map(len, shards)), 1)
        dice = 2 * together / (sample.frequency + anywhere + 1) * units / (units + _FEW_UNITS)
        # A unit is no evidence for itself.
        excess = np.maximum((sampled - 1) / len(sample.occurrences) - anywhere / units, 0)
        others = len(sample.occurrences) - 1
        absence = others / (others + _FEW_OTHERS) * np.exp(-_ABSENCE_DECAY * excess)
        return dict(zip(counts, np.column_stack([dice, excess, absence]).tolist(), strict=True))

    def _company_of(self, text: str, tokens: Sequence[Token], syntax: Syntax) -> Floats:
        by_character = np.zeros((len(text), 3))
        for stem, (start, end), _ in reader(self._language, syntax).words(text):
            by_character[start:end] = self._company.get(stem, 0.0)
        return np.array([by_character[token.start : token.end].max(axis=0) for token in tokens])

    def _links(self, source: Sequence[Token], target: Sequence[Token], hints: Floats) -> Floats:
        """Both are by target and source position. Hints stand in for what was never learnt."""
        statistics = self._statistics
        source_keys, target_keys = [key.lower() for key in keys_of(source)], keys_of(target)
        affinities = {stem: self._learnt(stem) for stem in map(stem_of, source_keys)}
        unknown = {stem for stem, learnt in affinities.items() if not learnt}
        for j, i in np.argwhere(hints).tolist():
            if (stem := stem_of(source_keys[i])) in unknown:
                affinities[stem][stem_of(target_keys[j])] = float(hints[j, i])
        novelties = novelty(source_keys, statistics.source), novelty(target_keys, statistics.target)
        return align_pair(source_keys, target_keys, affinities.__getitem__, novelties)

    def _learnt(self, source_stem: str) -> dict[str, float]:
        forward, reverse = self._statistics.stems.entry(source_stem)
        return {stem: (p * reverse[stem]) ** 0.6 for stem, p in forward.items()}


def best_run(gains: Floats) -> range:
    """The run with the greatest sum, or an empty one if none gains anything."""
    best, most, start, total = range(0), 0.0, 0, 0.0
    for at, gain in enumerate(gains.tolist()):
        if total <= 0:
            start, total = at, 0.0
        total += gain
        if total > most:
            best, most = range(start, at + 1), total
    return best
