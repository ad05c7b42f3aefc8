"""The neural model's subwords, by how they are spelt."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from cachetools import FIFOCache

from enface.languages.words import is_alphanumeric
from enface.learn.arrays import Ints

_MOST_FOLLOWERS = 50_000


class Pieces:
    def __init__(self, pieces: Sequence[str]) -> None:
        self.texts = texts = [piece.replace("▁", " ").replace("’", "'") for piece in pieces]
        order = sorted((i for i, text in enumerate(texts) if text), key=texts.__getitem__)
        self._sorted_texts, self._sorted_ids = [texts[i] for i in order], np.array(order)
        self.longest = max(map(len, texts))
        # 1 for a piece that goes on with the word before it. An elided word owns its apostrophe.
        self.joins = np.array([is_alphanumeric(t[:1]) or t[:1] == "'" for t in texts], np.float32)
        # What the model last put after a piece, or two: a guess that saves it a pass when right.
        self.followers = FIFOCache[tuple[int, ...], int](_MOST_FOLLOWERS)

    def starting_with(self, text: str) -> Ints:
        return self._between(text, text + "\U0010ffff")

    def spelling(self, text: str) -> list[int]:
        found: list[int] = self._between(text, text + "\0").tolist()
        return found

    def _between(self, low: str, high: str) -> Ints:
        texts = self._sorted_texts
        return self._sorted_ids[bisect_left(texts, low) : bisect_left(texts, high)]
