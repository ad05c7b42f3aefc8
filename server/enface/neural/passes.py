"""A converted network's three passes, on token ids and arrays."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from enface.neural import layout
from enface.neural.inference import Runner
from enface.neural.tensors import Floats

_HIDDEN = -1e30  # as an attention score


class Passes:
    def __init__(self, folder: Path, facts: layout.Facts, threads: int) -> None:
        self._encoder = Runner(folder / layout.ENCODER, threads)
        self._decoder = Runner(folder / layout.DECODER, threads)
        self._output = Runner(folder / layout.OUTPUT, threads)
        self._source_table = self._target_table = _mapped(folder / layout.SOURCE_EMBEDDINGS)
        if (folder / layout.TARGET_EMBEDDINGS).exists():
            self._target_table = _mapped(folder / layout.TARGET_EMBEDDINGS)
        with np.load(folder / layout.POSITIONS) as arrays:
            self._source_positions: Floats = arrays["source_positions"]
            self._source_distances: Floats = arrays["source_distances"]
            self._target_positions: Floats = arrays["target_positions"]
            self._target_distances: Floats = arrays["target_distances"]
        self._scale = np.float32(facts.embedding_scale)
        self._longest = facts.longest
        self._past_names = [f"past{part}" for part in range(2 * facts.decoder_layers)]
        self._heads, self._head_size = facts.decoder_heads, facts.head_size
        self.target_rows = facts.tokens.target_rows
        self.start_row = facts.tokens.start_row

    def encode(self, ids: Sequence[int]) -> dict[str, Floats]:
        """The keys and values through which the decoder sees the source."""
        places = np.arange(len(ids))
        offsets = places - places[:, None] + self._longest - 1
        rows = self._source_table[list(ids)] * self._scale + self._source_positions[places]
        results = self._encoder.run({"rows": rows, "bias": self._source_distances.take(offsets, 1)})
        return {f"source{part}": result for part, result in enumerate(results)}

    def decode(
        self,
        source: dict[str, Floats],
        past: Sequence[Floats],
        table_rows: list[int],
        lineages: Sequence[Sequence[int]],
    ) -> tuple[Floats, Floats]:
        """For each new token, its final state, and its keys and values as `past` holds them.

        A token's lineage runs from the start token to itself, as places in `past` followed by the
        new tokens.
        """
        bias_shape = (len(self._target_distances), len(lineages), len(past) + len(lineages))
        bias = np.full(bias_shape, _HIDDEN, np.float32)
        positions = []
        for token, lineage in enumerate(lineages):
            seen = lineage[-self._longest :]
            by_distance = self._target_distances[:, self._longest - len(seen) : self._longest]
            bias[:, token, seen] = by_distance
            positions.append(len(seen) - 1)
        rows = self._target_table[table_rows] * self._scale + self._target_positions[positions]

        parts = len(self._past_names)
        stacked = np.empty((parts * self._heads, len(past), self._head_size), np.float32)
        for place, keys_and_values in enumerate(past):
            stacked[:, place] = keys_and_values
        by_part = stacked.reshape(parts, self._heads, len(past), self._head_size)
        inputs = dict(zip(self._past_names, by_part, strict=True), rows=rows, bias=bias, **source)
        states, fresh = self._decoder.run(inputs)
        return states, np.ascontiguousarray(fresh.swapaxes(0, 1))

    def distributions(self, states: Floats) -> Floats:
        return self._output.run({"rows": states})[0]


def _mapped(path: Path) -> Floats:
    """Only the rows of tokens that occur are ever read. Scaling makes float32 of half floats."""
    return np.asarray(np.load(path, mmap_mode="r"))
