"""Aligns the words of one new pair, in about a millisecond, from what is already known."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from enface.languages.casing import fold
from enface.learn.arrays import Floats
from enface.learn.corpus import stem_of
from enface.learn.keys import is_word, spelling
from enface.learn.vocabulary import Vocabulary

_UNLINKED = 0.002
_BLIND_GUESS = 0.03  # between two words of which nothing is known


def resemblance(words: Sequence[str], others: Sequence[str]) -> Floats:
    """How much each folded word looks like each other: 1 if equal, 0 if no more than by chance."""
    alike: Floats = cdist(words, others, scorer=Indel.normalized_similarity, dtype=np.float32)
    return np.clip((alike - 0.55) / 0.45, 0, 1)


def novelty(keys: Sequence[str], vocabulary: Vocabulary) -> Floats:
    """Near 1 for a long word that was never seen; near 0 for common words and for marks."""
    return np.array(
        [is_word(key) * min(len(key) / 7, 1) / (1 + vocabulary.count(key) / 4) for key in keys]
    )


def align_pair(
    source: Sequence[str],
    target: Sequence[str],
    affinities: Callable[[str], Mapping[str, float]],
    novelties: tuple[Floats, Floats],
) -> Floats:
    """The probability of a link, by target and source position.

    `affinities` maps a source stem to target stems. Words that it and spelling leave unexplained
    pair up by their place among the explained ones.
    """
    stems = [stem_of(key) for key in target]
    rows = [affinities(stem_of(key)) for key in source]
    known = np.array([[row.get(stem, 0.0) for row in rows] for stem in stems])
    blind = _BLIND_GUESS * np.outer(novelties[1] + 0.1, novelties[0] + 0.1)
    spellings = ([fold(spelling(key)) for key in side] for side in (target, source))
    evidence = known + 0.7 * resemblance(*spellings) ** 2 + blind
    columns, places = np.arange(len(source)), np.arange(len(target))
    diagonal = (places + 0.5) * len(source) / len(target) - 0.5
    links = _compete(evidence / (1 + np.abs(columns - diagonal[:, None]) / 6) ** 2)
    anchors = np.flatnonzero(links.max(axis=1) > 0.6)
    drift = links.argmax(axis=1) - diagonal
    expected = diagonal + (np.interp(places, anchors, drift[anchors]) if len(anchors) else 0)
    return _compete(evidence / (1 + np.abs(columns - expected[:, None]) / 2.5) ** 2)


def _compete(weights: Floats) -> Floats:
    """Scales rows and columns in turn, until each word has at most one link's worth."""
    by_column = np.ones(weights.shape[1])
    slack = _UNLINKED**0.5
    for _ in range(8):
        by_row = 1 / (weights @ by_column + slack)
        by_column = 1 / (by_row @ weights + slack)
    links: Floats = weights * by_column * by_row[:, None]
    return links
