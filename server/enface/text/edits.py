"""Changes to a document, and the things that enface says and offers about one."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from enface.spans import Span

Severity = Literal["error", "warning", "information", "hint"]


class Edit(NamedTuple):
    span: Span
    text: str


def edited(text: str, edits: Iterable[Edit]) -> str:
    """The edits do not overlap. Insertions at one place keep their order."""
    pieces, done = [], 0
    for span, new in sorted(edits, key=lambda edit: edit.span):
        pieces += [text[done : span.start], new]
        done = span.end
    return "".join([*pieces, text[done:]])


@dataclass(frozen=True)
class Action:
    """Something that the translator can choose. Its edits are in the raw text of the target."""

    title: str
    edits: Sequence[Edit] = ()
    kind: str = "quickfix"  # as the protocol names kinds
    preferred: bool = False
    # Works out edits that are too slow to list, once the action is chosen.
    later: Callable[[], Future[Sequence[Edit]]] | None = None
    # Runs on the writer, once the action is chosen and its edits are made.
    effect: Callable[[], object] | None = None


@dataclass(frozen=True)
class Finding:
    """A diagnostic, at a span of the target's raw text."""

    code: str
    severity: Severity
    span: Span
    message: str  # plain text
    source_span: Span | None = None  # in the text that holds the source
    fixes: Sequence[Action] = ()
    # The words that it is about, without their place: it stays dismissed while these stay.
    # Empty where it cannot be dismissed.
    subject: str = ""
    # In the place of `source_span`: a file that is not the snapshot's source, its text, and a span.
    elsewhere: tuple[Path, str, Span] | None = None
    rule: str = ""  # one of those that give its code; `[checks] off` may name either
    # What it has in common with findings in other places, which are then one decision: a few words
    # that a message can show, such as `<Listing> was added`. Empty where it stands alone.
    pattern: str = ""
