"""Aligning blocks, and following the one under the cursor from key to key."""

import re
from collections.abc import Sequence
from functools import lru_cache, partial
from math import inf, log1p

from enface.align.beads import Aligner, Bead, Costs
from enface.align.evidence import Evidence
from enface.align.segments import Segment
from enface.formats.document import VERBATIM_KINDS, WRAPPING_KINDS, Block
from enface.text.spans import Span

_COSTS = Costs({(1, 1): 0.0, (1, 2): 5.0, (2, 1): 5.0}, skip=4.0, added=4.5, backwards=9.0)
_SAME_KIND = {"paragraph": 0.5, "item": 1.0, "cell": 1.0, "markup": 1.0}  # rarer kinds say more
_RARE_KIND = 2.0
_CURSOR = "cursor"  # the kind of a line on which no block has begun
_CODE_SAMPLE = 400
_SHARED_END = 16
_ANCHOR = re.compile(r"\{(?:#|/\*)[^{}]{1,200}\}")
_SAME_ANCHOR = 7.0
# How many blocks around the cursor are aligned: when it arrives, and then on each key.
_RUN_IN, _KNOWN_RUN_IN, _RUN_OUT, _NEIGHBOURS = 24, 6, 5, 2


def block_segment(block: Block, partial: bool = False) -> Segment:
    text = block.text if block.is_prose else block.raw[:_CODE_SAMPLE]
    return Segment(text, block.kind, block.raw, partial)


def cursor_line(markers: str) -> Block:
    """Stands for the block that is about to be typed on an empty line."""
    return Block(_CURSOR, markers, Span(len(markers), len(markers)))


def match_blocks(evidence: Evidence, source: Sequence[Segment], target: Sequence[Segment]) -> float:
    if len(source) + len(target) > 2:
        return _match_several(evidence, source, target)
    original, translation = source[0], target[0]
    if translation.kind == _CURSOR:
        return 0.0 if original.raw.startswith(translation.raw) else -1.0
    if original.raw == translation.raw:
        return 1.0 + 2.0 * log1p(len(original.raw))
    typed = translation.raw.lstrip()
    if translation.partial and original.raw.lstrip().startswith(typed):
        # Half a marker or tag reads as a paragraph, so kinds say nothing yet.
        telling = not typed[:1].isalpha() or original.kind in VERBATIM_KINDS
        return min(0.5 + len(typed) * (0.5 if telling else 0.2), 8.0)
    score = _match_kinds(original.kind, translation.kind)
    if score < -5:
        return score
    if original.kind.startswith("heading") and (anchor := _ANCHOR.search(original.raw)):
        score += _SAME_ANCHOR * (anchor.group() in translation.raw)
    text = _match_text(evidence, source, target)
    ending = original.raw[-_SHARED_END:]
    if len(ending) >= 8 and translation.raw.endswith(ending):
        text = max(text, 0.0) + 3.0  # a link, or source that is not yet overwritten
    return score + _bounded(text)


def _match_several(
    evidence: Evidence, source: Sequence[Segment], target: Sequence[Segment]
) -> float:
    if any(s.kind not in WRAPPING_KINDS and s.kind != _CURSOR for s in (*source, *target)):
        return -inf
    if not target[0].text or any(a.raw == b.raw for a in source for b in target):
        return -inf
    if evidence.of_length(source, target, target[-1].partial) < -2:
        return -inf
    if evidence.is_too_early(source, target):
        return -inf
    return _match_kinds(source[0].kind, target[0].kind) + _bounded(
        _match_text(evidence, source, target)
    )


def _match_kinds(source: str, target: str) -> float:
    if source == target:
        return _SAME_KIND.get(source, _RARE_KIND)
    if (source in VERBATIM_KINDS) != (target in VERBATIM_KINDS):
        return -3.0 if {source, target} == {"markup", "title"} else -7.0
    return -1.0 if source[:-1] == target[:-1] == "heading" else -3.0


def _match_text(evidence: Evidence, source: Sequence[Segment], target: Sequence[Segment]) -> float:
    # The block under the cursor may be finished, or not.
    unfinished = -inf
    length = evidence.of_length(source, target, False)
    if target[-1].partial:
        unfinished = evidence.of_length(source, target, True)
        unfinished += evidence.of_words(source, target, True)
        if length < 0:
            return unfinished
    return max(unfinished, length + evidence.of_words(source, target, False))


def _bounded(score: float) -> float:
    """A block in its right place stays paired, however freely it was translated."""
    return score if score > -2 else -2 - log1p(-2 - score)


