"""Turns what happens to one open document into the events of its log."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from enface.features.keylog.core.events import (
    Cause,
    Change,
    Cursor,
    Event,
    Paused,
    Resumed,
    Saved,
    Suggesting,
)
from enface.features.keylog.core.log_file import Check
from enface.features.keylog.core.log_suggestions import Ghost, Suggestions

# What the editor says of an edit. "key" means that it is known not to accept a suggestion.
Hint = Cause | Literal["key"]


class Splice(NamedTuple):
    start: int
    removed: str
    inserted: str

    def trimmed(self, cursor: int) -> "Splice":
        """Editors may send a whole word, line or text for what changes one letter of it."""
        start, old, new = self
        if not old or not new or (len(new) == 1 and new != "\n"):  # a key over a selection
            return self
        same, end = int(Prefix.similarity(old, new)), int(Postfix.similarity(old, new))
        shorter = min(len(old), len(new))
        # Of two equal letters, the one that was typed or erased is the one at the cursor.
        at_cursor = cursor - start - (len(old) - shorter)
        if shorter - end <= at_cursor < same:
            same = at_cursor
        end = min(end, shorter - same)
        return Splice(start + same, old[same : len(old) - end], new[same : len(new) - end])


class Journal:
    """Every `now` is in milliseconds, on the clock of `began`."""

    def __init__(self, text: str, began: int, emit: Callable[[Event | Check], None]) -> None:
        self.text = text
        self._emit = emit
        self._origin, self._last = began, 0
        self._cursor = (0, 0)
        self._paused = False
        self._block: int | None = None
        self._suggestions = Suggestions(emit)

    def catch_up(self, now: int, text: str, cause: Cause = "unlogged") -> None:
        """Goes on from this text. Whatever was missed becomes one change."""
        if self._paused:
            self._paused, cause = False, "unlogged"
            self._emit(Resumed(self._time(now)))
        if text != self.text:
            self.edit(now, [Splice(0, self.text, text)], text, cause)

    def edit(self, now: int, splices: Sequence[Splice], text: str, hint: Hint = "") -> None:
        """Each splice is in the text that those before it leave, and the last one leaves `text`."""
        time = self._time(now)
        previous = None
        for sent in splices:
            splice = sent.trimmed(self._cursor[0])
            if not splice.removed and not splice.inserted:
                continue
            change = Change(time, *splice, "" if hint == "key" else hint)
            if not hint and self._suggestions.recognise(change):
                self._emit(replace(change, cause="suggestion"))
                self._suggestions.accept(time, change.inserted, change.end)
            else:
                repeats = not change.cause and previous and _repeats(previous, splice)
                self._emit(replace(change, cause="repeat") if repeats else change)
                if hint != "suggestion":  # else `accepted` follows
                    self._suggestions.typed(change)
            self._cursor, previous = (change.end, change.end), splice
        self.text = text

    def moved(self, now: int, dot: int, mark: int) -> None:
        if (dot, mark) != self._cursor:
            time, self._cursor = self._time(now), (dot, mark)
            self._emit(Cursor(time, dot, mark))
            self._suggestions.moved(time, dot)

    def shown(self, now: int, ghost: Ghost) -> None:
        """An empty one means that none is shown any more."""
        if ghost.text:
            self._suggestions.show(self._time(now), ghost)
        else:
            self._suggestions.hide(self._time(now))

    def listed(self, menu: Iterable[Ghost]) -> None:
        self._suggestions.remember(menu)

    def accepted(self, now: int, text: str, cursor: int) -> None:
        self._suggestions.accept(self._time(now), text, cursor)

    def assign(self, now: int, block: int, suggesting: bool) -> None:
        if block != self._block:
            self._block = block
            self._emit(Suggesting(self._time(now), suggesting, assigned=True))

    def saved(self, now: int) -> None:
        self._emit(Saved(self._time(now)))
        self._emit(Check(self._last, self.text))

    def leave(self, now: int) -> None:
        if not self._paused:
            self._suggestions.hide(self._time(now))
            self._emit(Check(self._last, self.text))

    def pause(self, now: int) -> None:
        if not self._paused:
            self.leave(now)
            self._paused = True
            self._emit(Paused(self._last))

    def _time(self, now: int) -> int:
        # When a clock is set back, the intervals after that stay true.
        self._origin = min(self._origin, now - self._last)
        self._last = now - self._origin
        return self._last


def _repeats(previous: Splice, splice: Splice) -> bool:
    """Editors send the edits of several cursors together, from the last to the first."""
    apart = splice.start + len(splice.removed) < previous.start
    return apart and splice.inserted == previous.inserted
