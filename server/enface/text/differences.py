"""Which words differ between two versions of a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Indel

from enface.spans import Span
from enface.text.inline import COMMON, Syntax
from enface.text.notes import Run
from enface.text.tokens import Token, tokenize


class Difference(NamedTuple):
    """Tokens of the old text, and those that stand in their place. One side may be empty."""

    old: Sequence[Token]
    new: Sequence[Token]
    place: int  # in the new text


def span_of(tokens: Sequence[Token]) -> Span:
    return Span(tokens[0].start, tokens[-1].end)


def differences(old: str, new: str, syntax: Syntax = COMMON) -> list[Difference]:
    """White space is no difference."""
    before, after = ([t for t in tokenize(text, syntax) if t.text != "\n"] for text in (old, new))
    found, i, j = [], 0, 0
    steps = Indel.opcodes([t.text for t in before], [t.text for t in after])
    for same in steps.as_matching_blocks():
        if (same.a, same.b) != (i, j):
            place = after[j].start if j < len(after) else len(new)
            found.append(Difference(before[i : same.a], after[j : same.b], place))
        i, j = same.a + same.size, same.b + same.size
    return found


def redline(old: str, new: str, syntax: Syntax = COMMON) -> list[Run]:
    """The new text, with what went struck out and what came set off."""
    runs, done = [], 0
    for gone, come, place in differences(old, new, syntax):
        runs.append(Run(new[done:place]))
        done = place
        if gone:
            apart = old[: gone[0].start][-1:].isspace() and not new[:place][-1:].isspace()
            runs += [Run(" " * (apart and place > 0)), Run(span_of(gone).of(old), "struck")]
            runs.append(Run(" " * (not come and old[gone[-1].end :][:1].isspace())))
        if come:
            done = come[-1].end
            runs.append(Run(new[place:done], "strong"))
    return [run for run in (*runs, Run(new[done:])) if run.text]


def word_diff(old: str, new: str, syntax: Syntax = COMMON) -> str:
    """In the notation of `git diff --word-diff`."""
    forms = {"struck": "[-{}-]", "strong": "{{+{}+}}"}
    return "".join(forms.get(run.style, "{}").format(run.text) for run in redline(old, new, syntax))
