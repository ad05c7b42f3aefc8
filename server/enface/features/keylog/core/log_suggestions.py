"""What becomes of each suggestion, from what the editor reports or else from the edits alone."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from enface.features.keylog.core.events import Accepted, Change, Event, Ignored, Shown

# An editor may go on showing an older suggestion for as long as it is typed through.
_MOST_ALIVE = 50


class Ghost(NamedTuple):
    start: int
    text: str

    def after(self, change: Change) -> "Ghost | None":
        """What is left of it, if the change only puts in its beginning."""
        agrees = self.text.startswith(change.inserted)
        if change.start == self.start and not change.removed and agrees:
            return Ghost(change.end, self.text[len(change.inserted) :])
        return None


class Suggestions:
    """Each `Shown` is followed by one or more `Accepted`, or by one `Ignored`."""

    def __init__(self, emit: Callable[[Event], None]) -> None:
        self._emit = emit
        self._current: Ghost | None = None
        self._taken = False  # some of the current one
        self._others: list[Ghost] = []  # older ones, and those of the menu

    def show(self, time: int, ghost: Ghost) -> None:
        if ghost != self._current:
            self.remember([self._current] if self._current else [])
            self._end(time)
            self._current = ghost
            self._emit(Shown(time, *ghost))

    def remember(self, menu: Iterable[Ghost]) -> None:
        """An item of the menu counts as shown only once it is chosen."""
        self._others = [*menu, *self._others][:_MOST_ALIVE]

    def hide(self, time: int) -> None:
        self._end(time)
        self._others = []

    def moved(self, time: int, cursor: int) -> None:
        if self._current and cursor != self._current.start:
            self.hide(time)

    def recognise(self, change: Change) -> bool:
        """Whether the change accepts a suggestion. One character may as well have been typed."""
        if len(change.inserted.replace("\r\n", "\n")) < 2:
            return False
        alive = [self._current, *self._others] if self._current else self._others
        fitting = [ghost for ghost in alive if ghost.after(change)]
        if fitting and fitting[0] != self._current:
            self.show(change.time, min(fitting, key=lambda ghost: len(ghost.text)))
        return bool(fitting)

    def accept(self, time: int, text: str, cursor: int) -> None:
        """`text` has gone in, and ends at the cursor."""
        if not (self._current and self._current.text.startswith(text)):
            self.show(time, Ghost(max(cursor - len(text), 0), text))
        assert self._current
        rest = self._current.text[len(text) :]
        self._emit(Accepted(time, text, whole=not rest))
        self._current, self._taken = Ghost(cursor, rest), True
        self._others = []
        if not rest:
            self._end(time)

    def typed(self, change: Change) -> None:
        """For any change that accepts nothing."""
        self._others = [rest for ghost in self._others if (rest := ghost.after(change))]
        rest = self._current.after(change) if self._current else None
        if rest and rest.text:
            self._current = rest
        else:
            self._end(change.time)

    def _end(self, time: int) -> None:
        if self._current and not self._taken:
            self._emit(Ignored(time))
        self._current, self._taken = None, False
