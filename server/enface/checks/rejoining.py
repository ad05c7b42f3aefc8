"""A fault or a move can keep a sentence from its source; here the two are paired."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from enface.align.links import Link, Stretch, state_of
from enface.checks.bitext import REACH, length_of, near

_MOST_STRETCH = 1.6  # of one length to the other, once the slack is added to both
_SLACK = 20
_UNSURE = 0.5


def rejoined(aligned: Sequence[Link]) -> Sequence[Link]:
    if not any(link.state == "added" for link in aligned):
        return aligned
    links = list(_in_step(aligned))
    taken: set[int] = set()
    for index, new in enumerate(links):
        for n in near(index, len(links), REACH) if new.state == "added" else ():
            old = links[n]
            free = old.state == "missing" and n not in taken and old.kind == new.kind != "message"
            if free and _are_alike(old.source, new.target):
                taken.add(n)
                links[index] = _joined(old.source, new)
                break
    return [link for n, link in enumerate(links) if n not in taken]


def _in_step(links: Sequence[Link]) -> Iterator[Link]:
    """A paragraph with as many sentences on each side, whose lengths agree, keeps their order."""
    for _, group in groupby(links, key=lambda link: link.paragraph):
        own = list(group)
        if any(link.state == "added" for link in own):
            old = sorted((link.source for link in own if link.source.text), key=lambda s: s.span)
            new = [link for link in own if link.target.text]
            if len(old) == len(new) and all(map(_are_alike, old, (link.target for link in new))):
                own = list(map(_joined, old, new))
        yield from own


def _joined(source: Stretch, link: Link) -> Link:
    if source is link.source:
        return link
    state = state_of(source.text, link.target.text)
    return replace(link, source=source, state=state, confidence=_UNSURE)


def _are_alike(old: Stretch, new: Stretch) -> bool:
    lengths = length_of(old.text) + _SLACK, length_of(new.text) + _SLACK
    return max(lengths) < _MOST_STRETCH * min(lengths)
