"""Every finding in a document: what the editor shows and `check` prints."""

from collections.abc import Sequence
from pathlib import Path

from enface.project.checking import Checks
from enface.project.features import Inspector
from enface.project.fragment_hints import FragmentHints
from enface.project.project import Project
from enface.project.sheet import Sheet
from enface.project.staleness import Staleness
from enface.text.edits import Finding

_INSPECTORS: Sequence[type[Inspector]] = (Staleness, Checks, FragmentHints)


class Review:
    def __init__(self, project: Project) -> None:
        self._inspectors = [inspector(project) for inspector in _INSPECTORS]

    def findings(self, sheet: Sheet) -> list[Finding]:
        found = [one for inspector in self._inspectors for one in inspector.findings(sheet)]
        return sorted(found, key=lambda finding: finding.span)

    def inputs(self, target: Path) -> list[Path]:
        return [path for inspector in self._inspectors for path in inspector.inputs(target)]
