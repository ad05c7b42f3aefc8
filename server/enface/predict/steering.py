"""Follows the translator through the translations of similar sentences."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from enface.learn.arrays import Floats
from enface.learn.keys import END, keys_in
from enface.learn.recent import Recent
from enface.memory.retrieval import Match

VOTES = 5


@dataclass(frozen=True)
class Pointer:
    """A belief about which word of one match comes next."""

    places: dict[str, list[int]]
    similarity: float
    belief: Floats
    trust: float = 0.5  # how well it foretold the last few words

    @classmethod
    def into(cls, match: Match, recent: Recent) -> "Pointer":
        pair = match.pair
        keys = [*recent.truecased(keys_in(pair.target, pair.syntax), pair.source), END]
        places: dict[str, list[int]] = {}
        for place, key in enumerate(keys):
            places.setdefault(key, []).append(place)
        return cls(places, match.similarity, np.eye(1, len(keys))[0])

    def nearby(self) -> Floats:
        """The belief, had the translator skipped or replaced a few words."""
        return np.convolve(self.belief, [0.3, 0.3, 0.2, 0.1, 0.1])[: len(self.belief)]

    def after(self, key: str) -> "Pointer":
        places = [place for place in self.places.get(key, []) if place + 1 < len(self.belief)]
        # Unless it is found, the word was added to the match or stands for the next one there.
        belief = 0.015 * self.belief
        belief[1:] += 0.015 * self.belief[:-1]
        foretold = 0.0
        if places:
            foretold = float(self.belief[places].sum())
            belief[np.add(places, 1)] += (self.belief + 0.5 * self.nearby() + 0.02)[places]
        return Pointer(
            self.places, self.similarity, belief / belief.sum(), (self.trust + foretold) / 2
        )


def match_votes(pointers: Sequence[Pointer]) -> dict[str, list[float]]:
    """By key: the best match's exact and loose vote, and the weighted votes of all."""
    votes: dict[str, list[float]] = {}
    for rank, pointer in enumerate(pointers):
        belief, nearby = pointer.belief.tolist(), pointer.nearby().tolist()
        weight = pointer.similarity**2
        for key, places in pointer.places.items():
            exact = loose = 0.0
            for place in places:
                exact, loose = exact + belief[place], loose + nearby[place]
            row = votes.setdefault(key, [0.0] * VOTES)
            if rank == 0:
                row[0], row[1] = exact, loose
            row[2] += weight * exact * (0.3 + pointer.trust)
            row[3] += weight * loose
            row[4] += weight
    return votes