class BlockAligner:
    """Aligns translations with one source."""

    def __init__(self, source: Sequence[Block], evidence: Evidence) -> None:
        segments = [block_segment(block) for block in source]
        self._aligner = Aligner(segments, partial(match_blocks, evidence), _COSTS)
        self._evidence = evidence
        self._segment = lru_cache(maxsize=512)(block_segment)
        self._known: dict[int, tuple[Block, int]] = {}  # where recently aligned blocks begin
        self._surroundings: object = None
        self._near = range(0)
        self._near_source = (0, 0)
        self._last: tuple[Block, Bead] | None = None

    def align(self, target: Sequence[Block]) -> list[Bead]:
        self._evidence.refresh()
        # A translation in progress breaks off in its last block.
        last = len(target) - 1
        return self._aligner.align([block_segment(b, n == last) for n, b in enumerate(target)])

    def align_around(self, target: Sequence[Block], index: int) -> list[Bead]:
        """The beads near one block, at a cost that does not grow with the document."""
        return self._align_window(
            target, index, block_segment(target[index], partial=True), index + 1
        )

    def place(self, target: Sequence[Block], index: int, current: Block, new: bool) -> Bead:
        """The bead of the block being typed: `target[index]`, or a `new` one in front of that.

        The bead counts a new block among the target's.
        """
        rest = index if new else index + 1
        before, after = (
            target[max(0, index - _NEIGHBOURS) : index],
            target[rest : rest + _NEIGHBOURS],
        )
        surroundings = index, len(target) - rest, before, after
        if surroundings == self._surroundings and self._last and _still_holds(*self._last, current):
            return self._last[1]
        segment = block_segment(current, partial=True)
        if surroundings != self._surroundings:
            self._surroundings = surroundings
            self._evidence.refresh()
            beads = self._align_window(target, index, segment, rest)
            near = [b for b in beads if b.target.stop > index - 1 and b.target.start <= index + 1]
            self._near = range(near[0].target.start, near[-1].target.stop)
            self._near_source = near[0].source.start if index else 0, near[-1].source.stop
        else:
            beads = self._align_near(target, index, segment, rest)
        bead = next(bead for bead in beads if index in bead.target)
        self._last = current, bead
        return bead

    def _align_window(
        self, target: Sequence[Block], index: int, current: Segment, rest: int
    ) -> list[Bead]:
        first, starts = self._run_in(target, index)
        before, after = target[first:index], target[rest : rest + _RUN_OUT]
        window = [*map(self._segment, before), current, *map(self._segment, after)]
        beads = _shifted(self._aligner.align(window, starts), first)
        self._known = {
            bead.target.start: (target[bead.target.start], bead.source.start)
            for bead in beads
            if bead.source and bead.target.start < index
        }
        return beads

    def _run_in(self, target: Sequence[Block], index: int) -> tuple[int, dict[int, float]]:
        """A target block from which to align, and the places in the source where it may be."""
        for first in range(index - _KNOWN_RUN_IN, max(0, index - _RUN_IN), -1):
            block, place = self._known.get(first, (None, 0))
            if block == target[first]:
                return first, {place - 1: -3.0, place: 0.0}
        if index <= 2 * _RUN_IN:
            return 0, {0: 0.0}
        first, size = index - _RUN_IN, len(self._aligner.source)
        from_the_end, in_proportion = size - len(target) + first, first * size // len(target)
        return first, {in_proportion: -2.0, from_the_end: -1.0, first: 0.0}

    def _align_near(
        self, target: Sequence[Block], index: int, current: Segment, rest: int
    ) -> list[Bead]:
        before = target[self._near.start : index]
        after = target[rest : rest + self._near.stop - index - 1]
        window = [*map(self._segment, before), current, *map(self._segment, after)]
        start, stop = self._near_source
        pinned = 3.0 if after else 0.0
        beads = self._aligner.align(window, {start: 0.0}, lambda place: pinned * (place == stop))
        return _shifted(beads, self._near.start)


def _still_holds(old: Block, bead: Bead, new: Block) -> bool:
    """A small edit to a long block cannot change its place, least of all a sure one."""
    sure = bead.source and bead.confidence > 0.97
    tolerance = min(len(old.raw) // (2 if sure else 6), 60)
    same_start = old.kind == new.kind and old.raw[:8] == new.raw[:8]
    return old == new or (same_start and abs(len(new.raw) - len(old.raw)) < tolerance)


def _shifted(beads: list[Bead], by: int) -> list[Bead]:
    return [b._replace(target=range(b.target.start + by, b.target.stop + by)) for b in beads]
