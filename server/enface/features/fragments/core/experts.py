"""The paper's training examples, and the nearest-neighbour expert of one fragment."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from enface.learn.arrays import Floats, Ints
from enface.learn.bitext import Bitext, Keys, Rendering, Sample

WIDEST = 5  # of the contexts among which `auto` chooses
_FOLDS = 10
_FEWEST_FOR_FOLDS = 20  # fewer examples are left out one at a time
_MOST_TO_VALIDATE = 500


class Thresholds(NamedTuple):
    """On p(source | target) · p(target | source). The values are the paper's λ1 and λ2.

    λ2 is how far a pair may fall below the strongest, as the paper's text has it. Its Figure 1 says
    "at least λ2 of the strongest", which would leave `the` one translation where Table 1 has four.
    """

    least: float = 0.01
    deviation: float = 0.8


class Width(NamedTuple):
    left: int
    right: int


def joint_probabilities(bitext: Bitext, sample: Sample) -> list[float]:
    joints = []
    for rendering in sample.renderings:
        forward = len(rendering.places) / sample.size
        joints.append(
            forward
            * min(forward * sample.occurrences / max(bitext.target.count(rendering.keys), 1), 1)
        )
    return joints


def strong_renderings(bitext: Bitext, sample: Sample, thresholds: Thresholds) -> list[Rendering]:
    """Those whose occurrences become examples."""
    joints = joint_probabilities(bitext, sample)
    least = max(thresholds.least, (1 - thresholds.deviation) * max(joints, default=0))
    return [one for one, joint in zip(sample.renderings, joints, strict=True) if joint >= least]


def contexts_of(bitext: Bitext, renderings: Sequence[Rendering], width: Width) -> tuple[Ints, Ints]:
    """For each example, the words around it and the index of its rendering."""
    rows = [bitext.target.around(one.places, len(one.keys), *width) for one in renderings]
    return np.concatenate(rows), np.repeat(np.arange(len(rows)), [len(row) for row in rows])


def context_ids(bitext: Bitext, before: Keys, after: Keys, width: Width) -> Ints:
    """As `contexts_of` gives them; -2 for an unknown word. `before` opens with BEGIN."""
    ids = bitext.target.vocabulary.ids
    left = [-1] * width.left + [ids.get(key, -2) for key in before[1:]]
    right = [ids.get(key, -2) for key in after] + [-1] * width.right
    return np.array(left[len(left) - width.left :] + right[: width.right], int)


def _entropy(values: Ints) -> float:
    shares = np.unique(values, return_counts=True)[1] / len(values)
    return float(-(shares * np.log(shares)).sum())


class Expert:
    """IB1 as TiMBL runs it by default: the overlap of the contexts, each place weighted by its
    gain ratio, and a vote among all the examples at the least distance."""

    def __init__(self, contexts: Ints, labels: Ints) -> None:
        self._contexts, self._labels = contexts, labels
        self._classes = int(labels.max()) + 1

    @cached_property
    def _weights(self) -> Floats:
        weights, uncertainty = [], _entropy(self._labels)
        for column in self._contexts.T:
            split = _entropy(column)
            both = _entropy(column.astype(np.int64) * self._classes + self._labels)
            weights.append((uncertainty + split - both) / split if split else 0.0)
        return np.array(weights)

    def votes(self, context: Ints) -> Floats:
        """The share of each class."""
        distances = (self._contexts != context) @ self._weights
        nearest = self._labels[distances <= distances.min() + 1e-9]
        return np.bincount(nearest, minlength=self._classes) / len(nearest)

    def accuracy(self) -> float:
        """By cross-validation, on at most `_MOST_TO_VALIDATE` examples."""
        size = len(self._labels)
        folds = np.arange(size) % (_FOLDS if size >= _FEWEST_FOR_FOLDS else size)
        tested = np.arange(size)[:: -(-size // _MOST_TO_VALIDATE)]
        right = 0
        for fold in np.unique(folds[tested]).tolist():
            rest = Expert(self._contexts[folds != fold], self._labels[folds != fold])
            for row in tested[folds[tested] == fold].tolist():
                right += int(rest.votes(self._contexts[row]).argmax() == self._labels[row])
        return right / len(tested)


def best_width(bitext: Bitext, renderings: Sequence[Rendering]) -> Width:
    """The paper's `auto`. Of equally good widths, the narrowest."""
    widths = [Width(size, size) for size in range(1, WIDEST + 1)]
    return max(widths, key=lambda w: Expert(*contexts_of(bitext, renderings, w)).accuracy())
