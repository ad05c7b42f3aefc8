"""How a feature takes part in an editing session."""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from enface.align.focus import Focus
from enface.futures import now
from enface.review.snapshot import Snapshot
from enface.spans import Pair, Span
from enface.text.edits import Action, Finding
from enface.text.notes import Note

if TYPE_CHECKING:
    from enface.session.project_session import ProjectSession
    from enface.session.translation import Translation


@dataclass(frozen=True)
class Place:
    """Where the translator points, at one moment."""

    translation: "Translation"
    text: str
    selection: Span  # empty for a bare cursor
    focus: Focus | None  # the sentence at the end of the selection
    findings: Sequence[Finding] = ()  # those at the selection, if the last review is of this text
    asked: bool = True  # else the editor is only looking whether to show a light bulb
    kinds: Sequence[str] = ()  # the kinds of action that are wanted; none means all

    def wants(self, kind: str) -> bool:
        return not self.kinds or any(f"{kind}.".startswith(f"{k}.") for k in self.kinds)


class Feature:
    """One for each project of a session. Its module imports nothing slow until it is used.

    The methods that return futures are called on the answering thread, and must not wait.
    """

    def __init__(self, assistant: "ProjectSession") -> None:
        self.assistant, self.project = assistant, assistant.project

    def notes(self, place: Place) -> Future[Sequence[Note]]:
        """Sections of the hover."""
        return now(())

    def actions(self, place: Place) -> Future[Sequence[Action]]:
        return now(())

    def reviewing(self, snapshot: Snapshot) -> None:
        """On the review thread, before the inspectors see the snapshot."""

    def saved(self, snapshot: Snapshot) -> None:
        """On the review thread, with a text that has just been saved."""

    def written(self, pair: Pair) -> None:
        """On the answering thread: the translator has finished a sentence and left it."""

    def left(self, path: Path) -> None:
        """On the review thread: the document was closed."""

    def close(self) -> None:
        pass
