"""Text with a little emphasis, for a hover or a terminal to write in its own way."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from enface.spans import Span

Style = Literal["plain", "strong", "faint", "struck", "verbatim"]


class Run(NamedTuple):
    text: str
    style: Style = "plain"


Line = Sequence[Run]
Note = Sequence[Line]  # one section of a hover


def marked(text: str, spans: Iterable[Span], style: Style = "strong") -> list[Run]:
    """The text with these spans, which are in order and apart, set off."""
    runs, done = [], 0
    for start, end in spans:
        runs += [Run(text[done:start]), Run(text[start:end], style)]
        done = end
    return [run for run in (*runs, Run(text[done:])) if run.text]


_PLAIN = {"strong": "[{}]", "struck": "[-{}-]"}


def plain(line: Line) -> str:
    """For where there is no emphasis."""
    return "".join(_PLAIN.get(run.style, "{}").format(run.text) for run in line)
