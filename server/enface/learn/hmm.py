"""The compiled inner loops of word alignment.

An HMM in each direction (Vogel, Ney and Tillmann 1996), trained to agree (Liang, Taskar and Klein
2006): a link counts as the product of its two posteriors, so both directions share one table.
"""

from typing import NamedTuple

import numpy as np

from enface.learn.arrays import HASH_MULTIPLIER, Floats, Ints
from enface.learn.compiler import njit

LONGEST_JUMP = 10  # longer jumps share one probability
_NULL_SHARE = 0.15
_DIAGONAL_TENSION = 3.0
_WEAKEST_LINK = 0.04
_COGNATE_COUNT = 0.6  # a cognate starts as if it had been seen this often

compiled = njit(cache=True, fastmath=True, nogil=True, error_model="numpy")
inlined = njit(inline="always")


class Direction(NamedTuple):
    """One side of the corpus, and what is known of generating it from the other."""

    ids: Ints
    offsets: Ints
    spellings: Ints  # by id; equal on both sides for words that begin alike
    totals: Floats  # by id: how often it was linked
    unlinked: Floats  # by id: the probability that it comes from no word
    jumps: Floats
    new_unlinked: Floats
    new_jumps: Floats


@inlined
def _home(key: int, size: int) -> int:
    mixed = np.uint64(key) * np.uint64(HASH_MULTIPLIER)
    return int(np.int64(mixed >> np.uint64(32))) & size - 1


@inlined
def _slot(keys: Ints, key: int) -> int:
    """Open addressing; 0 marks a free slot."""
    slot = _home(key, len(keys))
    while keys[slot] != 0 and keys[slot] != key:
        slot = (slot + 1) & len(keys) - 1
    return slot


@compiled
def rehash(keys: Ints, counts: Floats, new_keys: Ints, new_counts: Floats) -> None:
    for old in range(len(keys)):
        if keys[old] != 0:
            slot = _slot(new_keys, keys[old])
            new_keys[slot] = keys[old]
            new_counts[slot] = counts[old]


@compiled
def _diagonal_posteriors(emit: Floats, null: Floats) -> Floats:
    rows, columns = emit.shape
    posterior = np.empty_like(emit)
    places = ((np.arange(columns) + 0.5) * _DIAGONAL_TENSION / columns).astype(np.float32)
    one = np.float32(1)
    for j in range(rows):
        here = np.float32((j + 0.5) * _DIAGONAL_TENSION / rows)
        prior_sum = total = np.float32(0)
        for i in range(columns):
            distance = one + abs(places[i] - here)
            prior = one / (distance * distance)
            prior_sum += prior
            posterior[j, i] = prior * emit[j, i]
            total += posterior[j, i]
        scale = np.float32(1 / (total + prior_sum * _NULL_SHARE * null[j]))
        for i in range(columns):
            posterior[j, i] *= scale
    return posterior


@compiled
def _bucket(jump: int) -> int:
    return min(max(jump, -LONGEST_JUMP), LONGEST_JUMP) + LONGEST_JUMP


@compiled
def _transitions(jumps: Floats, columns: int) -> Floats:
    """Row 0 leaves the start of the sentence, and row i + 1 leaves word i."""
    moves = np.empty((columns + 1, columns), np.float32)
    for i in range(columns + 1):
        total = 0.0
        for k in range(columns):
            jump = k - i + 1
            sharing = 1
            if jump >= LONGEST_JUMP:
                sharing = columns - i - LONGEST_JUMP + 1
            elif jump <= -LONGEST_JUMP:
                sharing = i - LONGEST_JUMP
            moves[i, k] = jumps[_bucket(jump)] / sharing
            total += moves[i, k]
        for k in range(columns):
            moves[i, k] *= (1 - _NULL_SHARE) / total
    return moves


