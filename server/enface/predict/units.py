"""Multi-word units: what the phrases of one source sentence say about the next word."""

from collections.abc import Sequence

import numpy as np

from enface.learn.arrays import Floats
from enface.predict.active import ActiveVocabulary
from enface.predict.coverage import Coverage

VOTES = 9


class Units:
    def __init__(self, active: ActiveVocabulary) -> None:
        self.phrases = phrases = list(active.statistics.phrases.matching(active.keys))
        self.rows: dict[str, int] = {"": 0}
        self._first = np.array(
            [self.rows.setdefault(phrase.keys[0], len(self.rows)) for phrase in phrases], np.intp
        )
        self._start = np.array([phrase.start for phrase in phrases], np.intp)
        self._end = np.array([phrase.end for phrase in phrases], np.intp)
        self._probability = np.array([phrase.probability for phrase in phrases])
        self._going_on: dict[str, list[tuple[int, int]]] = {}
        for index, phrase in enumerate(phrases):
            for place in range(1, len(phrase.keys)):
                self.rows.setdefault(phrase.keys[place], len(self.rows))
                self._going_on.setdefault(phrase.keys[place - 1], []).append((index, place))
        self.keys = list(self.rows)

    def votes(self, history: Sequence[str], coverage: Coverage) -> Floats:
        """A row for each of `keys`: votes to begin a unit with it, then to go on with one."""
        votes = np.zeros((len(self.rows), VOTES), np.float32)
        start, end = self._start, self._end
        length = end - start

        def over_spans(values: Floats) -> Floats:
            sums = np.concatenate(([0], np.cumsum(values)))
            spans: Floats = np.maximum(sums[end] - sums[start], 0)
            return spans

        fresh = self._probability * (over_spans(coverage.undone) / length) ** 2
        expected = fresh * coverage.expected[start]
        first_undone = fresh * coverage.views[start, 2]
        beginnings = (
            expected * (length == 1),
            expected * (length == 2),
            expected * (length > 2),
            first_undone * (length > 1),
            fresh * (length > 1),
        )
        for column, weights in enumerate(beginnings):
            votes[:, column] = np.bincount(self._first, weights, len(votes))
        if going_on := self._going_on.get(history[-1]) if history else None:
            near = over_spans(coverage.position[1:] + 0.5 * coverage.expected) + 0.01
            for index, place in going_on:
                phrase = self.phrases[index]
                whole = list(history[-place:]) == phrase.keys[:place]
                if not whole and list(history[-2:]) != phrase.keys[max(place - 2, 0) : place]:
                    column = 5
                else:
                    column = 8 if place > 1 else 6 if phrase.end - phrase.start == 1 else 7
                votes[self.rows[phrase.keys[place]], column] += phrase.probability * near[index]
        return votes
