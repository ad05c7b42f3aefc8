"""Estimates an n-gram model with modified Kneser-Ney smoothing (Chen and Goodman 1998)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from enface.learn.arrays import Floats, Ints, Table
from enface.learn.corpus import Side
from enface.learn.keys import BEGIN, END

ORDER = 4
TWO_WORDS = 2**31  # a context of two words has the key (first + 1) * TWO_WORDS + second
# KenLM holds the interpreter's lock while it parses, so the file must stay quick to load.
_MOST_NGRAMS = {2: 600_000, 3: 450_000, 4: 300_000}
_MOST_SUCCESSORS = 300


@dataclass
class _Level:
    """The n-grams of one order. `context` and `suffix` are indices into the level below."""

    context: Ints
    suffix: Ints
    word: Ints
    count: Ints
    begins: NDArray[np.bool_]
    kept: NDArray[np.bool_]
    probability: Floats | None = None
    backoff: Floats | None = None


def _count(side: Side) -> list[_Level]:
    size = len(side.vocabulary.keys) + 2
    begin, end = size - 2, size - 1
    text = np.full(len(side.ids) + 2 * len(side), end, np.int32)
    text[side.offsets[:-1] + 2 * np.arange(len(side))] = begin
    sentence = np.repeat(np.arange(len(side)), np.diff(side.offsets))
    text[np.arange(len(side.ids)) + 2 * sentence + 1] = side.ids
    words, nothing = np.arange(size, dtype=np.int32), np.zeros(size, np.int32)
    counts = np.bincount(text, minlength=size)
    levels = [_Level(nothing, nothing, words, counts, words == begin, np.ones(size, bool))]
    ending_at = text  # the index of the n-gram that ends at each position, or -1
    least = 1
    for order in range(2, ORDER + 1):
        places = np.flatnonzero((ending_at[:-1] >= 0) & (text[1:] != begin)) + 1
        grams, inverse, counts = np.unique(
            ending_at[places - 1].astype(np.int64) * size + text[places],
            return_inverse=True,
            return_counts=True,
        )
        suffix = np.empty(len(grams), np.int32)
        suffix[inverse] = ending_at[places]
        ending_at = np.full(len(text), -1, np.int32)
        ending_at[places] = inverse
        context, word = (part.astype(np.int32) for part in np.divmod(grams, size))
        # The threshold never falls, so a kept n-gram's context and suffix are kept too.
        while np.count_nonzero(counts >= least) > _MOST_NGRAMS[order]:
            least += 1
        begins = levels[-1].begins[context]
        levels.append(
            _Level(context, suffix, word, counts.astype(np.int32), begins, counts >= least)
        )
    return levels


def _discounts(counts: Ints) -> Floats:
    """What is taken from a count of 0, 1, 2 and more."""
    n1, n2, n3, n4 = (np.count_nonzero(counts == times) for times in (1, 2, 3, 4))
    if min(n1, n2, n3, n4) > 0:
        y = n1 / (n1 + 2 * n2)
        estimate = np.array([0, y, 2 - 3 * y * n3 / n2, 3 - 4 * y * n4 / n3])
        if (estimate[1:] > 0).all():
            return estimate
    return np.array([0, 0.6, 1.0, 1.4])  # too little text to estimate them


class NgramEstimate:
    def __init__(self, side: Side) -> None:
        self._words = [*side.vocabulary.keys, BEGIN, END]
        self._levels = levels = _count(side)
        lower = np.array([1 / len(self._words)])  # every word but BEGIN, and the unknown one
        for index, level in enumerate(levels):
            counts = level.count
            if index + 1 < ORDER:
                continued = np.bincount(levels[index + 1].suffix, minlength=len(counts))
                counts = np.where(level.begins, counts if index else 0, continued)
            # A pruned n-gram hands all its mass to the shorter context, so the sum stays 1.
            own = (counts - _discounts(counts)[np.minimum(counts, 3)]) * level.kept
            totals = np.maximum(np.bincount(level.context, counts, len(lower)), 1)
            backoff = 1 - np.bincount(level.context, own, len(lower)) / totals
            if index:
                levels[index - 1].backoff = backoff
            else:
                self._unknown = float(backoff[0] * lower[0])
            lower = own / totals[level.context] + backoff[level.context] * lower[level.suffix]
            level.probability = lower

    def arpa_lines(self) -> Iterator[str]:
        yield "\\data\\\n"
        for order, level in enumerate(self._levels, 1):
            yield f"ngram {order}={np.count_nonzero(level.kept) + (order == 1)}\n"
        shorter = {0: ""}
        for order, level in enumerate(self._levels, 1):
            yield f"\n\\{order}-grams:\n"
            if order == 1:
                yield f"{np.log10(self._unknown):.5f}\t<unk>\t0\n"
            kept = np.flatnonzero(level.kept)
            texts = [
                shorter[context] + self._words[word]
                for context, word in zip(
                    level.context[kept].tolist(), level.word[kept].tolist(), strict=True
                )
            ]
            for text, probability, backoff in zip(
                texts, _logs(level.probability, kept), _logs(level.backoff, kept), strict=True
            ):
                yield f"{probability:.5f}\t{text}" + (f"\t{backoff:.5f}\n" if backoff else "\n")
            shorter = {index: text + " " for index, text in zip(kept.tolist(), texts, strict=True)}
        yield "\n\\end\\\n"

    def successors(self) -> Table:
        """The words seen after one or two others, since KenLM cannot list them."""
        bigrams, trigrams = self._levels[1:3]
        contexts = trigrams.context[trigrams.kept]
        keys = (
            bigrams.context[bigrams.kept].astype(np.int64),
            (bigrams.context[contexts].astype(np.int64) + 1) * TWO_WORDS + bigrams.word[contexts],
        )
        counts = np.concatenate([level.count[level.kept] for level in (bigrams, trigrams)])
        words = np.concatenate([level.word[level.kept] for level in (bigrams, trigrams)])
        return Table.of(np.concatenate(keys), counts, _MOST_SUCCESSORS, word=words)


def _logs(values: Floats | None, kept: Ints) -> list[float]:
    logs: list[float] = (np.zeros(len(kept)) if values is None else np.log10(values[kept])).tolist()
    return logs
