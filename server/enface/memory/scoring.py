"""The score that users see: edit similarity over words, less penalties for lesser differences."""

import math
from collections.abc import Mapping, Sequence

from rapidfuzz.distance import LCSseq

from enface.memory.wording import Wording, reader
from enface.text.decoding import memory_text
from enface.text.inline import COMMON, Syntax

Weights = Mapping[str, float]  # by stem, around 1

BEST_INEXACT = 0.99
PENALTIES = (0.01, 0.02, 0.02)  # in the order of `trimmings`
_CASE_PENALTY = 0.01
_INFLECTION_COST = 0.3  # of the cost of another word
_LEAST_WEIGHT = 0.01
DECIMALS = 6


def score(query: str, source: str, language: str, weights: Weights | None = None) -> float:
    """From 0 to 1, and above 0.99 only for identical text. A weighted score is for ranking."""
    return Scorer(query, language)(memory_text(source), weights)


def percent(value: float) -> int:
    """Rounded down, so that a match is never shown in a better band than its own."""
    return math.floor(round(100 * value, DECIMALS))


def trimmings(wording: Wording) -> tuple[str, str, str]:
    return wording.punctuation, wording.numbers, wording.markup


class Scorer:
    """Compares one query with many sources, which are as the memory keeps them.

    The index relies on this: but for identical text, no unweighted score is above the edit
    similarity of the stems, less the `PENALTIES` of the trimmings that differ.
    """

    def __init__(self, query: str, language: str, syntax: Syntax = COMMON) -> None:
        self._language = language
        self.text = memory_text(query)
        self.wording = reader(language, syntax)(self.text)

    def __call__(
        self, source: str, weights: Weights | None = None, syntax: Syntax = COMMON
    ) -> float:
        if source == self.text:
            return 1.0
        ours, theirs = self.wording, reader(self._language, syntax)(source)
        if not (stems := LCSseq.similarity(ours.stems, theirs.stems)):
            return 0.0
        forms = min(LCSseq.similarity(ours.forms, theirs.forms), stems)
        pairs = zip(PENALTIES, trimmings(ours), trimmings(theirs), strict=True)
        penalty = sum(cost for cost, one, other in pairs if one != other)
        if LCSseq.similarity(ours.spellings, theirs.spellings) < forms:
            penalty += _CASE_PENALTY
        if weights:
            similarity = _weighted_similarity(ours.stems, theirs.stems, weights)
        else:
            similarity = 2 * stems / (len(ours.stems) + len(theirs.stems))
        similarity *= 1 - _INFLECTION_COST * (1 - forms / stems)
        if similarity < 1:
            # However long the segment, a changed word costs more than a changed comma.
            similarity = min(similarity, BEST_INEXACT - (1 - similarity) / 2)
        return round(min(similarity * (1 - penalty), BEST_INEXACT), DECIMALS)


def _weighted_similarity(ours: Sequence[str], theirs: Sequence[str], weights: Weights) -> float:
    def weight(stems: Sequence[str]) -> float:
        return math.fsum(max(weights.get(stem, 1.0), _LEAST_WEIGHT) for stem in stems)

    blocks = LCSseq.editops(ours, theirs).as_matching_blocks()
    shared = [stem for block in blocks for stem in ours[block.a : block.a + block.size]]
    return 2 * weight(shared) / (weight(ours) + weight(theirs))
