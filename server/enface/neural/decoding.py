"""The translations of one sentence, as a tree of prefixes that grows while the user types."""

from collections.abc import Sequence

import numpy as np
from cachetools import LRUCache

from enface.neural.passes import Passes
from enface.neural.tensors import Floats

ROOT = 0

_KEPT_DISTRIBUTIONS = 64


class Decoding:
    """A node is a prefix; `ROOT` is the empty one. For one thread at a time."""

    def __init__(self, passes: Passes, source_ids: Sequence[int]) -> None:
        self._passes = passes
        self._source = passes.encode(source_ids)
        states, keys_and_values = passes.decode(self._source, [], [passes.start_row], [[0]])
        # Lists of rows and no single array, so that growing never copies what is already there.
        self._states: list[Floats] = list(states)
        self._keys_and_values: list[Floats] = list(keys_and_values)
        self._lineages: list[tuple[int, ...]] = [(ROOT,)]
        self._distributions = LRUCache[int, Floats](_KEPT_DISTRIBUTIONS)

    def __len__(self) -> int:
        return len(self._lineages)

    def grow(self, requests: Sequence[tuple[int, int]], score: bool = True) -> list[int]:
        """Adds a node for each (parent, token), in one pass, and numbers them from `len(self)`.

        A parent may be an earlier request of the same call. Without `score`, the output layer
        waits until a node's probabilities are asked for.
        """
        if not requests:
            return []
        first = len(self)
        lineages: list[tuple[int, ...]] = []
        for node, (parent, token) in enumerate(requests, first):
            if not (0 <= parent < node and 0 <= token < len(self._passes.target_rows)):
                raise IndexError(f"there is no node {parent}, or no token {token}")
            above = self._lineages[parent] if parent < first else lineages[parent - first]
            lineages.append((*above, node))
        visible = sorted(set().union(*lineages))  # so the new nodes come last, in their order
        places = {node: place for place, node in enumerate(visible)}
        states, keys_and_values = self._passes.decode(
            self._source,
            [self._keys_and_values[node] for node in visible[: -len(requests)]],
            [self._passes.target_rows[token] for _, token in requests],
            [[places[node] for node in lineage] for lineage in lineages],
        )
        self._states.extend(states)
        self._keys_and_values.extend(keys_and_values)
        self._lineages.extend(lineages)
        nodes = list(range(first, len(self)))
        if score:
            self._scored(nodes[-_KEPT_DISTRIBUTIONS:])
        return nodes

    def probabilities(self, node: int) -> Floats:
        """By token id, of what follows the node. Read-only."""
        return self._scored([node])[0]

    def probabilities_of(self, nodes: Sequence[int]) -> Floats:
        """A row for each node, with at most one pass through the output layer."""
        if not nodes:
            return np.empty((0, len(self._passes.target_rows)), np.float32)
        return np.stack(self._scored(nodes))

    def _scored(self, nodes: Sequence[int]) -> list[Floats]:
        kept = self._distributions
        found = {node: kept[node] for node in nodes if node in kept}
        if missing := [node for node in dict.fromkeys(nodes) if node not in found]:
            rows = self._passes.distributions(np.stack([self._states[node] for node in missing]))
            for node, row in zip(missing, rows, strict=True):
                found[node] = kept[node] = row.copy()  # a view would keep its whole batch alive
                found[node].flags.writeable = False
        return [found[node] for node in nodes]
