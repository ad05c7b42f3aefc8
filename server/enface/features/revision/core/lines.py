"""Carries a change of code or markup into a copy in which comments may have been translated."""

from collections.abc import Sequence
from typing import NamedTuple

from enface.features.revision.core.comparison import Step, gaps


class Hunk(NamedTuple):
    """A change of the source's lines, and the lines of the translation that it bears on."""

    old: range
    new: range
    target: range
    clean: bool  # those lines are still the old source's, so the new ones can take their place


def hunks(old: Sequence[str], new: Sequence[str], target: Sequence[str]) -> list[Hunk]:
    """A merge of three versions. Changes that the translation has already are left out."""
    own = [part for gap in gaps(old, target) for part in _line_by_line(gap)]
    found = []
    for change in (part for gap in gaps(old, new) for part in _line_by_line(gap)):
        meeting = [step for step in own if _meet(step.old, change.old)]
        if meeting:
            lines = range(meeting[0].new.start, meeting[-1].new.stop)
            was, now = [old[n] for n in change.old], [new[n] for n in change.new]
            respaced = "".join(was).split() == "".join(now).split()
            if not respaced and not _holds([target[n] for n in lines], now):
                found.append(Hunk(*change, lines, clean=False))
        else:
            earlier = (step for step in own if step.old.stop <= change.old.start)
            start = change.old.start + sum(len(step.new) - len(step.old) for step in earlier)
            found.append(Hunk(*change, range(start, start + len(change.old)), clean=True))
    return found


def _line_by_line(gap: Step) -> list[Step]:
    if len(gap.old) != len(gap.new):
        return [gap]
    return [Step(range(i, i + 1), range(j, j + 1)) for i, j in zip(*gap, strict=True)]


def _meet(one: range, other: range) -> bool:
    if not one and not other:
        return one.start == other.start
    return one.start < other.stop and other.start < one.stop


def _holds(lines: list[str], part: list[str]) -> bool:
    if not part:
        return not lines
    return any(lines[n : n + len(part)] == part for n in range(len(lines)))
