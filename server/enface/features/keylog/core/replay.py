"""The text and the cursor at each moment of a log."""

from collections.abc import Iterator
from typing import NamedTuple

from enface.features.keylog.core.events import Change, Cursor, Event, Log


class Moment(NamedTuple):
    """The document just after an event."""

    event: Event
    text: str
    dot: int
    mark: int


def fits(text: str, change: Change) -> bool:
    return 0 <= change.start <= len(text) and text.startswith(change.removed, change.start)


def changed(text: str, change: Change) -> str:
    rest = change.start + len(change.removed)
    return "".join((text[: change.start], change.inserted, text[rest:]))


def moments(log: Log) -> Iterator[Moment]:
    text, dot, mark = log.start_text, 0, 0
    for event in log.events:
        if isinstance(event, Change):
            text, dot, mark = changed(text, event), event.end, event.end
        elif isinstance(event, Cursor):
            dot, mark = event.dot, event.mark
        yield Moment(event, text, dot, mark)


def replayed(log: Log) -> str:
    """The text after the last event."""
    text = log.start_text
    for moment in moments(log):
        text = moment.text
    return text
