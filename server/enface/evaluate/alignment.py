"""The aligner of Shemtov (1993), which goes by lengths alone. It is kept for comparison."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import erfc, log, sqrt

import numpy as np
from numpy.typing import NDArray

from enface.align.table import LengthAligner
from enface.errors import EnfaceError

MOST_CELLS = 150_000_000  # the search visits every pair of segments, and keeps a byte for each
# The paper gives no costs; these were chosen on Text+Berg.
_HYPOTHESES = {(1, 1): 0.0, (1, 2): 1.5, (2, 1): 1.5, (2, 2): 3.0, (1, 0): 2.0, (0, 1): 2.0}
_CONTEXT_WEIGHT = 0.1
_WORST_NEIGHBOUR = 3.0
_WINDOW = 4
# Gale and Church (1993): how often each shape occurs, and the variance for each character.
_SHAPES = {
    (1, 1): 0.89,
    (1, 2): 0.089,
    (2, 1): 0.089,
    (2, 2): 0.011,
    (1, 0): 0.0099,
    (0, 1): 0.0099,
}
_VARIANCE = 6.8
_DEVIATIONS = np.linspace(0, 30, 601)
_SURPRISES = np.array([-log(erfc(deviation / sqrt(2))) for deviation in _DEVIATIONS])

Floats = NDArray[np.float64]
Shape = tuple[int, int]
Pairing = tuple[range, range]


def length_score(one: float | Floats, other: float | Floats) -> Floats:
    """Lower is better. Longer segments may differ by more."""
    scores: Floats = np.abs(one - other) / np.sqrt(np.maximum(one + other, 1))
    return scores


def align_in_context(source: Sequence[float], target: Sequence[float]) -> list[Pairing]:
    """Each pair, merge or insertion is scored with the two pairs before it and the two after."""
    lengths, width = np.array(target, float), len(target) + 1
    old, new = _sums(source), _sums(target)

    @lru_cache(maxsize=12)
    def pairs(row: int) -> Floats:
        """Of one source segment with each target segment, and with five beyond each end."""
        scores = np.full(width + 9, _WORST_NEIGHBOUR / 2)
        if 0 <= row < len(source):
            scores[5:-5] = np.minimum(length_score(source[row], lengths), _WORST_NEIGHBOUR)
        return scores

    def context(row: int, shift: int, sources: int, targets: int) -> Floats:
        places = [(-2, -2), (-1, -1), (sources, targets), (sources + 1, targets + 1)]
        scores = [pairs(row + i)[5 + shift + j :][:width] for i, j in places]
        return scores[0] + scores[1] + scores[2] + scores[3]

    def cost(row: int, shape: Shape) -> Floats:
        sources, targets = shape
        around, own = context(row, 0, *shape), np.zeros(width - targets)
        if sources and targets:
            own = length_score(old[row + sources] - old[row], new[targets:] - new[:-targets])
        else:
            # It may be the first or the second of two insertions. A longer run has its ends right,
            # and between them any pairing would score worse.
            for back in (0, 1):
                twice = context(row - back * sources, -back * targets, 2 * sources, 2 * targets)
                around = np.minimum(around, twice)
        return _HYPOTHESES[shape] + own + _CONTEXT_WEIGHT * around[: width - targets]

    return without_compensation(_cheapest(len(source), len(target), list(_HYPOTHESES), cost))


def without_compensation(pairings: Sequence[Pairing]) -> list[Pairing]:
    """Undoes the pairs between an insertion and one in the other text that follows closely."""
    insertions = [number for number, pairing in enumerate(pairings) if not all(pairing)]
    undone = {
        number
        for first, second in pairwise(insertions)
        if second - first <= _WINDOW and bool(pairings[first][0]) != bool(pairings[second][0])
        for number in range(first + 1, second)
    }
    result = []
    for number, (old, new) in enumerate(pairings):
        if number in undone:
            result += [(range(n, n + 1), new[:0]) for n in old]
            result += [(range(old.stop, old.stop), range(n, n + 1)) for n in new]
        else:
            result.append((old, new))
    return result


def gale_church(source: Sequence[float], target: Sequence[float]) -> list[Pairing]:
    old, new = _sums(source), _sums(target)

    def cost(row: int, shape: Shape) -> Floats:
        one = old[row + shape[0]] - old[row]
        other = new[shape[1] :] - new[: len(new) - shape[1]]
        deviations = length_score(one, other) / sqrt(_VARIANCE / 2)
        surprises: Floats = np.interp(deviations, _DEVIATIONS, _SURPRISES)
        return surprises - log(_SHAPES[shape])

    return _cheapest(len(source), len(target), list(_SHAPES), cost)


def align_paragraphs(
    source: Sequence[Sequence[float]], target: Sequence[Sequence[float]]
) -> list[Pairing]:
    """From the lengths of each paragraph's sentences to pairings of sentences, counted through."""
    old, new = ([0, *accumulate(map(len, side))] for side in (source, target))
    pairings = []
    for left, right in align_in_context(list(map(sum, source)), list(map(sum, target))):
        lengths = [n for p in left for n in source[p]], [n for p in right for n in target[p]]
        i, j = old[left.start], new[right.start]
        pairings += [
            (range(i + a.start, i + a.stop), range(j + b.start, j + b.stop))
            for a, b in gale_church(*lengths)
        ]
    return pairings


SHEMTOV = LengthAligner(align_in_context, align_paragraphs)


def _sums(lengths: Sequence[float]) -> Floats:
    return np.array([0.0, *accumulate(lengths)])


def _cheapest(
    rows: int, columns: int, shapes: list[Shape], cost: Callable[[int, Shape], Floats]
) -> list[Pairing]:
    """`cost` is that of a shape which begins in a row, for each column where it fits."""
    if rows * columns > MOST_CELLS:
        raise EnfaceError(
            f"The baseline cannot align {rows:,} segments with {columns:,}: "
            f"its limit is {MOST_CELLS:,} pairs. Leave out --baseline, or split the files."
        )
    choices = np.zeros((rows + 1, columns + 1), np.int8)
    above: list[Floats] = []
    for row in range(rows + 1):
        totals = np.full(columns + 1, np.inf)
        totals[0] = np.inf if row else 0.0
        for number, (sources, targets) in enumerate(shapes):
            if 0 < sources <= row and targets <= columns:
                offers = above[-sources][: columns + 1 - targets] + cost(
                    row - sources, shapes[number]
                )
                choices[row, targets:][offers < totals[targets:]] = number
                totals[targets:] = np.minimum(totals[targets:], offers)
        # Insertions in the target run along the row.
        along = np.concatenate([[0.0], np.cumsum(cost(row, (0, 1)))])
        reached = np.minimum.accumulate(totals - along) + along
        choices[row, reached < totals - 1e-6] = shapes.index((0, 1))
        above = [*above[-1:], reached]
    pairings = []
    while rows or columns:
        sources, targets = shapes[choices[rows, columns]]
        pairings.append((range(rows - sources, rows), range(columns - targets, columns)))
        rows, columns = rows - sources, columns - targets
    return pairings[::-1]
