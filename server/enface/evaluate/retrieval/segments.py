"""The tutorial's ways to cut a text into segments, and to weigh them."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise
from typing import Literal, NamedTuple

import numpy as np
import regex

from enface.languages.words import is_unspaced
from enface.learn.arrays import Floats, Ints
from enface.memory.inverted_file import ranges

Splitter = Callable[[str], list[str]]
Order = Literal["unigrams", "bigrams", "mixed"]
Weighting = Literal["uniform", "idf", "character type", "stop words", "length"]

ORDERS: tuple[Order, ...] = ("unigrams", "bigrams", "mixed")
WEIGHTINGS: tuple[Weighting, ...] = ("uniform", "idf", "character type", "stop words", "length")

_JOINT = "\x1f"  # between the halves of a bigram
_NOT_LETTERS = regex.compile(r"[^\p{L}\p{M}\p{N}]+")
_WORD = regex.compile(r"\p{Han}+|\p{Hiragana}+|[\p{Katakana}ー]+|[^\W_\p{Han}\p{Hira}\p{Kana}]+")
_HIGHEST_IDF = 8.0
_STOP_SHARE = 0.05  # a segment in more of the rows than this is a stop word
# Kanji and katakana spell a sentence's content, and hiragana its grammar.
_SLIGHT_CHARACTERS = regex.compile(r"[\p{Hiragana}\p{N}]")
_SLIGHT_WEIGHT = 0.2


def characters(text: str) -> list[str]:
    """Punctuation weighs nothing, and is left out. A space stays where the script has spaces."""
    words = _NOT_LETTERS.sub(" ", text.casefold()).split()
    return list(("" if any(is_unspaced(word[0]) for word in words) else " ").join(words))


def words(text: str) -> list[str]:
    """With no dictionary, a word of Japanese is a run of one type of character."""
    return _WORD.findall(text.casefold())


def ngrams(unigrams: list[str], order: Order) -> list[str]:
    if order == "unigrams" or len(unigrams) < 2:
        return unigrams
    bigrams = list(map(_JOINT.join, pairwise(unigrams)))
    if order == "bigrams":
        return bigrams
    mixed = unigrams + bigrams
    mixed[::2], mixed[1::2] = unigrams, bigrams
    return mixed


class Index(NamedTuple):
    grain: str  # "character" or "word"
    order: Order

    def __str__(self) -> str:
        return f"{self.grain} {self.order}"


INDEXES = tuple(Index(grain, order) for grain in ("character", "word") for order in ORDERS)


def lack_spaces(texts: Iterable[str]) -> bool:
    """Whether most are in a script without spaces."""
    middles = [is_unspaced(text[len(text) // 2]) for text in texts if text]
    return 2 * sum(middles) > len(middles)


@dataclass(frozen=True)
class Rows:
    """Texts as the numbers of their segments, one after another."""

    terms: Ints
    sizes: Ints

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, row: int) -> Ints:
        return self.terms[self.starts[row] : self.starts[row] + self.sizes[row]]

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.sizes) - self.sizes

    def owners(self) -> Ints:
        """The row of each term."""
        return np.repeat(np.arange(len(self)), self.sizes)

    def take(self, rows: Ints) -> "Rows":
        return Rows(self.terms[ranges(self.starts[rows], self.sizes[rows])], self.sizes[rows])

    def counts(self) -> tuple[Ints, Ints, Ints]:
        """Each row and term that go together, and how often."""
        pairs, counts = np.unique(self.owners() << 32 | self.terms, return_counts=True)
        return pairs >> 32, pairs & 0xFFFFFFFF, counts


class Segmented(NamedTuple):
    rows: Rows
    vocabulary: list[str]


def segment(texts: Iterable[list[str]], order: Order) -> Segmented:
    """From the unigrams of each text."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    terms, sizes = array("i"), array("q")
    for unigrams in texts:
        segments = ngrams(unigrams, order)
        terms.extend(map(numbers.__getitem__, segments))
        sizes.append(len(segments))
    return Segmented(Rows(np.array(terms), np.array(sizes)), list(numbers))


def segment_weights(weighting: Weighting, vocabulary: Sequence[str], memory: Rows) -> Floats:
    """By the number of the segment. IDF and the stop words are learnt from the memory."""
    if weighting == "uniform":
        return np.ones(len(vocabulary))
    if weighting in ("idf", "stop words"):
        holders = np.bincount(memory.counts()[1], minlength=len(vocabulary))
        if weighting == "stop words":
            return (holders <= max(_STOP_SHARE * len(memory), 2)).astype(np.float64)
        idf: Floats = np.log((len(memory) + 1) / np.maximum(holders, 1))
        return np.minimum(idf, _HIGHEST_IDF)
    spellings = (entry.replace(_JOINT, "") for entry in vocabulary)
    return np.array(list(map(len if weighting == "length" else _type_weight, spellings)), float)


def _type_weight(spelling: str) -> float:
    return 1 - (1 - _SLIGHT_WEIGHT) * len(_SLIGHT_CHARACTERS.findall(spelling)) / len(spelling)
