"""Carries a change of code or markup into a copy in which comments may have been translated."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from enface.features.revision.core.comparison import Step, gaps

_COMMENT = re.compile(
    r"/\*.*?\*/|<!--.*?-->|(?<![^\s;,({])(?://|#+(?= [^\n]*[^\s{};)\]][ \t]*$)|-- )[^\n]*",
    re.DOTALL | re.MULTILINE,
)
_TOKEN = re.compile(r"\w+|\S")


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


def without_comments(code: str) -> str:
    """By the signs that most programming languages share."""
    return _COMMENT.sub("", code)


def is_made_already(
    hunk: Hunk, old: Sequence[str], new: Sequence[str], target: Sequence[str]
) -> bool:
    """Whether the translation has the new code, with comments or strings of its own."""
    was, now, own = (
        _tokens(side[lines.start : lines.stop])
        for side, lines in ((old, hunk.old), (new, hunk.new), (target, hunk.target))
    )
    if was == now:  # only comments differ
        return not hunk.old and (len(hunk.target) >= len(hunk.new) or len(target) >= len(new))
    before, after, held = _tokens(old), _tokens(new), _tokens(target)
    changed = [t for t in (was - now) + (now - was) if before[t] != after[t]]
    followed = all((held[t] - before[t]) * (after[t] - before[t]) > 0 for t in changed)
    return held == after or (not hunk.clean and (own == now or (bool(changed) and followed)))


def _tokens(lines: Sequence[str]) -> Counter[str]:
    return Counter(_TOKEN.findall(without_comments("\n".join(lines))))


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
