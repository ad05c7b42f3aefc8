"""An inverted file over rows of terms, which counts what every row shares with a query."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from enface.learn.arrays import Arrays, Floats, Ints

# A posting is sorted as one integer: its term, which occurrence in its row it is, and the row.
_ROW_BITS = 24
_OCCURRENCE_BITS = 16
_LAST_OCCURRENCE = (1 << _OCCURRENCE_BITS) - 1
MOST_ROWS = 1 << _ROW_BITS
# A key in more than this share of the rows is kept as a bitmap, which is much faster to add up.
_DENSE = 1 / 128

_Bitmap = NDArray[np.uint8]


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """The indices of several slices, one after another."""
    ends = np.cumsum(sizes, dtype=np.int64)
    indices: Ints = np.repeat(starts - (ends - sizes), sizes)
    indices += np.arange(len(indices))
    return indices


def keys_of(terms: Iterable[int]) -> list[int]:
    """The second `the` of a row has a key of its own, so shared keys are the bags' intersection."""
    return [
        term << _OCCURRENCE_BITS | occurrence
        for term, count in Counter(terms).items()
        for occurrence in range(min(count, _LAST_OCCURRENCE))
    ]


def terms_of(keys: Ints) -> Ints:
    return keys >> _OCCURRENCE_BITS


class InvertedFile:
    def __init__(self, arrays: Arrays, rows: int) -> None:
        self.arrays, self.rows = arrays, rows
        self._keys = arrays["keys"]
        self._postings, self._bitmaps = arrays["postings"], arrays["bitmaps"]
        # By key: how many rows hold it, and where its postings start or which bitmap it has.
        self._frequencies, self._places = arrays["frequencies"], arrays["places"]
        self._most_postings = rows * _DENSE

    @classmethod
    def of(cls, terms: Ints, sizes: Ints) -> Self:
        """`terms` holds the rows one after another; each is below 2 ** 23."""
        postings = _sorted_postings(terms, sizes)
        rows = (postings & MOST_ROWS - 1).astype(np.uint32)
        postings >>= _ROW_BITS
        starts = np.flatnonzero(_changes(postings))
        frequencies = np.diff(starts, append=len(postings))
        dense = frequencies > len(sizes) * _DENSE
        bitmaps = np.zeros((np.count_nonzero(dense), (len(sizes) + 7) // 8), np.uint8)
        for bitmap, start, size in zip(bitmaps, starts[dense], frequencies[dense], strict=True):
            present = np.zeros(len(sizes), np.bool_)
            present[rows[start : start + size]] = True
            bitmap[:] = np.packbits(present)
        listed = np.where(dense, 0, frequencies)
        arrays: dict[str, NDArray[Any]] = {
            "keys": postings[starts],
            "frequencies": frequencies.astype(np.uint32),
            "places": np.where(dense, np.cumsum(dense) - 1, np.cumsum(listed) - listed),
            "postings": rows[np.repeat(~dense, frequencies)],
            "bitmaps": bitmaps,
        }
        return cls(arrays, len(sizes))

    def frequencies(self, terms: Ints) -> Ints:
        """How many rows hold each term."""
        at, found = self._find(terms.astype(np.int64) << _OCCURRENCE_BITS)
        frequencies = np.zeros(len(terms), np.int64)
        frequencies[found] = self._frequencies[at]
        return frequencies

    def every_key(self, terms: Ints) -> Ints:
        """The keys of all the occurrences that any row has of these terms."""
        terms = terms.astype(np.int64)
        starts = self._keys.searchsorted(terms << _OCCURRENCE_BITS)
        ends = self._keys.searchsorted(terms + 1 << _OCCURRENCE_BITS)
        keys: Ints = self._keys[ranges(starts, ends - starts)]
        return keys

    def overlap(self, keys: Sequence[int] | Ints, start: int, end: int) -> Ints:
        """How many of the keys each of the rows from `start` to `end` holds."""
        at, _ = self._find(np.asarray(keys, np.int64))
        counts: Ints = np.zeros(self.rows, np.uint8 if len(keys) < 255 else np.uint32)
        window = counts[start:end]
        dense = self._frequencies[at] > self._most_postings
        bitmaps = self._bitmaps[:, start // 8 : (end + 7) // 8]
        for digit in reversed(_binary_sums([bitmaps[p] for p in self._places[at[dense]].tolist()])):
            window += window
            window += np.unpackbits(digit)[start % 8 : start % 8 + end - start]
        np.add.at(counts, self._listed(at[~dense]), counts.dtype.type(1))
        return window

    def weighted_overlap(self, keys: Ints, weights: Floats, start: int, end: int) -> Floats:
        """As `overlap`, where each key counts for its weight."""
        at, found = self._find(keys)
        weights = weights[found]
        dense = self._frequencies[at] > self._most_postings
        listed = np.repeat(weights[~dense], self._frequencies[at[~dense]])
        sums = np.bincount(self._listed(at[~dense]), listed, self.rows)
        window = sums[start:end].astype(np.float64, copy=False)
        # Bitmaps of equal weight are added up as bytes first.
        for weight in np.unique(weights[dense]):
            window += weight * self.overlap(self._keys[at[dense & (weights == weight)]], start, end)
        return window

    def _find(self, keys: Ints) -> tuple[Ints, NDArray[np.bool_]]:
        """The places of the keys that some row holds, and which keys those are."""
        at = self._keys.searchsorted(keys)
        found = at < len(self._keys)
        found[found] = self._keys[at[found]] == keys[found]
        return at[found], found

    def _listed(self, at: Ints) -> Ints:
        places = zip(self._places[at].tolist(), self._frequencies[at].tolist(), strict=True)
        lists = [self._postings[place : place + size] for place, size in places]
        return np.concatenate(lists, dtype=np.intp) if lists else np.zeros(0, np.intp)


def _binary_sums(bitmaps: list[_Bitmap]) -> list[_Bitmap]:
    """How many of the bitmaps have each bit, as a bitmap for each binary digit, the lowest first.

    Unpacking these few is twice as fast as unpacking them all.
    """
    digits = []
    while bitmaps:
        digit, carries = bitmaps[0], []
        for one, other in zip_longest(bitmaps[1::2], bitmaps[2::2], fillvalue=np.uint8(0)):
            either = one ^ other
            carries.append(one & other | digit & either)
            digit = digit ^ either
        digits.append(digit)
        bitmaps = carries
    return digits


def _sorted_postings(terms: Ints, sizes: Ints) -> NDArray[np.int64]:
    postings = terms.astype(np.int64)
    postings <<= _OCCURRENCE_BITS + _ROW_BITS
    postings |= np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes)
    postings.sort()
    places = np.arange(len(postings), dtype=np.uint32)
    places -= np.maximum.accumulate(places * _changes(postings))
    repeats = np.flatnonzero(places)
    postings[repeats] |= np.minimum(places[repeats], _LAST_OCCURRENCE).astype(np.int64) << _ROW_BITS
    postings.sort()
    return postings


def _changes(values: Ints) -> NDArray[np.bool_]:
    """Where each run of equal values starts."""
    changes = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=changes[1:])
    return changes
