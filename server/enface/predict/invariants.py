"""Invariants: what the translation takes from the source as it is, or by a fixed rule."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from enface.languages.localisation import Localiser
from enface.learn.keys import keys_in, keys_of
from enface.text.inline import PROTECTED_KINDS
from enface.text.tokens import Token, overlapping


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
    keys = keys_of(tokens)

    def note(text: str, place: range, rewritten: bool, displaced: bool = False) -> None:
        # A piece may be one only where it stands, so it is not read again alone.
        protected = tokens[place.start].kind in PROTECTED_KINDS
        invariant = Invariant(
            [keys[place.start]] if protected else keys_in(text), rewritten, displaced
        )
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
        inside = overlapping(tokens, span)
        if tokens[inside[0]].kind not in PROTECTED_KINDS:
            note(text, inside, rewritten=True)
    return found
