"""Invariants: what the translation takes from the source as it is, or by a fixed rule."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from enface.languages.localisation import Localiser
from enface.learn.keys import keys_of
from enface.text.inline import PROTECTED_KINDS
from enface.text.tokens import Token, tokenize


@dataclass
class Invariant:
    keys: Sequence[str]  # how the models know its text
    rewritten: bool  # differs from the source
    displaced: bool = False  # the source's own spelling of something that is rewritten
    places: list[range] = field(default_factory=list)  # the source tokens of each occurrence


def find_invariants(
    source: str, tokens: Sequence[Token], localiser: Localiser, digit_space: str
) -> dict[str, Invariant]:
    """By the text that the translation would have."""
    found: dict[str, Invariant] = {}

    def note(text: str, place: range, rewritten: bool, displaced: bool = False) -> None:
        invariant = Invariant(keys_of(tokenize(text)), rewritten, displaced)
        found.setdefault(text, invariant).places.append(place)

    for index, token in enumerate(tokens):
        place = range(index, index + 1)
        if token.kind in PROTECTED_KINDS:
            note(token.text, place, rewritten=False)
        elif token.kind == "number":
            localised = localiser.number(token.text, digit_space)
            note(token.text, place, rewritten=False, displaced=localised != token.text)
            if localised != token.text:
                note(localised, place, rewritten=True)
    for span, text in localiser.rewritings(source, digit_space):
        inside = [i for i, t in enumerate(tokens) if t.end > span.start and t.start < span.end]
        if tokens[inside[0]].kind not in PROTECTED_KINDS:
            note(text, range(inside[0], inside[-1] + 1), rewritten=True)
    return found
