"""How a feature takes part in an editing session, and what it may ask of one."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from enface.align.focus import Focus
from enface.assets.snapshot import Assets
from enface.futures import Answer
from enface.memory.store import Store
from enface.project.project import Project, Source
from enface.review.inspector import Inspector
from enface.review.listener import Listener
from enface.review.snapshot import Snapshot
from enface.scheduler import Scheduler
from enface.spans import Span
from enface.text.edits import Action, Finding
from enface.text.notes import Note
from enface.text.pairs import Pair

if TYPE_CHECKING:
    from enface.assets.memory.lookup import Lookup


class Host(Protocol):
    """One project's editing session. Any thread may call it, unless a member says otherwise."""

    project: Project
    listener: Listener
    scheduler: Scheduler

    @property
    def lookup(self) -> "Lookup":
        """For the requests worker."""

    def complain(self, problem: str) -> None:
        """Tells the user, once."""

    def text_of(self, path: Path) -> str | None:
        """Of an open translation, as it is now."""

    def source_of(self, path: Path) -> Source | None:
        """It may run git, so it is not for the answering thread."""

    def review_now(self, path: Path) -> Future[Sequence[Finding]]:
        """The findings of the present text; none if it changes first."""

    def change_memory(self, change: Callable[[Store], object]) -> None: ...

    def withdraw(self, pair: Pair, correction: str | None) -> None:
        """Takes a unit out of the memory, and out of what completion has learnt."""

    def run_child(self, task: str) -> Future[list[str]]:
        """A task of `jobs/child.py`. It gives a message for each problem."""


@dataclass(frozen=True)
class Request:
    """All that a hover or a list of actions is worked out from. It never changes."""

    path: Path
    text: str
    assets: Assets
    selection: Span  # empty for a bare cursor
    focus: Focus | None  # the sentence at the end of the selection
    findings: Sequence[Finding] = ()  # those at the selection, if the last review is of this text
    elsewhere: Sequence[Finding] = ()  # the others of that review
    asked: bool = True  # else the editor is only looking whether to show a light bulb
    kinds: Sequence[str] = ()  # the kinds of action that are wanted; none means all

    def wants(self, kind: str) -> bool:
        return not self.kinds or any(f"{kind}.".startswith(f"{k}.") for k in self.kinds)


class Feature:
    """One for each project of a session. Its module imports nothing slow until it is used."""

    inspector: Inspector | None = None

    def __init__(self, host: Host) -> None:
        self.host, self.project, self.scheduler = host, host.project, host.scheduler

    def notes(self, request: Request) -> Answer[Sequence[Note]]:
        """On the requests worker: sections of the hover."""
        return ()

    def actions(self, request: Request) -> Answer[Sequence[Action]]:
        """On the requests worker. What an action stores is left to its `effect`."""
        return ()

    def opened(self, path: Path, text: str) -> None:
        """On the answering thread, so it only takes note."""

    def reviewing(self, snapshot: Snapshot) -> None:
        """In the background, before the inspectors see the snapshot."""

    def saved(self, snapshot: Snapshot) -> None:
        """In the background, with a text that has just been saved."""

    def written(self, pair: Pair) -> None:
        """On the completion worker: the translator has finished a sentence and left it."""

    def left(self, path: Path) -> None:
        """In the background: the document was closed."""

    def close(self) -> None:
        """On the requests worker."""
