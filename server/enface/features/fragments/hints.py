"""Source-language runs in a translation."""

from collections.abc import Iterable
from pathlib import Path

from enface.review.inspector import Inspector
from enface.review.snapshot import Snapshot
from enface.text.edits import Finding

CODE = "fragment"


class FragmentHints(Inspector):
    def findings(self, snapshot: Snapshot) -> Iterable[Finding]:
        from enface.features.fragments.finding import desk_of

        desk = desk_of(self.project)
        for spot in desk.hinted(snapshot):
            words = spot.within.of(spot.sentence.text)
            if spot.applied:
                better = desk.translate(snapshot.assets, spot.gap)[0].edit.text
                message = f"With the words that follow, “{better}” fits better than “{words}”."
            else:
                message = f"“{words}” is in the source language."
            yield Finding(CODE, "hint", spot.span, message, subject=words)

    def inputs(self, target: Path) -> Iterable[Path]:
        from enface.assets.glossaries import glossary_files

        return glossary_files(self.project)
