"""Aligning blocks, and following the one under the cursor from key to key."""

from collections.abc import Sequence
from functools import partial

from enface.align.beads import Aligner, Bead
from enface.align.block_evidence import BLOCK_COSTS, block_segment, match_blocks
from enface.align.evidence import Evidence
from enface.align.segments import Segment
from enface.align.whole import Alignment, align_blocks, realigned
from enface.formats.document import Block

# How many blocks around the cursor are aligned: when it arrives, and then on each key.
_RUN_IN, _KNOWN_RUN_IN, _RUN_OUT, _NEIGHBOURS = 24, 6, 5, 2
_LONG = 400  # blocks; a longer translation is aligned again only around its edits


class BlockAligner:
    """Aligns translations with one source."""

    def __init__(self, source: Sequence[Block], evidence: Evidence) -> None:
        segments = [block_segment(block) for block in source]
        self._aligner = Aligner(segments, partial(match_blocks, evidence), BLOCK_COSTS)
        self._evidence = evidence
        self._known: dict[int, tuple[Block, int]] = {}  # where recently aligned blocks begin
        self._wholes: dict[bool, tuple[Sequence[Block], Alignment]] = {}
        self._surroundings: object = None
        self._near = range(0)
        self._near_source = (0, 0)
        self._last: tuple[Block, Bead] | None = None

    def align_whole(self, target: Sequence[Block], skim: bool = False) -> Alignment:
        """With `skim`, words are read only where the two documents are not plainly in step."""
        source, earlier = self._aligner.source, self._wholes.get(skim)
        if not (found := earlier and realigned(source, target, *earlier)):
            self._evidence.refresh()
            found = align_blocks(source, target, self._evidence, skim)
        if len(target) > _LONG:
            self._wholes[skim] = list(target), found
        return found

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
        window = [*map(block_segment, before), current, *map(block_segment, after)]
        beads = [bead.shifted(0, first) for bead in self._aligner.align(window, starts)]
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
        window = [*map(block_segment, before), current, *map(block_segment, after)]
        start, stop = self._near_source
        pinned = 3.0 if after else 0.0
        beads = self._aligner.align(window, {start: 0.0}, lambda place: pinned * (place == stop))
        return [bead.shifted(0, self._near.start) for bead in beads]


def _still_holds(old: Block, bead: Bead, new: Block) -> bool:
    """A small edit to a long block cannot change its place, least of all a sure one."""
    sure = bead.source and bead.confidence > 0.97
    tolerance = min(len(old.raw) // (2 if sure else 6), 60)
    same_start = old.kind == new.kind and old.raw[:8] == new.raw[:8]
    return old == new or (same_start and abs(len(new.raw) - len(old.raw)) < tolerance)
