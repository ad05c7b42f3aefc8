"""The checks of a project."""

from collections.abc import Iterable

from enface.project.features import Inspector
from enface.project.sheet import Sheet
from enface.text.edits import Finding


class Checks(Inspector):
    def findings(self, sheet: Sheet) -> Iterable[Finding]:
        return ()
