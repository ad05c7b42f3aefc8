"""A fault or a move can keep a sentence from its source; here the two are paired."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from enface.align.focus import Link
from enface.align.links import state_of
from enface.features.checks.core.bitext import REACH, UNSURE, length_of, near

_MOST_STRETCH = 1.6  # of one length to the other, once the slack is added to both
_SLACK = 20


def rejoined(links: Sequence[Link]) -> Sequence[Link]:
    """Whole paragraphs first, and then the sentences that are left."""
    if not any(link.state == "added" for link in links):
        return links
    paragraphs = [list(group) for _, group in groupby(links, key=lambda link: link.paragraph)]
    return _paired([[link] for link in _paired(paragraphs)])


def _paired(groups: list[list[Link]]) -> list[Link]:
    for index, new in enumerate(groups):
        added = new and all(link.state == "added" for link in new)
        for n in near(index, len(groups), REACH) if added else ():
            if len(groups[n]) == len(new) and all(map(_may_translate, groups[n], new)):
                groups[index], groups[n] = list(map(_joined, groups[n], new)), []
                break
    return [link for group in groups for link in group]


def _may_translate(old: Link, new: Link) -> bool:
    if old.state != "missing" or not old.kind == new.kind != "message":
        return False
    lengths = length_of(old.source) + _SLACK, length_of(new.target) + _SLACK
    return max(lengths) < _MOST_STRETCH * min(lengths)


def _joined(old: Link, new: Link) -> Link:
    state = state_of(old.source.text, new.target.text, new.target.syntax)
    return replace(new, source=old.source, state=state, confidence=UNSURE)
