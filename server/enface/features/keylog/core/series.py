"""The text series: the whole text after each change."""

from collections.abc import Iterator
from dataclasses import replace

from enface.features.keylog.core.events import Change, Cursor, Event, Log
from enface.features.keylog.core.replay import moments

LINE_BREAK = "␤"


def series_lines(log: Log) -> Iterator[str]:
    """`time⇥dot⇥mark⇥text`. The text comes last, so a tab in it needs no escape."""
    for event, text, dot, mark in moments(with_plain_line_breaks(log)):
        if isinstance(event, Change):
            line = text.replace("\n", LINE_BREAK).replace("\r", LINE_BREAK)
            yield f"{event.time}\t{dot}\t{mark}\t{line}"


def with_plain_line_breaks(log: Log) -> Log:
    """CRLF counts as one character, as in Translog. Suggestions are left out if places move."""
    inserted = (event.inserted for event in log.events if isinstance(event, Change))
    if "\r" not in log.start_text and not any("\r" in text for text in inserted):
        return log
    events: list[Event] = []
    before = log.start_text
    for event, text, dot, mark in moments(log):
        if isinstance(event, Cursor):
            events.append(Cursor(event.time, _plain_place(text, dot), _plain_place(text, mark)))
        elif isinstance(event, Change):
            start, end = event.start, event.start + len(event.removed)
            # The edit may part a CR from its LF, or bring the two together.
            start -= before[:start].endswith("\r")
            split = (before[start:end].endswith("\r"), text[start : event.end].endswith("\r"))
            tail = int(any(split) and before.startswith("\n", end))
            removed = _plain(before[start : end + tail])
            added = _plain(text[start : event.end + tail])
            if removed or added:
                place = _plain_place(before, start)
                events.append(replace(event, start=place, removed=removed, inserted=added))
        before = text
    return replace(
        log,
        events=events,
        start_text=_plain(log.start_text),
        source_text=_plain(log.source_text),
        final_text=log.final_text and _plain(log.final_text),
    )


def _plain(text: str) -> str:
    return text.replace("\r\n", "\n")


def _plain_place(text: str, place: int) -> int:
    return place - text.count("\r\n", 0, place)
