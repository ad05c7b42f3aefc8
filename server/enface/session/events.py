"""What an editing session tells its front end."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Protocol

from enface.spans import Span
from enface.text.edits import Finding

if TYPE_CHECKING:
    from enface.review.snapshot import Snapshot

Level = Literal["info", "warning", "error"]


class Listener(Protocol):
    """Called from any thread."""

    def message(self, level: Level, text: str) -> None: ...

    def progress(self, job: str, step: str, fraction: float) -> None:
        """The first call for a job begins it."""

    def finished(self, job: str) -> None: ...

    def ask(
        self, question: str, answers: Sequence[str], answered: Callable[[str | None], None]
    ) -> None:
        """Returns at once. `answered` gets None if the question is dismissed."""

    def reviewed(self, snapshot: "Snapshot", findings: Sequence[Finding]) -> None:
        """These replace the document's earlier findings."""

    def show(self, page: Path) -> None:
        """Opens a page that enface wrote."""


@dataclass(frozen=True)
class Completion:
    """`text` replaces the document from `start` to the cursor, which lie on one line."""

    start: int
    text: str
    detail: str = ""  # where it came from, for a menu


@dataclass(frozen=True)
class SourceView:
    """The source sentence under the cursor, and the text that holds it."""

    path: Path  # the open document itself for PO and comments; a read-only copy for a git ref
    text: str
    span: Span
    sentence: str  # running text; raw text when `verbatim`
    verbatim: bool
