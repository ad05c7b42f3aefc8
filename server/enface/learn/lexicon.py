"""Word-for-word translation probabilities, in both directions."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from enface.learn.arrays import Floats, Ints, Table
from enface.learn.corpus import Side
from enface.learn.vocabulary import Vocabulary

_MOST_TRANSLATIONS = 80
_RARE_WORD_DOUBT = 0.3  # a word seen once may well have other translations


class Entry(NamedTuple):
    """What one source word translates to."""

    forward: dict[str, float]  # p(target | source)
    reverse: dict[str, float]  # p(source | target)


def count_translations(
    source: Side, target: Side, source_places: Ints, target_places: Ints, strengths: Floats
) -> Table:
    width = max(len(target.vocabulary.keys), 1)
    pairs, inverse = np.unique(
        source.ids[source_places].astype(np.int64) * width + target.ids[target_places],
        return_inverse=True,
    )
    counts = np.bincount(inverse, strengths, len(pairs))
    sources, targets = np.divmod(pairs, width)
    return Table.of(
        sources,
        counts,
        _MOST_TRANSLATIONS,
        target=targets.astype(np.int32),
        count=counts.astype(np.float32),
    )


class Lexicon:
    def __init__(self, source: Vocabulary, target: Vocabulary, table: Table) -> None:
        self.source, self.target, self.table = source, target, table
        self.entry = lru_cache(maxsize=2048)(self._entry)

    def _entry(self, source_key: str) -> Entry:
        source_id = self.source.ids.get(source_key)
        if source_id is None:
            return Entry({}, {})
        rows = self.table.rows(source_id)
        targets, counts = self.table["target"][rows], self.table["count"][rows]
        keys = [self.target.keys[target] for target in targets.tolist()]
        forward = counts / (self.source.counts[source_id] + _RARE_WORD_DOUBT)
        reverse = counts / (self.target.counts[targets] + _RARE_WORD_DOUBT)
        return Entry(
            dict(zip(keys, forward.tolist(), strict=True)),
            dict(zip(keys, reverse.tolist(), strict=True)),
        )
