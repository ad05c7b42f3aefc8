"""Whether two documents are translations of each other.

Any two texts can be aligned, but unrelated ones only by skipping and straining. A translation has
long runs of pairs that fit, even if most of either text has no counterpart.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from enface.align.focus import Link, State
from enface.align.links import SHORT_PARAGRAPH

_LOUDEST = 4.0  # one shared heading or number must not vouch for all around it
_EXPECTED = 0.25  # between the mean scores of unrelated text and of a translation with no cognate
_UNPAIRED = {"added": -2.5, "missing": -0.7}
_OPENING = 6.0  # the evidence that a run needs, if it is not the whole text
_PARALLEL_SHARE = 0.35  # of the shorter text
# A text that scores better in all, as any very short one does, is given the benefit.
_DAMNING = -5.0


class Witness(NamedTuple):
    """A short paragraph, or one bead of a long one."""

    state: State
    score: float
    source_length: int
    target_length: int


def are_translations(links: Iterable[Link]) -> bool:
    """False only on good evidence: a partial, a short or a free translation passes."""
    witnesses = []
    for _, group in groupby(links, lambda link: link.paragraph):
        found = [
            Witness(link.state, link.score, len(link.source.text), len(link.target.text))
            for link in group
            if link.kind != "message"
        ]
        if 1 < len(found) <= SHORT_PARAGRAPH:
            states, scores, old, new = zip(*found, strict=True)
            state = min(states, key=("translated", "copied", "added", "missing").index)
            found = [Witness(state, sum(scores), sum(old), sum(new))]
        witnesses += found
    return run_parallel(witnesses)


def run_parallel(witnesses: Sequence[Witness]) -> bool:
    """Copies of the source count as translations here: they show whose page it is."""
    gains = [
        _UNPAIRED.get(witness.state) or max(-_LOUDEST, min(witness.score, _LOUDEST)) - _EXPECTED
        for witness in witnesses
    ]
    written = [gain for gain, w in zip(gains, witnesses, strict=True) if w.target_length]
    if sum(written) > _DAMNING:
        return True
    old, new = sum(w.source_length for w in witnesses), sum(w.target_length for w in witnesses)
    covered = [w.source_length if old < new else w.target_length for w in witnesses]
    covered = [n * (w.state not in _UNPAIRED) for n, w in zip(covered, witnesses, strict=True)]
    return _in_runs(gains, covered) >= _PARALLEL_SHARE * min(old, new)


def _in_runs(gains: Sequence[float], lengths: Sequence[int]) -> int:
    """The length of text in the runs that together gain most."""
    inside, outside = (0.0, 0), (0.0, 0)
    for gain, length in zip(gains, lengths, strict=True):
        # A run pays half as it opens and half as it closes, but not at the ends of the text.
        best = max(inside, (outside[0] - _OPENING / 2, outside[1]))
        outside = max(outside, (inside[0] - _OPENING / 2, inside[1]))
        inside = best[0] + gain, best[1] + length
    return max(inside, outside)[1]
