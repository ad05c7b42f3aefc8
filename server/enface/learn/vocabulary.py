"""The keys of one language, in an order that makes prefix search a bisection."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from enface.languages.casing import fold
from enface.learn.arrays import Ints


class Vocabulary:
    """`keys` are sorted by their folded spelling, so all with one prefix have adjacent ids."""

    def __init__(self, keys: Sequence[str], counts: Ints) -> None:
        self.keys = keys
        self.counts = counts
        self.ids = {key: index for index, key in enumerate(keys)}
        self.total = int(counts.sum())

    def count(self, key: str) -> int:
        index = self.ids.get(key)
        return 0 if index is None else int(self.counts[index])

    def starting_with(self, prefix: str) -> range:
        """The ids of the keys that begin so, whatever their case and accents."""
        folded = fold(prefix)
        first = bisect_left(self.keys, folded, key=fold)
        return range(first, bisect_left(self.keys, folded + "\U0010ffff", lo=first, key=fold))

    def commonest(self, ids: range, most: int) -> list[str]:
        counts = self.counts[ids.start : ids.stop]
        best = (
            np.argpartition(-counts, most)[:most].tolist() if len(ids) > most else range(len(ids))
        )
        return [self.keys[ids.start + index] for index in best]
