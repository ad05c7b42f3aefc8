"""What the words of a language look like: a model of letter trigrams."""

from collections import Counter
from collections.abc import Sequence
from math import log

_MOST_WORDS = 6000
_UNSEEN_LETTER = 1e-5


class Spelling:
    def __init__(self, words: Sequence[str]) -> None:
        text = "  " + "  ".join(words[:: len(words) // _MOST_WORDS + 1]).lower() + " "
        self._size = len(text)
        self._counts = Counter(
            text[at : at + n] for n in (1, 2, 3) for at in range(len(text) - n + 1)
        )

    def log_probability(self, word: str) -> float:
        counts, text, total = self._counts, f"  {word.lower()} ", 0.0
        for end in range(3, len(text) + 1):
            share = counts[text[end - 1]] / self._size + _UNSEEN_LETTER
            for start in (end - 2, end - 3):
                share = (counts[text[start:end]] + 6 * share) / (counts[text[start : end - 1]] + 6)
            total += log(share)
        return total
