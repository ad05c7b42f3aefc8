"""One side of the corpus with its suffix array, in which any phrase is found by bisection."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from enface.learn.arrays import Ints, Table
from enface.learn.vocabulary import Vocabulary

LONGEST_PHRASE = 8  # suffixes are sorted by so many keys


def sort_suffixes(ids: Ints) -> Ints:
    """By prefix doubling. A suffix comes before the longer ones that it begins."""
    ranks, depth = ids.astype(np.int64) + 1, 1
    while True:
        pairs = ranks << 31
        pairs[:-depth] |= ranks[depth:]
        order = np.argsort(pairs)
        depth *= 2
        if depth >= LONGEST_PHRASE:
            return order.astype(np.int32)
        pairs = pairs[order]
        ranks[order] = np.cumsum(np.diff(pairs, prepend=-1) != 0)


class SuffixArray:
    def __init__(self, vocabulary: Vocabulary, table: Table) -> None:
        self.vocabulary = vocabulary
        self.ids, self.offsets, self.order = table["text"], table["sentences"], table["suffixes"]
        # Reading one number from a view is several times faster than from an array.
        self._ids, self._order = self.ids.data, self.order.data
        self.find = lru_cache(maxsize=1 << 13)(self._find)

    @cached_property
    def _firsts(self) -> Ints:
        return np.concatenate(([0], np.cumsum(self.vocabulary.counts)))

    def count(self, keys: Sequence[str]) -> int:
        """A phrase that runs from one sentence into the next counts too."""
        return len(self.find(tuple(keys)))

    def _find(self, keys: tuple[str, ...]) -> range:
        """The part of `order` that holds the places of the phrase."""
        word = self.vocabulary.ids.get(keys[-1]) if 0 < len(keys) <= LONGEST_PHRASE else None
        if word is None:
            return range(0)
        if len(keys) == 1:
            return range(int(self._firsts[word]), int(self._firsts[word + 1]))
        ids, depth, within = self._ids, len(keys) - 1, self.find(keys[:-1])

        def word_after(place: int) -> int:
            return ids[place + depth] if place + depth < len(ids) else -1

        first = bisect_left(self._order, word, within.start, within.stop, key=word_after)
        return range(first, bisect_right(self._order, word, first, within.stop, key=word_after))

    def keys(self, start: int, end: int) -> tuple[str, ...]:
        return tuple(self.vocabulary.keys[word] for word in self._ids[start:end])

    def sentences_of(self, places: Ints) -> Ints:
        return self.offsets.searchsorted(places.astype(self.offsets.dtype), "right") - 1

    def around(self, starts: Ints, length: int, left: int, right: int) -> Ints:
        """For each place of a phrase, the ids before and after it; -1 outside its sentence."""
        places = starts[:, None] + np.array([*range(-left, 0), *range(length, length + right)], int)
        sentences = self.sentences_of(starts)[:, None]
        inside = (places >= self.offsets[sentences]) & (places < self.offsets[sentences + 1])
        return np.where(inside, self.ids.take(places, mode="clip"), -1)
