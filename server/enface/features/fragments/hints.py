"""Source-language runs in a translation."""

from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from enface.project.project import Project
from enface.review.inspector import Inspector
from enface.review.snapshot import Snapshot
from enface.text.edits import Finding

if TYPE_CHECKING:
    from enface.features.fragments.fragments import Fragments

CODE = "fragment"


class FragmentHints(Inspector):
    def __init__(self, project: Project, complain: Callable[[str], None]) -> None:
        super().__init__(project)
        self._complain = complain

    @cached_property
    def fragments(self) -> "Fragments":
        from enface.features.fragments.fragments import Fragments

        return Fragments(self.project, self._complain)

    def findings(self, snapshot: Snapshot) -> Iterable[Finding]:
        for spot in self.fragments.hinted(snapshot):
            words = spot.within.of(spot.sentence.text)
            if spot.applied:
                better = self.fragments.translate(snapshot.assets, spot.gap)[0].edit.text
                message = f"With the words that follow, “{better}” fits better than “{words}”."
                rule, pattern = "better-fit", ""
            else:
                message = f"“{words}” is in the source language."
                rule, pattern = "source-words", f"“{words}” is not translated"
            yield Finding(
                CODE, "hint", spot.span, message, subject=words, rule=rule, pattern=pattern
            )

    def inputs(self, target: Path) -> Iterable[Path]:
        from enface.assets.glossaries import glossary_files

        return glossary_files(self.project)
