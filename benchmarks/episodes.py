"""Prints a log's text series as runs of deletion and insertion in context, to label it by.

python benchmarks/episodes.py LOG
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from enface.features.keylog.core.events import Change, Log
from enface.features.keylog.core.replay import changed
from enface.features.keylog.reading import open_log

CONTEXT = 32


@dataclass
class Run:
    """Deletions that touch one another, and then the insertions that go on from there."""

    before: str
    changes: list[Change]
    start: int
    removed: str = ""
    inserted: str = ""


def runs(log: Log) -> Iterator[Run]:
    text, run = log.start_text, None
    for change in (event for event in log.events if isinstance(event, Change)):
        if run and not change.removed and change.start == run.start + len(run.inserted):
            pass
        elif run and not run.inserted and change.start == run.start:
            run.removed += change.removed
        elif run and not run.inserted and change.start + len(change.removed) == run.start:
            run.start, run.removed = change.start, change.removed + run.removed
        else:
            if run:
                yield run
            run = Run(text, [], change.start, change.removed)
        run.changes.append(change)
        run.inserted += change.inserted
        text = changed(text, change)
    if run:
        yield run


def main() -> None:
    for number, run in enumerate(runs(open_log(Path(sys.argv[1])))):
        left = run.before[: run.start][-CONTEXT:]
        right = run.before[run.start + len(run.removed) :][:CONTEXT]
        edit = f"[-{run.removed}-]" * bool(run.removed) + f"{{+{run.inserted}+}}" * bool(
            run.inserted
        )
        print(
            number, f"{run.changes[0].time / 1000:.0f}s", f"{left}{edit}{right}".replace("\n", "␤")
        )


if __name__ == "__main__":
    main()
