"""How cognates' endings correspond, to guess `épidémiologie` from a word never seen."""

from collections import defaultdict
from heapq import nlargest
from os.path import commonprefix

from enface.languages.casing import fold
from enface.languages.words import is_alphabetic

_SHARED_LETTERS = 4
_LONGEST_CHANGE = 5
_CONTEXTS = (5, 4, 3, 2)


class Endings:
    """For the last letters of a source word: what they became in its cognates."""

    def __init__(self, rules: dict[str, dict[str, float]] | None = None) -> None:
        self.rules = rules if rules is not None else {}

    def observe(self, source: str, target: str, weight: float = 1) -> None:
        target = target.lower()
        shared = len(commonprefix([fold(source), fold(target)]))
        changed = max(len(source), len(target)) - shared
        if shared < _SHARED_LETTERS or changed > _LONGEST_CHANGE or not is_alphabetic(source):
            return
        for length in _CONTEXTS:
            if len(source) - shared <= length <= len(source) - 2:
                counts = self.rules.setdefault(source[-length:], {})
                ending = target[len(source) - length :]
                counts[ending] = counts.get(ending, 0) + weight

    def guesses(self, source: str, most: int = 3) -> dict[str, float]:
        """Longer endings know better, as far as they have been seen."""
        guessed: dict[str, float] = defaultdict(float)
        trust = 1.0
        for length in _CONTEXTS:
            if length <= len(source) - 2 and (counts := self.rules.get(source[-length:])):
                total = sum(counts.values()) + 2
                for ending, count in counts.items():
                    guessed[source[:-length] + ending] += trust * count / total
                trust *= 2 / total
        return {word: guessed[word] for word in nlargest(most, guessed, key=guessed.__getitem__)}
