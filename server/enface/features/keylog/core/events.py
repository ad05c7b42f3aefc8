"""A keystroke log in memory, whichever file it was read from.

Times are milliseconds since the log began, and never go back. Places are code points.
Only a `Change` alters the text.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Cause = Literal[
    "",  # not known: mostly a key
    "paste",
    "cut",
    "undo",
    "redo",
    "suggestion",  # ghost text or an item of the menu was accepted
    "action",  # a code action, such as a match or a quick fix
    "repeat",  # the key of the change before it, at a further cursor
    "reload",  # the file was read from disk again
    "unlogged",  # all that happened while logging was paused, as one change
]

# The translator's work on these was not seen, so they say nothing about how the text was written.
UNSEEN: frozenset[Cause] = frozenset({"reload", "unlogged"})


@dataclass(frozen=True, slots=True)
class Change:
    """`removed` stood at `start`, and `inserted` takes its place. The cursor is then at `end`."""

    time: int
    start: int
    removed: str
    inserted: str
    cause: Cause = ""

    @property
    def end(self) -> int:
        return self.start + len(self.inserted)


@dataclass(frozen=True, slots=True)
class Cursor:
    """The cursor has gone to `dot`. `mark` is the other end of the selection, or equals `dot`."""

    time: int
    dot: int
    mark: int


@dataclass(frozen=True, slots=True)
class Shown:
    """`text` is suggested as what comes next at `start`."""

    time: int
    start: int
    text: str


@dataclass(frozen=True, slots=True)
class Accepted:
    """One key has put in `text`, by the changes just before: a suggestion, or its beginning."""

    time: int
    text: str
    whole: bool


@dataclass(frozen=True, slots=True)
class Ignored:
    """The suggestion last shown has gone, and none of it was accepted."""

    time: int


@dataclass(frozen=True, slots=True)
class Suggesting:
    """From here on suggestions are on, or off. They are on until a log says otherwise."""

    time: int
    on: bool
    assigned: bool = False  # by the alternating mode, and not by the translator


@dataclass(frozen=True, slots=True)
class Paused:
    """Logging stops. The translator may well go on working."""

    time: int


@dataclass(frozen=True, slots=True)
class Resumed:
    time: int


@dataclass(frozen=True, slots=True)
class Saved:
    time: int


Event = Change | Cursor | Shown | Accepted | Ignored | Suggesting | Paused | Resumed | Saved


@dataclass(frozen=True)
class Log:
    """One sitting at one document. Every change fits the text that the events before it make."""

    name: str  # of the log's file, as messages and reports show it
    events: Sequence[Event] = ()
    start_text: str = ""
    source_text: str = ""  # empty where there is none, or the document holds its own
    source_language: str = ""  # BCP 47; empty where the file does not say
    target_language: str = ""
    final_text: str | None = None  # where the file states it
    problems: Sequence[str] = ()  # met while reading; each names the file, the place and the cause
    document: str = ""  # the translation's path in its project
    began: float | None = None  # seconds since 1970
    exact_times: bool = True  # taken in the editor, and not as the server heard of the events
