"""Word alignment in both directions: the schedule around the loops in `hmm`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from enface.learn import hmm
from enface.learn.arrays import Floats, Ints
from enface.learn.corpus import LONGEST_SENTENCE, Side

# Up to so many pairs of words: the sweeps without the HMM, and with it. More text needs fewer.
_SCHEDULES = ((5e6, 10, 3), (5e7, 3, 3), (float("inf"), 2, 2))
_CELLS_A_BATCH = 1_000_000
_COGNATE_LETTERS = 4
_SURE = 0.45
# Below 1, so that a language's usual word order does not overrule the lexicon.
_JUMP_TEMPER = 0.7


@dataclass(frozen=True)
class Links:
    """Positions in the two sides' `ids`, in target order, with the mean of both posteriors."""

    source: Ints
    target: Ints
    strength: Floats

    def sure(self) -> "Links":
        kept = self.strength > _SURE
        return Links(self.source[kept], self.target[kept], self.strength[kept])


class _PairCounts:
    """A hash table from pairs of words to their last and their next count."""

    def __init__(self) -> None:
        self.keys, self.counts = self._allocate(1024)
        self.used = 0

    @staticmethod
    def _allocate(size: int) -> tuple[Ints, Floats]:
        slots = np.zeros((size, 2), np.int64)  # a key and its counts share a cache line
        return slots[:, 0], slots.view(np.float32)[:, 2:]

    def make_room(self, more: int) -> None:
        size = len(self.keys)
        while self.used + more > 0.75 * size:
            size *= 2
        if size > len(self.keys):
            keys, counts = self._allocate(size)
            hmm.rehash(self.keys, self.counts, keys, counts)
            self.keys, self.counts = keys, counts


def _direction(side: Side, spellings: dict[str, int]) -> hmm.Direction:
    keys, counts = side.vocabulary.keys, side.vocabulary.counts
    starts = [spellings.setdefault(key[:_COGNATE_LETTERS], len(spellings)) for key in keys]
    jumps = 1 / (1 + np.abs(np.arange(-hmm.LONGEST_JUMP, hmm.LONGEST_JUMP + 1) - 1))
    return hmm.Direction(
        side.ids,
        side.offsets,
        np.array(starts, np.int32),
        totals=np.zeros(len(keys)),
        unlinked=np.full(len(keys), 1e-4),
        jumps=jumps,
        new_unlinked=np.zeros(len(counts)),
        new_jumps=np.zeros(len(jumps)),
    )


def _maximise(side: hmm.Direction, words: Ints, counts: Floats) -> None:
    side.totals[:] = np.bincount(words, counts, len(side.totals))
    side.unlinked[:] = (side.new_unlinked + 1e-3) / (side.new_unlinked.sum() + 100)
    if side.new_jumps.any():
        side.jumps[:] = (side.new_jumps + 50 * side.jumps / side.jumps.sum()) ** _JUMP_TEMPER
    side.new_unlinked[:] = side.new_jumps[:] = 0


def align_words(source: Side, target: Side, report: Callable[[float], None]) -> Links:
    """Sentences that are empty or longer than `LONGEST_SENTENCE` get no links."""
    spellings: dict[str, int] = {}
    sides = _direction(source, spellings), _direction(target, spellings)
    lengths = np.diff(source.offsets), np.diff(target.offsets)
    cells = lengths[0] * lengths[1]
    usable = np.flatnonzero((cells > 0) & (np.maximum(*lengths) <= LONGEST_SENTENCE))
    cuts = np.flatnonzero(np.diff(np.cumsum(cells[usable]) // _CELLS_A_BATCH)) + 1
    batches = np.split(usable, cuts)
    table = _PairCounts()
    _, plain, with_hmm = next(row for row in _SCHEDULES if cells[usable].sum() <= row[0])
    schedule = [False] * plain + [True] * with_hmm
    links, strengths = [], []
    for step, use_hmm in enumerate(schedule):
        for done, batch in enumerate(batches):
            report((step + done / len(batches)) / len(schedule))
            size = int(cells[batch].sum())
            if step == 0:
                table.make_room(size)
            room = size if step == len(schedule) - 1 else 0
            places, strength = np.empty((room, 2), np.int32), np.empty(room, np.float32)
            added, written = hmm.sweep(
                *sides, batch, table.keys, table.counts, use_hmm, places, strength
            )
            table.used += added
            links.append(places[:written].copy())
            strengths.append(strength[:written].copy())
        table.counts[:, 0], table.counts[:, 1] = table.counts[:, 1], 0
        filled = table.keys != 0
        keys, counts = table.keys[filled], table.counts[filled, 0]
        _maximise(sides[0], (keys >> 32) - 1, counts)
        _maximise(sides[1], keys & 0xFFFFFFFF, counts)
    found = np.concatenate(links)
    return Links(found[:, 0].copy(), found[:, 1].copy(), np.concatenate(strengths))
