"""The word-aligned corpus, from which the translations of a phrase are read when they are wanted.

This is a phrase table with no limit on length and no pruning (Callison-Burch, Bannard and
Schroeder 2005), and every entry still knows the sentences that it came from.
"""

from typing import NamedTuple

import numpy as np

from enface.learn.arrays import HASH_MULTIPLIER, Arrays, Ints, Table
from enface.learn.corpus import Side
from enface.learn.suffixes import SuffixArray, sort_suffixes
from enface.learn.vocabulary import Vocabulary

Keys = tuple[str, ...]

UNLINKED = 255  # no aligned sentence is that long
_LONGEST_TARGET = 10
_MOST_RENDERINGS = 24
# The unlinked words that a translation may take in, before and after its linked ones.
_MARGINS = ((0, 0), (1, 0), (2, 0), (0, 1), (1, 1))
_MIXERS = np.array([pow(HASH_MULTIPLIER, n + 1, 2**64) for n in range(_LONGEST_TARGET)], np.uint64)


class Rendering(NamedTuple):
    """One translation of a phrase, and where the sample has it."""

    keys: Keys
    places: Ints  # in the target text
    source_places: Ints
    tight: int  # how many of them begin and end with a linked word, on both sides


class Sample(NamedTuple):
    occurrences: int  # of the source phrase, in the whole corpus
    size: int  # those that were looked at
    unlinked: int  # those of them in which no word has a translation
    renderings: list[Rendering]  # the commonest first


def index_side(side: Side, own: Ints, other_side: Side, other: Ints) -> Arrays:
    """`own` and `other` are the two ends of each link."""
    within = other - other_side.offsets[other_side.offsets.searchsorted(other, "right") - 1]
    first, last = np.full(len(side.ids), UNLINKED, np.uint8), np.zeros(len(side.ids), np.uint8)
    np.minimum.at(first, own, within.astype(np.uint8))
    np.maximum.at(last, own, within.astype(np.uint8))
    return {
        "text": side.ids,
        "sentences": side.offsets.astype(np.int32),
        "suffixes": sort_suffixes(side.ids),
        "reach": np.stack([first, last], axis=1),
    }


class Bitext:
    def __init__(self, source: tuple[Vocabulary, Table], target: tuple[Vocabulary, Table]) -> None:
        self.source, self.target = SuffixArray(*source), SuffixArray(*target)
        # For each token, the first and the last place in the other sentence that it is linked to.
        self._source_reach, self._target_reach = source[1]["reach"], target[1]["reach"]

    def sample(self, phrase: Keys, most: int) -> Sample:
        """Looks at no more than `most` occurrences, evenly spread."""
        found = self.source.find(phrase)
        if not found:
            return Sample(0, 0, 0, [])
        places = self.source.order[found.start : found.stop : -(-len(found) // most)]
        reach = self._source_reach[places[:, None] + np.arange(len(phrase))]
        unlinked = int((reach[:, :, 0] == UNLINKED).all(axis=1).sum())
        sources, starts, lengths, tight = self.translated(places, len(phrase))
        columns = np.arange(_LONGEST_TARGET)
        words = self.target.ids.take(starts[:, None] + columns, mode="clip") + 1
        hashes = (words * (columns < lengths[:, None])).astype(np.uint64) @ _MIXERS
        _, groups, counts = np.unique(hashes, return_inverse=True, return_counts=True)
        tights = np.bincount(groups, tight)
        renderings = []
        for group in np.argsort(-counts - tights, kind="stable")[:_MOST_RENDERINGS].tolist():
            rows = np.flatnonzero(groups == group)
            start = int(starts[rows[0]])
            keys = self.target.keys(start, start + int(lengths[rows[0]]))
            renderings.append(Rendering(keys, starts[rows], sources[rows], int(tights[group])))
        return Sample(len(found), len(places), unlinked, renderings)

    def translated(self, places: Ints, length: int) -> tuple[Ints, Ints, Ints, Ints]:
        """The stretches of target text that agree with the links of the phrases at these places:
        each one's source place, its start and length, and whether it is tight."""
        sentences = self.source.sentences_of(places)
        reach = self._source_reach[places[:, None] + np.arange(length)].astype(np.int32)
        low, high = reach[:, :, 0].min(axis=1), reach[:, :, 1].max(axis=1)
        begins, ends = self.target.offsets[sentences], self.target.offsets[sentences + 1]
        starts, lengths = begins + low, high - low + 1
        columns = np.arange(-2, _LONGEST_TARGET)
        window = starts[:, None] + columns
        back = self._target_reach.take(window, axis=0, mode="clip")
        own = (places - self.source.offsets[sentences])[:, None]
        strays = (back[:, :, 0] < own) | (back[:, :, 1] >= own + length)
        usable = (lengths > 0) & (lengths <= _LONGEST_TARGET - 2)
        usable &= ~(strays & (columns >= 0) & (columns < lengths[:, None])).any(axis=1)
        usable &= places + length <= self.source.offsets[sentences + 1]
        free = (back[:, :, 0] == UNLINKED) & (window >= begins[:, None]) & (window < ends[:, None])
        free_after = free[np.arange(len(places)), np.clip(lengths + 2, 0, len(columns) - 1)]
        tight = (reach[:, 0, 0] != UNLINKED) & (reach[:, -1, 0] != UNLINKED)
        parts = []
        for before, after in _MARGINS:
            rows = usable & free[:, 2 - before : 2].all(axis=1) & (free_after | (not after))
            exact = tight[rows] & (before + after == 0)
            parts.append(
                (places[rows], starts[rows] - before, lengths[rows] + before + after, exact)
            )
        sources, starts, lengths, tight = map(np.concatenate, zip(*parts, strict=True))
        return sources, starts, lengths, tight
