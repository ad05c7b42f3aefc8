"""Finds the phrase pairs that agree with the word alignment (Koehn, Och and Marcu 2003)."""

import numpy as np

from enface.learn.arrays import HASH_BITS, HASH_MULTIPLIER, Ints, Table
from enface.learn.corpus import Side
from enface.learn.hmm import compiled
from enface.learn.phrases import LONGEST_SOURCE, LONGEST_TARGET
from enface.learn.word_alignment import Links

_MOST_TRANSLATIONS = 12
_LEAD_IN = 2  # unlinked target words that a phrase may begin with: "de la", "um zu"
_TARGET_BITS = 63 - HASH_BITS
_LARGE_CORPUS = 1_000_000  # tokens; past this, long phrases seen once are not worth their room
_NONE = 2**31 - 1


@compiled
def _hash(ids: Ints, bits: int) -> int:
    value = np.uint64(0)
    for word_id in ids:
        mixed = (value ^ value >> np.uint64(29)) + np.uint64(word_id + 1)
        value = mixed * np.uint64(HASH_MULTIPLIER)
    return int(np.int64(value >> np.uint64(64 - bits)))


@compiled
def _extract(
    source: tuple[Ints, Ints, Ints, Ints], target: tuple[Ints, Ints, Ints, Ints], length: int
) -> tuple[Ints, Ints, Ints, Ints]:
    """Each side is its ids, its offsets, and each token's first and last linked position."""
    source_ids, source_offsets, first_target, last_target = source
    target_ids, target_offsets, first_source, last_source = target
    room = len(source_ids) * (_LEAD_IN + 1)
    pairs, starts = np.empty(room, np.int64), np.empty(room, np.int32)
    lengths, seen = np.empty(room, np.int8), np.empty(len(source_ids), np.int64)
    found = occurrences = 0
    for sentence in range(len(source_offsets) - 1):
        for start in range(source_offsets[sentence], source_offsets[sentence + 1] - length + 1):
            end = start + length
            seen[occurrences] = source_hash = _hash(source_ids[start:end], HASH_BITS)
            occurrences += 1
            low, high = _NONE, -1
            for i in range(start, end):
                low, high = min(low, first_target[i]), max(high, last_target[i])
            consistent = 0 <= high - low < LONGEST_TARGET
            if consistent:
                for j in range(low, high + 1):
                    consistent = consistent and first_source[j] >= start and last_source[j] < end
            if not consistent:
                continue
            earliest = max(low - _LEAD_IN, target_offsets[sentence], high + 1 - LONGEST_TARGET)
            for begin in range(low, earliest - 1, -1):
                if begin < low and last_source[begin] >= 0:
                    break
                target_hash = _hash(target_ids[begin : high + 1], _TARGET_BITS)
                pairs[found] = source_hash << _TARGET_BITS | target_hash
                starts[found], lengths[found] = begin, high + 1 - begin
                found += 1
    return pairs[:found], starts[:found], lengths[:found], seen[:occurrences]


def _with_reach(side: Side, own: Ints, other: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    first, last = np.full(len(side.ids), _NONE, np.int32), np.full(len(side.ids), -1, np.int32)
    np.minimum.at(first, own, other)
    np.maximum.at(last, own, other)
    return side.ids, side.offsets, first, last


def extract_phrases(source: Side, target: Side, links: Links) -> list[Table]:
    """A table for each length of source phrase."""
    sides = (
        _with_reach(source, links.source, links.target),
        _with_reach(target, links.target, links.source),
    )
    tables = []
    for length in range(1, LONGEST_SOURCE + 1):
        pairs, starts, lengths, seen = _extract(*sides, length)
        pairs, examples, counts = np.unique(pairs, return_index=True, return_counts=True)
        sources = pairs >> _TARGET_BITS
        seen.sort()
        totals = seen.searchsorted(sources, "right") - seen.searchsorted(sources)
        kept = (counts > 1) | (length < 3 or len(source.ids) < _LARGE_CORPUS) | (totals == 2)
        table = Table.of(
            sources[kept],
            counts[kept],
            _MOST_TRANSLATIONS,
            start=starts[examples[kept]],
            length=lengths[examples[kept]],
            count=counts[kept].astype(np.int32),
            total=totals[kept].astype(np.int32),
        )
        tables.append(table)
    return tables
