"""Cuts a log into stretches with and without suggestions, and finds what each one produced."""

from array import array
from collections import Counter
from dataclasses import dataclass

from cachetools import FIFOCache

from enface.features.keylog.core.alternation import IDLE_MS
from enface.features.keylog.core.events import Change, Cursor, Log, Paused, Shown, Suggesting

_LONGEST_KEY = 16  # characters; an input method may put in a few words at once
_REMEMBERED_REMOVALS = 200
_NOBODY = -1


@dataclass
class Period:
    suggesting: bool
    assigned: bool = False  # by the alternating mode
    minutes: float = 0  # without breaks
    # Only what still stands at the end of the log counts, so a mistake earns nothing.
    typed: int = 0
    suggested: int = 0

    @property
    def characters(self) -> int:
        return self.typed + self.suggested


class _Authors:
    """A number for each character of the text, which follows it through undo, cut and paste."""

    def __init__(self, length: int) -> None:
        self.numbers = array("i", [_NOBODY]) * length
        self._removed: FIFOCache[str, array[int]] = FIFOCache(_REMEMBERED_REMOVALS)

    def change(self, change: Change, author: int) -> None:
        place = slice(change.start, change.start + len(change.removed))
        comes_back = author == _NOBODY and change.inserted in self._removed
        new = self._removed.pop(change.inserted) if comes_back else None
        if change.removed:
            self._removed[change.removed] = self.numbers[place]
        self.numbers[place] = new or array("i", [author]) * len(change.inserted)


def periods(log: Log) -> list[Period]:
    """A log in which no suggestion was ever shown counts as work without them."""
    found = [Period(any(isinstance(event, Shown) for event in log.events))]
    authors = _Authors(len(log.start_text))
    last_activity = None
    for event in log.events:
        if isinstance(event, Suggesting):
            found.append(Period(event.on, event.assigned))
        elif isinstance(event, Paused):
            last_activity = None
        elif isinstance(event, Change | Cursor):
            if last_activity is not None and event.time - last_activity <= IDLE_MS:
                found[-1].minutes += (event.time - last_activity) / 60_000
            last_activity = event.time
        if isinstance(event, Change):
            authors.change(event, _author(event, len(found) - 1))
    standing = Counter(authors.numbers)
    for index, period in enumerate(found):
        period.typed, period.suggested = standing[2 * index], standing[2 * index + 1]
    return found


def _author(change: Change, period: int) -> int:
    if change.cause == "suggestion":
        return 2 * period + 1
    is_key = change.cause in ("", "repeat") and len(change.inserted) <= _LONGEST_KEY
    return 2 * period if is_key else _NOBODY
