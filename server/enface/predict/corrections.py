"""The translator's own terms, where the neural model keeps wanting another word."""

from collections import Counter
from collections.abc import Sequence

from enface.languages.stems import crude_stem
from enface.learn.arrays import Floats
from enface.learn.keys import is_word
from enface.predict.active import Clue
from enface.predict.context import Context

_SHORTEST_TERM = 4  # letters; shorter words are mostly a matter of grammar
_LINKED = 0.15
_HANDED_OVER = (0.0, 0.45, 0.9)  # of the model's word's probability, after 0, 1 and more uses


class Corrections:
    def __init__(self) -> None:
        self._instead: dict[str, Counter[str]] = {}

    def observe(self, expected: str, written: str) -> None:
        """`expected` was the model's first choice where `written` was written."""
        self._instead.pop(written, None)
        terms = all(is_word(word) and len(word) >= _SHORTEST_TERM for word in (expected, written))
        if terms and crude_stem(expected) != crude_stem(written):
            self._instead.setdefault(expected, Counter())[written] += 1

    def preferred(self, names: Sequence[str], context: Context) -> dict[str, tuple[str, float]]:
        """For those of the model's words that were corrected: the term, and the share it gets.

        A term counts only while a source word that it translated waits in this sentence.
        """
        found = {}
        for name in names:
            if name in self._instead:
                ((term, uses),) = self._instead[name].most_common(1)
                links = context.active.clues([term])[0, Clue.RECENT]
                if (links * context.coverage.undone).max() > _LINKED:
                    found[name] = term, _HANDED_OVER[min(uses, 2)]
        return found


def hand_over(
    probabilities: Floats, names: Sequence[str], preferred: dict[str, tuple[str, float]]
) -> None:
    for name, (term, share) in preferred.items():
        if name in names and term in names:
            moved = share * probabilities[names.index(name)]
            probabilities[names.index(name)] -= moved
            probabilities[names.index(term)] += moved
