"""Makes test items from aligned pairs: a phrase of the translation gives way to its source."""

import random
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from enface.evaluate.fragments.examples import Thresholds, strong_renderings
from enface.features.fragments.core.gap import Gap
from enface.learn.bitext import Bitext, Keys
from enface.learn.keys import is_word
from enface.text.pairs import Pair
from enface.text.tokens import tokenize

_LONGEST = 7
_SAMPLE = 1000


class Item(NamedTuple):
    gap: Gap
    references: Sequence[str]


class Couple(NamedTuple):
    """A source phrase and its translation, as ranges of tokens in one pair."""

    source: range
    target: range
    words: Keys
    keys: Keys
    tight: bool


def couples(bitext: Bitext, number: int) -> Iterator[Couple]:
    """All that agree with the links of one pair, and consist of words."""
    first, last = bitext.source.offsets[number : number + 2].tolist()
    begin = int(bitext.target.offsets[number])
    for length in range(1, min(_LONGEST, last - first) + 1):
        found = bitext.translated(np.arange(first, last - length + 1), length)
        for place, start, size, tight in zip(*(column.tolist() for column in found), strict=True):
            words = bitext.source.keys(place, place + length)
            keys = bitext.target.keys(start, start + size)
            if all(map(is_word, words + keys)) and words[0][0] != "'":
                source = range(place - first, place - first + length)
                yield Couple(source, range(start - begin, start - begin + size), words, keys, tight)


def item_of(pair: Pair, couple: Couple) -> Item | None:
    """None if the phrase is the same in both languages, or ends inside `don't`."""
    sources, targets = tokenize(pair.source, pair.syntax), tokenize(pair.target, pair.syntax)
    fragment = pair.source[sources[couple.source[0]].start : sources[couple.source[-1]].end]
    start, end = targets[couple.target[0]].start, targets[couple.target[-1]].end
    following = pair.source[sources[couple.source[-1]].end :]
    if fragment.lower() == pair.target[start:end].lower() or following[:2] in ("'t", "’t"):
        return None
    return Item(
        Gap(pair.target[:start], fragment, pair.target[end:], syntax=pair.syntax),
        [pair.target[start:end]],
    )


def generate(
    bitext: Bitext, pairs: Sequence[Pair], thresholds: Thresholds, seed: int = 0
) -> Iterator[Item]:
    """The paper's method, with one item from each pair that has any, in a random order.

    `bitext` starts with these pairs. It should hold none that the tested models were trained on.
    """
    chance = random.Random(seed)

    @lru_cache(maxsize=1 << 14)
    def strong(words: Keys) -> set[Keys]:
        sample = bitext.sample(words, _SAMPLE)
        if sample.occurrences < 2:  # seen once, any pairing looks certain
            return set()
        return {
            one.keys for one in strong_renderings(bitext, sample, thresholds) if len(one.places) > 1
        }

    for number in chance.sample(range(len(pairs)), len(pairs)):
        found = list(couples(bitext, number))
        chance.shuffle(found)
        items = (item_of(pairs[number], one) for one in found if one.keys in strong(one.words))
        if item := next(filter(None, items), None):
            yield item
