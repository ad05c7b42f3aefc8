"""Array types, and the one layout that all the trained tables share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Arrays = Mapping[str, NDArray[Any]]

HASH_MULTIPLIER = 0x9E3779B97F4A7C15
HASH_BITS = 40


def hash_ids(ids: Iterable[int]) -> int:
    """A key for a run of word ids. Phrase extraction computes the same in compiled code."""
    value = 0
    for word_id in ids:
        value = ((value ^ value >> 29) + word_id + 1) * HASH_MULTIPLIER % 2**64
    return value >> (64 - HASH_BITS)


@dataclass(frozen=True)
class Table:
    """Rows grouped by an integer key, the best row of each key first."""

    arrays: Arrays  # "keys" in order, "offsets" of their rows, and the columns

    @classmethod
    def of(cls, keys: Ints, rank: Floats | Ints, most: int, **columns: NDArray[Any]) -> "Table":
        """Keeps for each key the `most` rows of highest `rank`."""
        order = np.lexsort((-rank, keys))
        _, starts, sizes = np.unique(keys[order], return_index=True, return_counts=True)
        kept = order[np.arange(len(order)) - np.repeat(starts, sizes) < most]
        offsets = np.concatenate(([0], np.cumsum(np.minimum(sizes, most))))
        arrays = {name: column[kept] for name, column in columns.items()}
        arrays.update(keys=keys[order[starts]].astype(np.int64), offsets=offsets.astype(np.uint32))
        return cls(arrays)

    def rows(self, key: int) -> slice:
        keys, offsets = self.arrays["keys"], self.arrays["offsets"]
        at = int(keys.searchsorted(key))
        if at == len(keys) or keys[at] != key:
            return slice(0, 0)
        return slice(int(offsets[at]), int(offsets[at + 1]))

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self.arrays[column]
