"""The tutorial's five measures, and the search for the best row by each. It loads the compiler.

Every measure is a function of what two rows share and of their sizes, where a row's size is what
it shares with itself. With β for the weighted overlap of their bags, which the inverted file gives:

    vector space              shares the dot product, which the inverted file gives too
    token intersection        shares β
    edit distance, similarity share the heaviest common subsequence: at most β
    sequential correspondence shares at most LONGEST_RUN × β, and at most the smaller size

A measure rises with what is shared, so these give each row a ceiling. Rows are compared from the
highest ceiling down, and the search halts at the first that is not above the best value so far.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from enface.evaluate.retrieval.segments import Rows
from enface.learn.arrays import Floats, Ints
from enface.learn.compiler import njit
from enface.memory.inverted_file import InvertedFile, keys_of, terms_of

LONGEST_RUN = 3  # the tutorial's Max: a match counts for its place in a run, up to this
_SLACK = 1e-9  # sums of weights depend on their order
_FIRST_BATCH = 32


@dataclass(frozen=True)
class Measure:
    name: str
    threshold: float  # of utility; for the distance, as a share of the query's weighted length
    form: Literal["cosine", "dice", "distance"]
    longest_run: int = 0  # 0 for a bag of segments

    def value(self, shared: Floats, size: float, sizes: Floats) -> Floats:
        """Higher is better, so a distance is negative."""
        if self.form == "distance":
            return 2 * shared - size - sizes
        scale = np.sqrt(size * sizes) if self.form == "cosine" else (size + sizes) / 2
        values: Floats = shared / np.maximum(scale, _SLACK)
        return values

    def least(self, size: float) -> float:
        """The lowest value that is of use to a query of this size."""
        return (-self.threshold * size if self.form == "distance" else self.threshold) - _SLACK

    def size_bounds(self, size: float, least: float) -> tuple[float, float]:
        """No row of another size reaches `least`. Repeats leave a cosine as it is."""
        if self.form == "distance":
            return size + least, size - least
        if self.form == "cosine" or least <= 0:
            return 0.0, np.inf
        return size * least / (2 - least), size * (2 - least) / least

    def sizes(self, rows: Rows, weights: Floats) -> Floats:
        if self.form == "cosine":
            owners, terms, counts = rows.counts()
            return np.bincount(owners, weights[terms] * counts**2, len(rows)).astype(np.float64)
        owners = rows.owners()
        places = np.arange(len(rows.terms)) - rows.starts[owners]
        runs = np.minimum(places + 1, max(self.longest_run, 1))
        return np.bincount(owners, weights[rows.terms] * runs, len(rows)).astype(np.float64)


VECTOR_SPACE = Measure("vector space", 0.5, "cosine")
TOKEN_INTERSECTION = Measure("token intersection", 0.4, "dice")
EDIT_DISTANCE = Measure("edit distance", 1.0, "distance", 1)
EDIT_SIMILARITY = Measure("edit similarity", 0.4, "dice", 1)
CORRESPONDENCE = Measure("sequential correspondence", 0.2, "dice", LONGEST_RUN)
MEASURES = (VECTOR_SPACE, TOKEN_INTERSECTION, EDIT_DISTANCE, EDIT_SIMILARITY, CORRESPONDENCE)


class Found(NamedTuple):
    row: int
    value: float


class MeasuredRows:
    """An inverted file of the rows in order of size, so that a bound on size is a slice."""

    def __init__(self, rows: Rows, weights: Floats, measure: Measure) -> None:
        self._weights, self._measure = weights, measure
        sizes = measure.sizes(rows, weights)
        self._order = np.argsort(sizes, kind="stable")
        self._places = np.argsort(self._order)
        self._sizes, self._rows = sizes[self._order], rows.take(self._order)
        self._inverted = InvertedFile.of(self._rows.terms, self._rows.sizes)

    def best(self, query: Ints) -> Found | None:
        return next(iter(self.nearest(query, 1)), None)

    def nearest(self, query: Ints, most: int, weights: Floats | None = None) -> list[Found]:
        """Of the rows that share anything with the query and meet the threshold; the best first.

        `weights` extends the rows' own, for a query with terms that no row has.
        """
        weights = self._weights if weights is None else weights
        size = self._size(query, weights)
        least = self._measure.least(size)
        shortest, longest = self._measure.size_bounds(size, least)
        start, end = self._sizes.searchsorted([shortest - _SLACK, longest + _SLACK]).tolist()
        overlap = self._overlap(query, weights, start, end)
        rows = np.flatnonzero(overlap > 0)
        shared, rows = overlap[rows], rows + start
        if ordered := self._measure.longest_run:
            shared = np.minimum(shared * ordered, np.minimum(self._sizes[rows], size))
        ceilings = self._measure.value(shared, size, self._sizes[rows])
        found: list[Found] = []
        batch = max(_FIRST_BATCH, most)
        while len(hopeful := np.flatnonzero(ceilings >= least)):
            rows, ceilings = rows[hopeful], ceilings[hopeful]
            top = np.argpartition(ceilings, max(len(rows) - batch, 0))[-batch:]
            top.sort()
            values = self._in_order(query, weights, size, rows[top]) if ordered else ceilings[top]
            for at in np.argsort(-values, kind="stable")[:most]:
                if values[at] >= least:
                    found.append(Found(int(self._order[rows[top[at]]]), float(values[at])))
            found = sorted(found, key=lambda one: -one.value)[:most]
            if len(found) == most:
                least = found[-1].value + _SLACK
            ceilings[top], batch = -np.inf, 4 * batch
        return found

    def value(self, query: Ints, row: int) -> float:
        """By a measure that heeds order."""
        size = self._size(query, self._weights)
        return float(self._in_order(query, self._weights, size, self._places[[row]])[0])

    def _size(self, query: Ints, weights: Floats) -> float:
        return float(self._measure.sizes(Rows(query, np.array([len(query)])), weights)[0])

    def _overlap(self, query: Ints, weights: Floats, start: int, end: int) -> Floats:
        query = query[weights[query] > 0]
        if self._measure.form == "cosine":
            terms, counts = np.unique(query, return_counts=True)
            keys = self._inverted.every_key(terms)
            gains = (weights[terms] * counts)[terms.searchsorted(terms_of(keys))]
        else:
            keys = np.array(keys_of(query.tolist()), np.int64)
            gains = weights[terms_of(keys)]
        return self._inverted.weighted_overlap(keys, gains, start, end)

    def _in_order(self, query: Ints, weights: Floats, size: float, rows: Ints) -> Floats:
        starts = self._rows.starts[rows]
        ends = starts + self._rows.sizes[rows]
        run = self._measure.longest_run
        shared = _correspondences(query, self._rows.terms, starts, ends, weights, run)
        return self._measure.value(shared, size, self._sizes[rows])


@njit(cache=True)
def _correspondences(
    query: Ints, terms: Ints, starts: Ints, ends: Ints, weights: Floats, longest_run: int
) -> Floats:
    """The tutorial's S_w for each row. With runs of 1 it is the heaviest common subsequence."""
    asked = np.zeros(len(weights), np.bool_)
    asked[query] = True
    shared = np.zeros(len(starts))
    sums, runs = np.zeros(len(query) + 1), np.zeros(len(query) + 1, np.int64)
    for row in range(len(starts)):
        sums[:] = 0.0
        continues = False
        for term in terms[starts[row] : ends[row]]:
            if asked[term]:
                diagonal, run_before, left = 0.0, 0, 0.0
                for at in range(1, len(query) + 1):
                    above, run = sums[at], 0
                    left = max(left, above)
                    if query[at - 1] == term:
                        run = min(run_before + 1, longest_run)
                        left = max(left, diagonal + run * weights[term])
                    diagonal, run_before = above, runs[at] if continues else 0
                    sums[at], runs[at] = left, run
            continues = asked[term]
        shared[row] = sums[-1]
    return shared
