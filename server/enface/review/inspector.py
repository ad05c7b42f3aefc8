"""How a feature takes part in reviewing documents."""

from collections.abc import Iterable
from pathlib import Path

from enface.project.project import Project
from enface.review.snapshot import Snapshot
from enface.text.edits import Finding


class Inspector:
    """Finds diagnostics, in the editor and in `check` alike. It is cheap to make."""

    def __init__(self, project: Project) -> None:
        self.project = project

    def findings(self, snapshot: Snapshot) -> Iterable[Finding]:
        raise NotImplementedError

    def inputs(self, target: Path) -> Iterable[Path]:
        """The files whose change may change the findings, besides the snapshot and the models."""
        return ()
