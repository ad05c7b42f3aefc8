"""The index of one side of some units. A memory's index is a list of these shards.

A stem is known by a 16-bit hash, so there is no vocabulary. Two stems with one hash only make a
unit look better than it is, and every unit that is returned has been compared as text.
"""

from array import array
from collections.abc import Iterable
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from enface.learn.arrays import Arrays, Ints
from enface.memory.inverted_file import InvertedFile, keys_of, ranges
from enface.memory.scoring import trimmings
from enface.memory.wording import Memo, Wording, with_bigrams

TERMS = 1 << 16
END = 0  # the term after each row's last
# Building a shard takes memory in step with these, whatever the size of the whole.
_MOST_UNITS = 1 << 18
_MOST_TERMS = 1 << 23


def _hash(text: str) -> int:
    return crc32(text.encode()) % (TERMS - 1) + 1


_hashes = Memo(_hash)


def terms_for(stems: Iterable[str]) -> list[int]:
    return list(map(_hashes.__getitem__, stems))


def signature(wording: Wording) -> list[int]:
    """Where two of these differ, so do the trimmings."""
    return [_hash(text) for text in trimmings(wording)]


def _row(wording: Wording) -> list[int]:
    return [*terms_for(wording.stems), *terms_for(wording.asides), END]


class Shard:
    """Its rows are in order of length, so that a bound on length is a slice."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.ids: Ints = arrays["ids"]
        self.lengths: Ints = arrays["lengths"]  # in stems; a row's asides follow them
        self.signatures: Ints = arrays["signatures"]
        self.inverted = InvertedFile(arrays, len(self.ids))
        # The lengths that occur, and where the rows of each start and the last ones end.
        self.classes: Ints = arrays["classes"]
        self.class_starts: Ints = arrays["class_starts"]
        self._terms, self._starts = arrays["terms"], arrays["starts"]

    def __len__(self) -> int:
        return len(self.ids)

    def terms(self, rows: Ints) -> Ints:
        """Those of these rows, each followed by `END`."""
        starts = self._starts[rows]
        terms: Ints = self._terms.take(ranges(starts, self._starts[rows + 1] - starts))
        return terms

    def holding(self, stems: list[str]) -> Ints:
        """The rows that may hold all these stems."""
        keys = keys_of(terms_for(stems))
        return np.flatnonzero(self.inverted.overlap(keys, 0, len(self)) == len(keys))

    def adjoining(self, rows: Ints, stems: list[str]) -> NDArray[np.bool_]:
        """For each of the rows `holding` them, whether they may stand one after another."""
        terms = terms_for(with_bigrams(stems, stems))
        if len(terms) < 2:
            return np.ones(len(rows), np.bool_)
        sizes, text = self._starts[rows + 1] - self._starts[rows], self.terms(rows)
        places = np.flatnonzero(text[: -len(terms)] == terms[0])
        for step, term in enumerate(terms[1:], 1):
            places = places[text[places + step] == term]
        possible: NDArray[np.bool_] = sizes > self.lengths[rows] + 1  # asides have no place
        possible[np.cumsum(sizes).searchsorted(places, "right")] = True
        return possible

    def agrees(self, unit_id: int, wording: Wording) -> bool:
        """Whether this is what was indexed under that id."""
        return bool(self.terms(np.flatnonzero(self.ids == unit_id)).tolist() == _row(wording))


class ShardBuilder:
    def __init__(self) -> None:
        self._ids, self._lengths, self._sizes = array("q"), array("q"), array("q")
        self._terms, self._signatures = array("H"), array("H")

    def __len__(self) -> int:
        return len(self._ids)

    @property
    def full(self) -> bool:
        return len(self._ids) >= _MOST_UNITS or len(self._terms) >= _MOST_TERMS

    def add(self, unit_id: int, wording: Wording) -> None:
        row = _row(wording)
        self._ids.append(unit_id)
        self._lengths.append(len(wording.stems))
        self._sizes.append(len(row))
        self._terms.fromlist(row)
        self._signatures.fromlist(signature(wording))

    def build(self) -> Shard:
        """More units may be added afterwards, for another shard that holds them all."""
        lengths, sizes = np.array(self._lengths), np.array(self._sizes)
        order = np.argsort(lengths, kind="stable")
        terms = np.array(self._terms)[ranges((np.cumsum(sizes) - sizes)[order], sizes[order])]
        classes, class_starts = np.unique(lengths[order], return_index=True)
        arrays: dict[str, NDArray[Any]] = {
            "ids": np.array(self._ids)[order],
            "lengths": lengths[order].astype(np.int32),
            "signatures": np.array(self._signatures).reshape(len(order), -1)[order],
            "classes": classes,
            "class_starts": np.append(class_starts, len(order)),
            "terms": terms,
            "starts": np.append(0, np.cumsum(sizes[order])),
            **InvertedFile.of(terms[terms != END], sizes[order] - 1).arrays,
        }
        return Shard(arrays)
