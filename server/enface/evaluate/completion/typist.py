"""A simulated translator, who knows the translation and takes every suggestion that is right."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from enface.predict.habits import first_word


class Keystroke(NamedTuple):
    typed: str  # before the key
    ghost: str
    key: Literal["accept", "accept word", "letter"]
    added: str


def keystrokes(wanted: str, suggest: Callable[[str], str]) -> Iterator[Keystroke]:
    """`suggest` gives the ghost text for what has been typed so far."""
    typed = ""
    while typed != wanted:
        ghost, rest = suggest(typed), wanted[len(typed) :]
        if ghost and rest.startswith(ghost):
            stroke = Keystroke(typed, ghost, "accept", ghost)
        elif ghost and rest.startswith(first_word(ghost)):
            stroke = Keystroke(typed, ghost, "accept word", first_word(ghost))
        else:
            stroke = Keystroke(typed, ghost, "letter", rest[0])
        yield stroke
        typed += stroke.added


@dataclass
class Effort:
    characters: int = 0
    keys: int = 0
    ignored: int = 0  # characters of ghost text

    def add(self, stroke: Keystroke) -> None:
        self.characters += len(stroke.added)
        self.keys += 1
        if stroke.key == "letter":
            self.ignored += len(stroke.ghost)

    @property
    def saved(self) -> float:
        return 1 - self.keys / self.characters

    @property
    def noise(self) -> float:
        return self.ignored / self.characters
