"""Finds the units of highest score, and compares as few as it safely can.

For a query of n stems and a unit of m, each of these is at least the next, and dearer to know:

    2 min(n, m) / (n + m)    bounds the length, and so the slice of a shard that is read
    2 shared / (n + m)       from the inverted file, for the whole slice at once
    2 in order / (n + m)     less the penalties: the unit's ceiling, from the shard's own terms
    the score                from the unit's text

A unit is dropped as soon as one of them is below the worst score that would still be returned.
"""

import heapq
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cdist

from enface.learn.arrays import Floats, Ints
from enface.memory.inverted_file import keys_of
from enface.memory.scoring import BEST_INEXACT, DECIMALS, PENALTIES, Scorer
from enface.memory.shard import END, TERMS, Shard, signature, terms_for
from enface.memory.store import Unit

Fetch = Callable[[Sequence[int]], Sequence[Unit]]  # leaves out the units that are gone

# Units are taken in bands of overlap, so that good ones raise the bar before the many are read.
_BANDS = (0.7, 0.5, 0.42, 0.35, 0.28, 0.2, 0.0)
_ROUNDING = 10.0**-DECIMALS
_LARGEST_BATCH = 500
_PENALTIES = np.array(PENALTIES)


class Scored(NamedTuple):
    unit: Unit
    score: float


def best_matches(
    scorer: Scorer,
    shards: Sequence[Shard],
    fetch: Fetch,
    identical: Sequence[Unit],
    limit: int,
    threshold: float,
) -> list[Scored]:
    """Best first, and newest first among equals. A unit that scores 0 is no match."""
    best = _Best(limit, threshold)
    for unit in identical:
        best.offer(unit, 1.0)
    if not scorer.wording.stems or best.bar > BEST_INEXACT:
        return best.ranking()
    query = _Query(scorer)
    searches = [_ShardSearch(shard, query, best.bar) for shard in shards]
    for band in _BANDS:
        level = max(band, best.bar)
        found = [hits for search in searches if (hits := search.down_to(level)) is not None]
        if found:
            ids, ceilings = (np.concatenate(column) for column in zip(*found, strict=True))
            _compare(scorer, ids, ceilings, fetch, best)
        if level <= best.bar:
            break
    return best.ranking()


class _Best:
    def __init__(self, limit: int, threshold: float) -> None:
        self.limit, self._threshold = limit, max(threshold, _ROUNDING)
        self._heap: list[tuple[float, int, Unit]] = []
        self._offered: set[int] = set()

    @property
    def bar(self) -> float:
        """No lower score will be returned."""
        return self._heap[0][0] if len(self._heap) == self.limit else self._threshold

    def would_take(self, score: float, unit_id: int) -> bool:
        if len(self._heap) < self.limit:
            return score >= self._threshold
        return (score, unit_id) > self._heap[0][:2]

    def offer(self, unit: Unit, score: float) -> None:
        if unit.id not in self._offered and self.would_take(score, unit.id):
            self._offered.add(unit.id)
            push = heapq.heappush if len(self._heap) < self.limit else heapq.heappushpop
            push(self._heap, (score, unit.id, unit))

    def ranking(self) -> list[Scored]:
        return [Scored(unit, score) for score, _, unit in sorted(self._heap, reverse=True)]


def _compare(scorer: Scorer, ids: Ints, ceilings: Floats, fetch: Fetch, best: _Best) -> None:
    """Scores units from the highest ceiling down, and halts at the first that cannot place."""
    hopeful = ceilings >= best.bar
    ids, ceilings = ids[hopeful], ceilings[hopeful]
    order = np.lexsort((ids, ceilings))[::-1]
    done, size = 0, min(best.limit + 1, _LARGEST_BATCH)
    while done < len(order):
        batch = order[done : done + size]
        ceiling_of = dict(zip(ids[batch].tolist(), ceilings[batch].tolist(), strict=True))
        if not (wanted := [i for i, ceiling in ceiling_of.items() if best.would_take(ceiling, i)]):
            return
        for unit in fetch(wanted):
            if not best.would_take(ceiling_of[unit.id], unit.id):
                return
            best.offer(unit, scorer(unit.source, syntax=unit.syntax))
        done, size = done + size, min(2 * size, _LARGEST_BATCH)


class _Query:
    def __init__(self, scorer: Scorer) -> None:
        terms = terms_for(scorer.wording.stems)
        self.length, self.keys = len(terms), keys_of(terms)
        self.signature = np.array(signature(scorer.wording), np.uint16)
        # Terms are compared as bytes: 0 ends a row, and 1 is any term that the query lacks.
        self._bytes = np.ones(TERMS, np.uint8)
        self._bytes[END] = 0
        self._bytes[terms] = np.arange(len(terms)) % 254 + 2
        self._spelt = self._bytes[terms].tobytes()

    def in_order(self, terms: Ints) -> Ints:
        """For each row of terms, the longest subsequence that it shares with the query."""
        spelt = self._bytes.take(terms)
        rows = spelt.compress(spelt != 1).tobytes().split(b"\0")[:-1]
        shared: Ints = cdist([self._spelt], rows, scorer=LCSseq.similarity, dtype=np.int32)[0]
        return shared


class _ShardSearch:
    def __init__(self, shard: Shard, query: _Query, bar: float) -> None:
        self._shard, self._query = shard, query
        bar = max(bar - _ROUNDING, _ROUNDING / 2)
        shortest, longest = query.length * bar / (2 - bar), query.length * (2 - bar) / bar
        first = int(shard.classes.searchsorted(shortest))
        last = int(shard.classes.searchsorted(longest, "right"))
        starts = shard.class_starts[first : last + 1]
        self._start = int(starts[0])
        self._starts, self._sizes = starts - self._start, np.diff(starts)
        self._half_sums = (shard.classes[first:last] + query.length) / 2
        self._shared = shard.inverted.overlap(query.keys, self._start, int(starts[-1]))
        self._most_shared = np.maximum.reduceat(self._shared, self._starts[:-1])

    def down_to(self, level: float) -> tuple[Ints, Floats] | None:
        """The ids and ceilings of the units that share this much, and were not given before."""
        needed = np.maximum(np.ceil(self._half_sums * (level - _ROUNDING)), 1)
        reached = np.flatnonzero(self._most_shared >= needed)
        if not len(reached):
            return None
        classes = slice(reached[0], reached[-1] + 1)
        start = self._starts[classes.start]
        shared = self._shared[start : self._starts[classes.stop]]
        needed = np.minimum(needed[classes], self._query.length + 1).astype(shared.dtype)
        rows = np.flatnonzero(shared >= np.repeat(needed, self._sizes[classes]))
        if not len(rows):
            return None
        shared[rows] = 0
        rows += self._start + start
        return self._shard.ids[rows], self._ceilings(rows)

    def _ceilings(self, rows: Ints) -> Floats:
        shard, query = self._shard, self._query
        similarity = 2 * query.in_order(shard.terms(rows)) / (shard.lengths[rows] + query.length)
        penalties = (shard.signatures.take(rows, axis=0) != query.signature) @ _PENALTIES
        # The nudge settles a tie in rounding upwards, whichever way the score's own went.
        ceilings = np.round(np.minimum(similarity, 1) * (1 - penalties) + 1e-12, DECIMALS)
        capped: Floats = np.minimum(ceilings, BEST_INEXACT)
        return capped
