"""Finds the units that completion leans on, in a time that does not grow with the memory.

The index of `search.py` could find them too, but it is exact, and at a similarity as low as
completion uses few units can be ruled out. In 200,000 units its p95 is twice this one's, and in
2,000,000 a sentence's first key could wait tens of milliseconds for it. This index reads a fixed
number of postings, and may miss the best match.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.fuzz import ratio
from rapidfuzz.process import extract

from enface.learn.arrays import Ints, Table
from enface.learn.corpus import Side
from enface.learn.keys import source_keys
from enface.learn.recent import Recent
from enface.learn.vocabulary import Vocabulary
from enface.text.inline import COMMON, Syntax
from enface.text.pairs import Pair

_MOST_POSTINGS = 20_000  # rare words are read first, and say the most
_MOST_COMPARED = 12
_MOST_MATCHES = 3
_LEAST_SIMILARITY = 0.3

_keys = lru_cache(maxsize=32)(source_keys)


class Match(NamedTuple):
    pair: Pair
    similarity: float  # 1 for identical text only
    repaired: bool = False  # its target was made to fit the sentence wholly


def index_sources(side: Side, unit_ids: Ints) -> Table:
    """An inverted file: for each source word, the newest units that hold it."""
    width = max(len(side), 1)
    lengths = np.diff(side.offsets)
    postings = np.unique(
        side.ids.astype(np.int64) * width + np.repeat(np.arange(len(side)), lengths)
    )
    words, rows = np.divmod(postings, width)
    return Table.of(
        words,
        rows,
        _MOST_POSTINGS // 4,
        unit=unit_ids[rows].astype(np.uint32),
        length=np.minimum(lengths, 255).astype(np.uint8)[rows],
    )


def likely_units(index: Table, vocabulary: Vocabulary, keys: Sequence[str], most: int) -> list[int]:
    """The ids of the units that share the most telling words with the sentence."""
    known = {vocabulary.ids[key] for key in keys if key in vocabulary.ids}
    units, weights, budget = [], [], _MOST_POSTINGS
    for word in sorted(known, key=lambda word: (vocabulary.counts[word], word)):
        rows = index.rows(word)
        if (budget := budget - (rows.stop - rows.start)) < 0:
            break
        rarity = np.log1p(vocabulary.total / vocabulary.counts[word])
        units.append(index["unit"][rows])
        weights.append(rarity / (index["length"][rows] + float(len(keys))))
    if not units:
        return []
    found, inverse = np.unique(np.concatenate(units), return_inverse=True)
    scores = np.bincount(inverse, np.concatenate(weights))
    best = np.argpartition(-scores, most)[:most] if len(found) > most else slice(None)
    return sorted(found[best].tolist(), reverse=True)


def similarity(source: str, syntax: Syntax, pair: Pair) -> float:
    if source == pair.source:
        return 1.0
    return min(
        Indel.normalized_similarity(_keys(source, syntax), _keys(pair.source, pair.syntax)), 0.99
    )


def best_matches(source: str, syntax: Syntax, pairs: Iterable[Pair], most: int) -> list[Match]:
    """Of equally good pairs, the earlier is ranked first."""
    matches = [Match(pair, similarity(source, syntax, pair)) for pair in dict.fromkeys(pairs)]
    matches.sort(key=lambda match: -match.similarity)
    return [match for match in matches[:most] if match.similarity >= _LEAST_SIMILARITY]


@dataclass(frozen=True)
class Retriever:
    """Looks among the recent pairs, and among the stored units through the trained index."""

    recent: Recent
    index: Table
    # The units with this source, or with these ids.
    fetch: Callable[[str, Syntax, Sequence[int]], Iterable[Pair]]

    def __call__(self, source: str, syntax: Syntax = COMMON) -> list[Match]:
        lately = list(self.recent.pairs())
        close = extract(source, [pair.source for pair in lately], scorer=ratio, limit=4)
        vocabulary = self.recent.statistics.source
        ids = likely_units(self.index, vocabulary, _keys(source, syntax), _MOST_COMPARED)
        pairs = [*(lately[place] for _, _, place in close), *self.fetch(source, syntax, ids)]
        return best_matches(source, syntax, pairs, _MOST_MATCHES)
