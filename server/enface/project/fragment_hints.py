"""Source-language runs in a translation."""

from collections.abc import Iterable

from enface.project.features import Inspector
from enface.project.sheet import Sheet
from enface.text.edits import Finding


class FragmentHints(Inspector):
    def findings(self, sheet: Sheet) -> Iterable[Finding]:
        return ()
