"""All that follows from the source sentence and the whole words typed so far."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from enface.learn.arrays import Floats
from enface.learn.keys import BEGIN, starts_sentence
from enface.predict.active import ActiveVocabulary
from enface.predict.coverage import Coverage
from enface.predict.steering import Pointer, match_votes
from enface.predict.units import Units

_LOOKAHEAD = 5


@dataclass(frozen=True)
class Context:
    active: ActiveVocabulary
    units: Units
    coverage: Coverage
    pointers: tuple[Pointer, ...]
    history: tuple[str, ...] = ()  # candidates
    keys: tuple[str, ...] = ()  # the same, as the models know them

    def after(self, candidate: str) -> "Context":
        keys = self.active.model_keys(candidate)
        pointers = self.pointers
        for key in keys:
            pointers = tuple(pointer.after(key) for pointer in pointers)
        coverage = self.coverage.after(candidate)
        history = (*self.history, candidate)
        return Context(self.active, self.units, coverage, pointers, history, (*self.keys, *keys))

    @property
    def previous(self) -> str:
        return self.keys[-1] if self.keys else BEGIN

    @cached_property
    def bigrams(self) -> set[tuple[str, str]]:
        return set(pairwise(self.keys))

    @cached_property
    def needs_capital(self) -> bool:
        """Messages in a catalogue often begin in lower case, and their translations with them."""
        first = next((token.text for token in self.active.tokens if token.kind == "word"), "")
        return starts_sentence(self.keys) and not first[:1].islower()

    @cached_property
    def relevance(self) -> Floats:
        """A first, rough score for each active candidate."""
        views = self.coverage.views
        relevance: Floats = self.active.likelihood @ (
            views[:, 0] + 0.01 * views[:, 1] + 0.2 * views[:, 2]
        )
        return relevance

    @cached_property
    def upcoming(self) -> tuple[list[str], Floats]:
        """The content words likeliest to come soon, which decide between `le` and `la`."""
        weights = self.relevance * self.active.is_content
        best = np.argsort(-weights)[:_LOOKAHEAD]
        keys = [self.active.model_keys(self.active.candidates[row])[0] for row in best.tolist()]
        return keys, (weights[best] + 1e-9) / (weights[best] + 1e-9).sum()

    @cached_property
    def unit_votes(self) -> Floats:
        return self.units.votes(self.keys, self.coverage)

    @cached_property
    def match_votes(self) -> dict[str, list[float]]:
        return match_votes(self.pointers)

    @cached_property
    def recent_successors(self) -> list[Mapping[str, float]]:
        """What recently followed the last one, two and three keys."""
        keys, successors = (BEGIN, *self.keys[-3:]), self.active.recent.successors
        return [successors[keys[-length:]] for length in (1, 2, 3)]