@compiled
def _hmm_posteriors(emit: Floats, null: Floats, side: Direction, count_jumps: bool) -> Floats:
    """Forward-backward. A word from nowhere leaves the position where it was."""
    rows, columns = emit.shape
    moves = _transitions(side.jumps, columns)
    position = np.zeros((rows + 1, columns + 1), np.float32)
    linked = np.zeros((rows, columns), np.float32)
    scale = np.empty(rows, np.float32)
    position[0, 0] = 1
    for j in range(rows):
        for i in range(columns + 1):
            here = position[j, i]
            if here > 1e-5:
                for k in range(columns):
                    linked[j, k] += here * moves[i, k]
        stay = _NULL_SHARE * null[j]
        total = stay
        for k in range(columns):
            linked[j, k] *= emit[j, k]
            total += linked[j, k]
        scale[j] = 1 / total
        position[j + 1, 0] = position[j, 0] * stay * scale[j]
        for k in range(columns):
            linked[j, k] *= scale[j]
            position[j + 1, k + 1] = linked[j, k] + position[j, k + 1] * stay * scale[j]
    backward = np.ones(columns + 1, np.float32)
    onward = np.empty(columns, np.float32)
    for j in range(rows - 1, -1, -1):
        for k in range(columns):
            linked[j, k] *= backward[k + 1]
            onward[k] = emit[j, k] * backward[k + 1] * scale[j]
        for i in range(columns + 1):
            reached = np.float32(0)
            if position[j, i] > 1e-5:
                for k in range(columns):
                    reached += moves[i, k] * onward[k]
                if count_jumps:
                    for k in range(columns):
                        side.new_jumps[_bucket(k - i + 1)] += (
                            position[j, i] * moves[i, k] * onward[k]
                        )
            # The cap keeps a position that the forward pass dropped from overflowing.
            backward[i] = min(reached + _NULL_SHARE * null[j] * backward[i] * scale[j], 1e20)
    return linked


@compiled
def sweep(
    source: Direction,
    target: Direction,
    sentences: Ints,
    keys: Ints,
    counts: Floats,
    use_hmm: bool,
    links: Ints,
    strengths: Floats,
) -> tuple[int, int]:
    """One E-step: reads counts[:, 0] and adds to counts[:, 1].

    Writes links too, as far as there is room. Returns the numbers of new keys and of links.
    """
    added = written = 0
    for sentence in sentences:
        source_start, target_start = source.offsets[sentence], target.offsets[sentence]
        sources = source.ids[source_start : source.offsets[sentence + 1]]
        targets = target.ids[target_start : target.offsets[sentence + 1]]
        n, m = len(sources), len(targets)
        slots = np.empty((m, n), np.int64)
        to_target, to_source = np.empty((m, n), np.float32), np.empty((n, m), np.float32)
        target_null, source_null = np.empty(m, np.float32), np.empty(n, np.float32)
        source_null[:], target_null[:] = source.unlinked[sources], target.unlinked[targets]
        source_shares, source_spellings = (
            1 / (source.totals[sources] + 1),
            source.spellings[sources],
        )
        key_rows = (sources.astype(np.int64) + 1) << 32
        # A loop with no branch lets the processor wait for many cache misses at once.
        for j in range(m):
            for i in range(n):
                slots[j, i] = keys[_home(key_rows[i] | targets[j], len(keys))]
        for j in range(m):
            t = targets[j]
            target_share, target_spelling = 1 / (target.totals[t] + 1), target.spellings[t]
            for i in range(n):
                key = key_rows[i] | t
                slot = _home(key, len(keys))
                if slots[j, i] != key:
                    slot = _slot(keys, key)
                    added += keys[slot] == 0
                    keys[slot] = key
                slots[j, i] = slot
                cognate = source_spellings[i] == target_spelling
                count = counts[slot, 0] + 1e-4 + cognate * _COGNATE_COUNT
                to_target[j, i], to_source[i, j] = count * source_shares[i], count * target_share
        if use_hmm:
            count_jumps = sentence % 8 == 0 or sentence < 2000
            forward = _hmm_posteriors(to_target, target_null, target, count_jumps)
            reverse = _hmm_posteriors(to_source, source_null, source, count_jumps)
        else:
            forward = _diagonal_posteriors(to_target, target_null)
            reverse = _diagonal_posteriors(to_source, source_null)
        source_null[:] = 1
        for j in range(m):
            unlinked = 1.0
            for i in range(n):
                mean = (forward[j, i] + reverse[i, j]) / 2
                # Early posteriors are too flat to multiply: rare words would get no count at all.
                agreed = forward[j, i] * reverse[i, j] * 0.9 + mean * 0.1 if use_hmm else mean
                counts[slots[j, i], 1] += agreed
                unlinked -= agreed
                source_null[i] -= agreed
                if mean > _WEAKEST_LINK and written < len(strengths):
                    links[written, 0], links[written, 1] = source_start + i, target_start + j
                    strengths[written] = mean
                    written += 1
            target.new_unlinked[targets[j]] += max(unlinked, 0.0)
        for i in range(n):
            source.new_unlinked[sources[i]] += max(source_null[i], 0.0)
    return added, written
