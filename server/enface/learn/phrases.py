"""The phrase table: TransType's multi-word units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from enface.learn.arrays import Ints, Table, hash_ids
from enface.learn.vocabulary import Vocabulary

LONGEST_SOURCE = 4
LONGEST_TARGET = 7


class Phrase(NamedTuple):
    """A translation of the source tokens from `start` to `end`."""

    start: int
    end: int
    keys: Sequence[str]
    probability: float


@dataclass(frozen=True)
class PhraseTable:
    source: Vocabulary
    target: Vocabulary
    by_length: Sequence[Table]  # columns: start, length, count, and `total` of the source phrase
    text: Ints  # the target side of the corpus, into which `start` points

    def matching(self, source_keys: Sequence[str]) -> Iterator[Phrase]:
        ids = [self.source.ids.get(key, -1) for key in source_keys]
        for start in range(len(ids)):
            for end, table in zip(range(start + 1, len(ids) + 1), self.by_length, strict=False):
                if ids[end - 1] < 0:
                    break
                rows = table.rows(hash_ids(ids[start:end]))
                columns = (
                    table[name][rows].tolist() for name in ("start", "length", "count", "total")
                )
                for at, length, count, total in zip(*columns, strict=True):
                    keys = [self.target.keys[i] for i in self.text[at : at + length].tolist()]
                    yield Phrase(start, end, keys, count / (total + 1))
