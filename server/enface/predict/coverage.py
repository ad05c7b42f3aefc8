"""Where the translator is in the source sentence, and which of its words are done."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from enface.learn.arrays import Floats
from enface.predict.active import ActiveVocabulary, Clue, blend

_NO_SOURCE = 0.0012  # the likelihood that a word translates nothing


@lru_cache(maxsize=64)
def _jumps(length: int) -> Floats:
    """From the start (row 0) or from each source word, to each source word."""
    jump = np.arange(length) - np.arange(-1, length)[:, None]
    weights: Floats = np.where(
        jump > 0, 1 / np.maximum(jump, 1) ** 1.7, 0.35 / (1 + abs(jump)) ** 1.3
    )
    return (weights + 0.004).astype(np.float32)


@dataclass(frozen=True)
class Coverage:
    active: ActiveVocabulary
    position: Floats  # of the last source word translated; index 0 is the start
    done: Floats  # for each source word, from 0 to 1
    last_linked: float = 1  # how sure it is that the last target word translated anything

    @classmethod
    def start(cls, active: ActiveVocabulary) -> "Coverage":
        length = len(active.keys)
        return cls(active, np.eye(1, length + 1, dtype=np.float32)[0], np.zeros(length, np.float32))

    @cached_property
    def undone(self) -> Floats:
        return 1 - self.done

    @cached_property
    def expected(self) -> Floats:
        """The probability of each source word being translated next."""
        weights: Floats = (self.position @ _jumps(len(self.done))) * (self.undone + 0.06)
        weights /= weights.sum()
        return weights

    @cached_property
    def views(self) -> Floats:
        """Weights of the source words: expected, undone, first undone, next, skipped, same."""
        undone = self.undone
        owed = undone * self.active.demand
        passed = np.cumsum(self.position[::-1])[::-1][1:] - self.position[1:]
        first = undone * np.exp(-0.9 * (np.cumsum(owed) - owed))
        near = self.expected / self.expected.max()
        columns = (
            self.expected,
            undone,
            first,
            self.position[:-1],
            undone * passed * near**0.5,
            self.position[1:],
        )
        return np.stack(columns, axis=1, dtype=np.float32)

    def after(self, candidate: str) -> "Coverage":
        clues = self.active.clues([candidate])[0]
        unexplained = 0.004 * self.active.novelty * (clues.max() < 0.3)
        weights = self.expected * (blend(clues) + unexplained)
        link = weights / (weights.sum() + _NO_SOURCE)
        linked = float(link.sum())
        position = self.position * (1 - linked)
        position[1:] += link
        # A weak translation, such as "de" for a noun, moves the position but finishes nothing.
        strength = np.minimum(
            5 * np.delete(clues, Clue.WORD_REVERSE, 0).max(axis=0) + 100 * unexplained, 1
        )
        done = np.minimum(self.done + link * strength, 1)
        if invariant := self.active.invariants.get(candidate):
            place = max(invariant.places, key=lambda place: link[place.start])
            done[place.start : place.stop] = 1
            position = np.eye(1, len(position), place.stop, dtype=np.float32)[0]
        return Coverage(self.active, position, done, linked)

    def without(self, later: list[str]) -> "Coverage":
        """Counts as done the source words that text after the cursor translates."""
        strength = np.minimum(2 * self.active.clues(later).max(axis=1), 1)
        # Of two equal source words, the later is the likelier to be translated later.
        best = (strength * np.linspace(0.9, 1, len(self.done))).argmax(axis=1)
        done = self.done.copy()
        np.maximum.at(done, best, 0.9 * strength[np.arange(len(later)), best])
        return Coverage(self.active, self.position, done)
