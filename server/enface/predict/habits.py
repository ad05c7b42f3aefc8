"""What it means when the translator lets a suggestion pass.

Someone who takes every right suggestion has, by typing on, ruled that one out. Someone who
touch-types through right ones has said nothing. The rate is learnt from what each one does.
"""

from dataclasses import dataclass

import regex

FIRST_WORD = regex.compile(r"\s*(?:\w+|[^\w\s]+)")


def first_word(text: str) -> str:
    """What an editor's accept-word takes."""
    match = FIRST_WORD.match(text)
    return match.group() if match else text


@dataclass
class _Rate:
    missed: int = 1
    taken: int = 1

    @property
    def missing(self) -> float:
        """The chance that a right suggestion is not taken."""
        return self.missed / (self.missed + self.taken)


class Habits:
    def __init__(self) -> None:
        self._of_words, self._of_wholes = _Rate(), _Rate()
        self._source = self._typed = self._shown = ""
        self._passed: dict[str, _Rate] = {}

    def saw(self, source: str, typed: str) -> None:
        """Call with each new state of the translation, and then `showed`."""
        if source != self._source or not typed.startswith(self._typed):
            self._passed.clear()
        elif typed != self._typed and self._shown:
            self._judge(typed[len(self._typed) :])
        self._source, self._typed, self._shown = source, typed, ""
        written = [text for text in self._passed if typed.startswith(text)]
        for rate in {id(self._passed[text]): self._passed[text] for text in written}.values():
            rate.missed += 1
        self._passed = {
            text: rate
            for text, rate in self._passed.items()
            if text != typed and text.startswith(typed)
        }

    def showed(self, ghost: str) -> None:
        self._shown = ghost

    def doubts(self) -> dict[str, float]:
        """For beginnings of the translation that were passed over: a factor on their chance."""
        return {text: rate.missing for text, rate in self._passed.items()}

    def _judge(self, added: str) -> None:
        shown, word = self._shown, first_word(self._shown)
        if added.startswith(word):
            self._of_words.taken += len(word) > 1
            if added.startswith(shown):
                self._of_wholes.taken += shown != word
            else:
                self._passed[self._typed + shown] = self._of_wholes
        else:
            self._passed[self._typed + word] = self._of_words
