"""TransType's evaluator: a small network that mixes the evidence according to the context."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from enface.learn.arrays import Floats

# Blocks with a row for each candidate. A key names its block's columns, with spaces between them.
# The files in `models/` list these names, so a change to them calls for a new fit.
Columns = dict[str, Floats]


def by_row(rows: Sequence[Mapping[str, float]]) -> Columns:
    return {" ".join(rows[0]): np.array([[*row.values()] for row in rows], np.float32)}


def for_all(row: Mapping[str, float], count: int) -> Columns:
    return {" ".join(row): np.full((count, len(row)), [*row.values()], np.float32)}


def matrix(columns: Columns) -> Floats:
    return np.concatenate([*columns.values()], axis=1, dtype=np.float32)


@dataclass(frozen=True)
class Ranker:
    layers: Sequence[tuple[Floats, Floats]]  # weights and biases

    def probabilities(self, features: Floats) -> Floats:
        """They sum to less than 1: the rest is the chance that no candidate is right."""
        return self.from_hidden(self.hidden(features))

    def hidden(self, features: Floats) -> Floats:
        values = features
        for weights, biases in self.layers[:-1]:
            values = np.maximum(values @ weights + biases, 0)
        return values

    def from_hidden(self, values: Floats) -> Floats:
        weights, biases = self.layers[-1]
        odds = np.exp(np.minimum((values @ weights + biases)[:, 0].astype(np.float64), 50))
        probabilities: Floats = odds / (odds.sum() + 1)
        return probabilities
