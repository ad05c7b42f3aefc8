"""A translation set beside a source that has moved on."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from enface.align.passage import joined
from enface.features.revision.core import marks
from enface.features.revision.core.bitext import Bitext, Origin, Pairing
from enface.features.revision.core.changes import Change, changes_in
from enface.features.revision.core.parts import Part, left_out, moved, parts_of, unclaimed
from enface.features.revision.core.reuse import Reuse
from enface.features.revision.core.shifts import blend
from enface.formats.document import LINE_BREAK
from enface.spans import Span
from enface.text.edits import Edit


class Stale(NamedTuple):
    """A change, and what would be on record if the translation were up to date with it."""

    change: Change
    settled: Sequence[Origin]


class Revision:
    def __init__(self, present: Bitext, pairing: Pairing) -> None:
        self.present, self.pairing = present, pairing
        self.source, self.target = present.source, present.target
        self.parts = parts_of(present, pairing)
        self.left_out = left_out(present, self.parts, pairing.omitted)
        self.added = [n for n in unclaimed(self.source, self.parts) if n not in self.left_out]

    @cached_property
    def changes(self) -> list[list[Change]]:
        """Of each part whose source lives on."""
        found = []
        for part in self.parts:
            self.present.setting.check_cancelled()
            found.append(changes_in(part, self.present) if part.new else [])
        return found

    @cached_property
    def reuse(self) -> Reuse:
        return Reuse(self.present, self.parts)

    @cached_property
    def moved(self) -> set[int]:
        return moved(self.present, self.parts)

    def origin_after(self, number: int, made: Sequence[Change]) -> Origin:
        """What a part was made from, once these of its changes have been dealt with."""
        part, changes = self.parts[number], self.changes[number]
        new = tuple(self.source.pieces[index] for index in part.new)
        if len(made) < len(changes):
            steps = [change.step for change in made if change.step]
            segmenter = self.present.setting.source_sentences
            new = blend(part.origin.source, new, steps, len(steps) < len(made), segmenter)
        return part.origin._replace(source=new)

    def omissions(self, blocks: Collection[int]) -> list[Origin]:
        return [Origin((self.source.pieces[n],), (), self.source.after(n)) for n in sorted(blocks)]

    def stale(self) -> Iterator[Stale]:
        for number, changes in enumerate(self.changes):
            yield from (Stale(one, [self.origin_after(number, [one])]) for one in changes)
        for run in _runs([n for n, part in enumerate(self.parts) if part.is_obsolete]):
            parts = [self.parts[number] for number in run]
            own = [Origin((), (piece,)) for part in parts for piece in part.origin.target]
            yield Stale(self._removal(parts), own)
        for run in _runs(self.added):
            yield Stale(self._addition(run), self.omissions(run))

    def _removal(self, parts: Sequence[Part]) -> Change:
        target, blocks = self.target, range(parts[0].blocks.start, parts[-1].blocks.stop)
        span, first, stop = target.extent(blocks), blocks.start, blocks.stop
        # The wider of the two gaps stays.
        if stop < len(target.blocks) and (
            not first or target.is_tight(stop) or not target.is_tight(first)
        ):
            cut = Span(span.start, target.starts[stop])
        else:
            cut = Span(target.span(first - 1).end if first else span.start, span.end)
        if first > 0 and stop < len(target.blocks) and not target.gap_before(stop):
            cut = span
        old = " ".join(piece.text for part in parts for piece in part.origin.source)
        return Change(marks.REMOVED, old, "", span.of(target.text), span, None, [Edit(cut, "")])

    def _addition(self, run: range) -> Change:
        source, target = self.source, self.target
        place = source.extent(run)
        blocks = (self.reuse.text(index) or source.blocks[index].raw for index in run)
        gaps = ("", *map(source.gap_before, run[1:]))
        text = "".join(gap + block for gap, block in zip(gaps, blocks, strict=True))
        before = self.part_before(run.start)
        if before is not None:
            at, text = (
                target.span(self.parts[before].blocks[-1]).end,
                source.gap_before(run.start) + text,
            )
        elif target.front_matter and run.start >= source.front_matter:
            at, text = target.span(target.front_matter - 1).end, f"\n\n{text}"
        else:
            at = target.starts[0] if target.blocks else 0
            text += source.gap_before(run.stop) if run.stop < len(source.blocks) else "\n\n"
        here, new = Span(at, at), joined([source.pieces[index].text for index in run])
        edit = Edit(here, LINE_BREAK.sub(target.newline, text))
        return Change(marks.ADDED, "", new, "", here, place, [edit])

    @cached_property
    def _owners(self) -> dict[int, int]:
        return {part.new[0]: number for number, part in enumerate(self.parts) if part.new}

    def part_before(self, block: int) -> int | None:
        """The last part that comes before this block of the source, with its own additions."""
        earlier = next((n for n in range(block - 1, -1, -1) if n in self._owners), None)
        if earlier is None:
            return None
        number = self._owners[earlier]
        return number if self.source.is_tight(block) else self.last_addition_to(number)

    def last_addition_to(self, number: int) -> int:
        """The translator's own text goes with what it follows; a comment with what it heads."""
        last = number
        for later in range(number + 1, len(self.parts)):
            origin = self.parts[later].origin
            if origin.source:
                break
            if origin.target[0].kind != "comment":
                last = later
        return last


def _runs(numbers: Sequence[int]) -> list[range]:
    runs: list[range] = []
    for number in numbers:
        start = runs.pop().start if runs and runs[-1].stop == number else number
        runs.append(range(start, number + 1))
    return runs
