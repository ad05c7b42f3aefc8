"""What an editing session tells its front end."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal, Protocol

from enface.review.snapshot import Snapshot
from enface.text.edits import Finding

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

    def reviewed(self, snapshot: Snapshot, findings: Sequence[Finding]) -> None:
        """These replace the document's earlier findings."""

    def show(self, page: Path) -> None:
        """Opens a page that enface wrote."""
