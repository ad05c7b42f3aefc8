"""Relevance feedback: the matches that are taken and ignored move the weights and the threshold."""

from collections.abc import Mapping

from enface.memory.wording import reader
from enface.text.inline import COMMON, Syntax

_THRESHOLD = "threshold"
_WEIGHT = "weight:"
_LIGHTEST, _HEAVIEST = 0.5, 2.0
_WEIGHT_STEP = 1.1
# Only a match this near the threshold says anything about it.
_NEAR = 0.15
# Missing a good match costs more than glancing at a poor one.
_DOWN, _UP = 0.02, 0.005
_MOST_DOWN, _MOST_UP = 0.15, 0.2


class Feedback:
    def __init__(self, saved: Mapping[str, float], usual_threshold: float, language: str) -> None:
        self._usual, self._language = usual_threshold, language
        self.observed = 0
        self.threshold = saved.get(_THRESHOLD, usual_threshold)
        self.weights = {
            key.removeprefix(_WEIGHT): value
            for key, value in saved.items()
            if key.startswith(_WEIGHT)
        }

    def observe(
        self,
        sentence: str,
        matched: str,
        score: float,
        taken: bool,
        syntaxes: tuple[Syntax, Syntax] = (COMMON, COMMON),
    ) -> dict[str, float]:
        """Returns what has changed, as the constructor takes it.

        The words that differ matter less than was thought if the match was taken, and else more.
        """
        self.observed += 1
        changed = {}
        ours, theirs = (reader(self._language, syntax) for syntax in syntaxes)
        for stem in set(ours(sentence).stems) ^ set(theirs(matched).stems):
            weight = self.weights.get(stem, 1.0) * _WEIGHT_STEP ** (-1 if taken else 1)
            self.weights[stem] = changed[_WEIGHT + stem] = min(max(weight, _LIGHTEST), _HEAVIEST)
        if score < min(self.threshold + _NEAR, 1):
            moved = self.threshold + (-_DOWN if taken else _UP)
            bounded = min(max(moved, self._usual - _MOST_DOWN), self._usual + _MOST_UP)
            self.threshold = changed[_THRESHOLD] = bounded
        return changed
