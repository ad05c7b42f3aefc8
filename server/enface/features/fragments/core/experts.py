"""The nearest-neighbour expert of one fragment, and the contexts that it learns from."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from enface.learn.arrays import Floats, Ints
from enface.learn.bitext import Bitext, Keys, Rendering, Sample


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
