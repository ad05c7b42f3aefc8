"""Pairs as arrays of word ids."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from enface.languages.casing import fold
from enface.languages.stems import crude_stem
from enface.learn.arrays import Ints
from enface.learn.keys import first_word, is_word, keys_in, keys_of, spelling, uncapitalized
from enface.learn.typography import Typography
from enface.learn.vocabulary import Vocabulary
from enface.text.pairs import Pair
from enface.text.tokens import tokenize

LONGEST_SENTENCE = 250  # tokens that are still aligned; the cost grows with their cube
# Spacing habits are plain from this many sentences; past it, one in a hundred is looked at.
_TYPOGRAPHY_SAMPLE = 5000


@lru_cache(maxsize=1 << 16)
def stem_of(key: str) -> str:
    """What word alignment knows of a key: forms of one word share their evidence."""
    return crude_stem(key) if is_word(key) else spelling(key)


@dataclass(frozen=True)
class Side:
    vocabulary: Vocabulary
    ids: Ints
    offsets: Ints  # sentence n is ids[offsets[n] : offsets[n + 1]]

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def part(self, sentences: range) -> "Side":
        offsets = self.offsets[sentences.start : sentences.stop + 1]
        ids = self.ids[offsets[0] : offsets[-1]]
        return _sorted_side(self.vocabulary.keys, ids, offsets - offsets[0])

    def stemmed(self) -> "Side":
        stems = [stem_of(key) for key in self.vocabulary.keys]
        return _sorted_side(stems, self.ids, self.offsets)


@dataclass(frozen=True)
class Corpus:
    source: Side
    target: Side
    typography: Typography


class _SideBuilder:
    def __init__(self) -> None:
        self.index: dict[str, int] = {}
        self.ids = array("i")
        self.offsets = array("q", [0])

    def add(self, keys: Sequence[str]) -> None:
        index = self.index
        self.ids.extend([index.setdefault(key, len(index)) for key in keys])
        self.offsets.append(len(self.ids))

    def lower_first_words(self, places: Ints) -> None:
        """Takes the capital off each first word that does not usually have one elsewhere."""
        ids = np.asarray(self.ids)
        size = len(self.index)
        elsewhere = np.bincount(ids, minlength=size) - np.bincount(ids[places], minlength=size)
        keys, usual = list(self.index), np.arange(size, dtype=np.int32)
        for word_id in np.unique(ids[places]).tolist():
            lower = self.index.setdefault(uncapitalized(keys[word_id]), len(self.index))
            if elsewhere[word_id] <= (elsewhere[lower] if lower < size else 0):
                usual[word_id] = lower
        ids[places] = usual[ids[places]]

    def side(self, keys: Sequence[str]) -> Side:
        return _sorted_side(keys, np.asarray(self.ids), np.asarray(self.offsets))


def _sorted_side(keys: Sequence[str], ids: Ints, offsets: Ints) -> Side:
    """Numbers the keys in use in the vocabulary's order; equal keys become one."""
    used = sorted({keys[i] for i in np.unique(ids).tolist()}, key=lambda key: (fold(key), key))
    index = {key: i for i, key in enumerate(used)}
    new_ids = np.array([index.get(key, 0) for key in keys], dtype=np.int32)[ids]
    return Side(Vocabulary(used, np.bincount(new_ids, minlength=len(used))), new_ids, offsets)


def encode(pairs: Iterable[Pair]) -> Corpus:
    source, target, typography = _SideBuilder(), _SideBuilder(), Typography()
    first_words = array("q")
    for number, pair in enumerate(pairs):
        source.add(keys_in(pair.source, pair.syntax))
        tokens = tokenize(pair.target, pair.syntax)
        keys = keys_of(tokens)
        if number < _TYPOGRAPHY_SAMPLE or number % 100 == 0:
            typography.observe(pair.target, tokens, keys)
        if (first := first_word(keys)) is not None:
            first_words.append(len(target.ids) + first)
        target.add(keys)
    target.lower_first_words(np.asarray(first_words))
    lowered = [key.lower() for key in source.index]
    return Corpus(source.side(lowered), target.side(list(target.index)), typography)
