"""A translation set beside a source that has moved on."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from enface.align.passage import joined
from enface.align.rows import Rows
from enface.features.revision.core import marks
from enface.features.revision.core.bitext import Bitext, Origin, Pairing
from enface.features.revision.core.changes import Change, changes_in
from enface.features.revision.core.holding import Held, held_back, is_matched_elsewhere
from enface.features.revision.core.parts import Part, left_out, moved, parts_of, runs, unclaimed
from enface.features.revision.core.reconciling import reconciled
from enface.features.revision.core.reuse import Reuse
from enface.features.revision.core.shifts import blend
from enface.features.revision.core.weighing import MARKUP, pattern_of
from enface.formats.document import LINE_BREAK, WRAPPING_KINDS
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
        self.parts = reconciled(present, parts_of(present, pairing))
        self.left_out = left_out(present, self.parts, pairing.omitted)
        self.added = [n for n in unclaimed(self.source, self.parts) if n not in self.left_out]

    @cached_property
    def changes(self) -> list[list[Change]]:
        """Of each part whose source lives on."""
        found = []
        for part in self.parts:
            self.present.setting.check_cancelled()
            changes = changes_in(part, self.present) if part.new else []
            if changes and self.rows.is_by_position(part.blocks[0]):
                changes = [self._in_doubt(change, part) for change in changes]
            found.append(changes)
        return found

    def _in_doubt(self, change: Change, part: Part) -> Change:
        """The translator may have sorted the rows, so nothing is edited, and the row is named."""
        first = self.rows.row_of(part.blocks[0]).start
        if first != part.blocks[0] and change.old and change.new:
            name = self._made_from.get(first, "")
            change = change._replace(old=f"{name} | {change.old}", new=f"{name} | {change.new}")
        return change._replace(edits=(), safe=False)

    @cached_property
    def _made_from(self) -> dict[int, str]:
        return {p.blocks[0]: joined([piece.text for piece in p.origin.source]) for p in self.parts}

    @cached_property
    def rows(self) -> Rows:
        return Rows(
            self.target, lambda n: self._made_from.get(n, ""), self.present.setting.evidence
        )

    def is_surely_obsolete(self, part: Part) -> bool:
        """Structure cannot stay behind without what it framed."""
        is_structure = part.origin.target[0].kind not in WRAPPING_KINDS
        is_sure = part.is_obsolete and (part.origin.sure or is_structure)
        if is_sure and (row := self.rows.row_of(part.blocks[0])):
            is_column = any(p.new for p in self.parts if p.blocks[0] in row)
            return is_column or not self.rows.is_by_position(part.blocks[0])
        return is_sure

    def held(self, whole: bool = False) -> Held:
        """A `whole` draft also gets what was left out, and has all the markup of the source."""
        coming = {*self.added, *(self.left_out if whole else ())}
        going = {n for part in self.parts if self.is_surely_obsolete(part) for n in part.blocks}
        if not coming and not any(part.is_obsolete for part in self.parts):
            return Held({}, {})
        moved = [self.parts[number] for number in self.moved]
        held = held_back(self.present, self.parts, coming, going, moved, wrapping=whole)
        for index in coming:  # a new column would give its values to the wrong rows
            if self.source.pieces[index].kind == "cell" and not self.source.gap_before(index):
                number = self._owners.get(index - 1)
                first = -1 if number is None else self.parts[number].blocks[0]
                if self.rows.may_be_sorted(first) and self.rows.is_by_position(first):
                    held.added[index] = ""
        return held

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
        held = self.held()
        even = is_matched_elsewhere(self.present) if held.added or held.removed else set()
        obsolete, added = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
        for number, part in enumerate(self.parts):
            pattern = held.removed.get(part.blocks[0], "")
            if part.is_obsolete and not (pattern and part.origin.target[0].gist in even):
                obsolete[pattern].append(number)
        for index in self.added:
            pattern = held.added.get(index, "")
            if not (pattern and self.source.pieces[index].gist in even):
                added[pattern].append(index)
        for pattern in dict.fromkeys([*added, *obsolete]):
            found = [self.removal(run) for run in runs(obsolete[pattern])]
            found += [Stale(self.addition(r), self.omissions(r)) for r in runs(added[pattern])]
            yield from [_as_one(pattern, found)] if pattern else found

    def removal(self, run: range) -> Stale:
        parts = self.parts[run.start : run.stop]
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
        edits = [Edit(cut, "")]
        if any(self.rows.row_of(p.blocks[0]) and not self.is_surely_obsolete(p) for p in parts):
            edits = []
        change = Change(marks.REMOVED, old, "", span.of(target.text), span, None, edits)
        own = [Origin((), (piece,)) for part in parts for piece in part.origin.target]
        return Stale(change._replace(pattern=pattern_of(old, "")), own)

    def addition(self, run: range) -> Change:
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
        return Change(marks.ADDED, "", new, "", here, place, [edit], pattern=pattern_of("", new))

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


def _as_one(pattern: str, found: Sequence[Stale]) -> Stale:
    """A change of markup is one note for the page, whose fix leaves every container whole."""
    span, source_span = found[0].change.span, found[-1].change.source_span
    edits = sorted((edit for stale in found for edit in stale.change.edits), key=lambda e: e.span)
    change = Change(
        marks.CHANGED, "", "", "", span, source_span, edits, rule=MARKUP, pattern=pattern
    )
    return Stale(change, [origin for stale in found for origin in stale.settled])
