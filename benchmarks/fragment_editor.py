"""How long the real server takes to list code actions and to translate, in free writing.

usage: fragment_editor.py FOLDER [CASE…]
A case is a memory of `fragments.py`, with `+t5` for the neural model.
"""

import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from corpora import T5
from enface.evaluate.editor import Editor
from enface.features.fragments.core.gap import Gap
from enface.features.fragments.feature import KIND
from fragment_data import configure, enface, trained
from fragments import items_of, show

CASES = ("europarl", "en-es", "en-de+t5")
_FRAGMENTS = 100  # for each measure
_PAUSE_S = 0.1  # in which a writer selects the words


def write(editor: Editor, gap: Gap) -> None:
    """Leaves the cursor before the fragment."""
    editor.cursor = len(editor.text)
    editor.type("\n\n" + gap.left + gap.fragment + gap.right)
    editor.cursor -= len(gap.fragment + gap.right)
    time.sleep(_PAUSE_S)


def timed_actions(editor: Editor, gap: Gap, *kinds: str) -> tuple[float, list[Any]]:
    """In milliseconds."""
    write(editor, gap)
    started = time.perf_counter()
    found = editor.actions(*kinds, selected=len(gap.fragment))
    return 1000 * (time.perf_counter() - started), found


def main(folder: Path, cases: Sequence[str]) -> None:
    for case in cases:
        name, _, neural = case.partition("+")
        root = configure(trained(folder, name), name, T5 if neural else "off").root
        if neural:
            enface(root, "train", "--download")
        gaps = [item.gap for item in items_of(name)]
        with Editor(root, root / "notes" / "diary.md") as editor:
            editor.wait_until_ready()
            first, _ = timed_actions(editor, gaps[-1], KIND)
            translating = [timed_actions(editor, gap, KIND) for gap in gaps[:_FRAGMENTS]]
            listing = []
            for gap in gaps[_FRAGMENTS : 2 * _FRAGMENTS]:
                listing.append(timed_actions(editor, gap))
                editor.actions(KIND, selected=len(gap.fragment))  # or the work would pile up
        figures = {"first ms": first}
        for label, answers in (("translating", translating), ("listing", listing)):
            median, p95 = np.percentile([ms for ms, _ in answers], [50, 95])
            figures |= {f"{label} median ms": median, f"{label} p95 ms": p95}
        answered = [any(one.get("isPreferred") for one in found) for _, found in translating]
        show(case, figures | {"answered": float(np.mean(answered))})


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:] or CASES)
