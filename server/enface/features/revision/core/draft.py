"""The bilingual draft: the translation rebuilt along the new source, and marked for review."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from enface.features.revision.core import marks
from enface.features.revision.core.bitext import Origin
from enface.features.revision.core.changes import Change, relisting
from enface.features.revision.core.commented import quotes_source
from enface.features.revision.core.marked import marked_texts
from enface.features.revision.core.marks import Mark
from enface.features.revision.core.parts import Part, runs
from enface.features.revision.core.quoting import Quotations, Stretch
from enface.features.revision.core.revision import Revision
from enface.formats.document import LINE_BREAK
from enface.spans import Span
from enface.text.edits import Edit, edited

_DONE = {marks.CHANGED: "repaired", marks.ADDED: "inserted", marks.REMOVED: "removed"}


class Draft(NamedTuple):
    text: str
    origins: list[Origin]  # of the blocks of `text`
    counts: Counter[str]  # by what was done: "inserted", "repaired", "marked" and so on


@dataclass
class _Item:
    """A stretch of the draft."""

    text: str
    origin: Origin
    blocks: range = range(0)  # of the old translation
    new: Sequence[int] = ()  # of the new source
    marks: list[Mark] = field(default_factory=list)
    quotation: str = ""  # a new comment above it, which holds its source


def carried(
    revision: Revision, number: int, changes: Sequence[Change], relisted: bool = True
) -> tuple[str, list[Change]]:
    """The text of a part after its safe changes, and those changes."""
    part, target = revision.parts[number], revision.target
    place = target.extent(part.blocks)
    made = [change for change in changes if change.safe]
    edits = [edit for change in made for edit in change.edits]
    if relisted and part.new and not any(change.step is None for change in made):
        edits += relisting(part, revision.present)
    shifted = (Edit(Span(a - place.start, b - place.start), text) for (a, b), text in edits)
    return edited(place.of(target.text), shifted), made


def write_draft(
    revision: Revision,
    whole: bool,
    settled: Collection[str] = (),
    rearranging: bool = True,
    is_due: Callable[[Change], bool] = lambda change: True,
) -> Draft:
    """A `whole` draft also has what was never translated, and marks every doubtful pairing.

    Without `rearranging`, no block is inserted or moved. A change that is not due is left out.
    """
    return _Writer(revision, whole, settled, rearranging, is_due).write()


class _Writer:
    def __init__(
        self,
        revision: Revision,
        whole: bool,
        settled: Collection[str],
        rearranging: bool,
        is_due: Callable[[Change], bool],
    ) -> None:
        self._revision, self._whole, self._rearranging = revision, whole, rearranging
        self._source, self._target = revision.source, revision.target
        self._old_marks = marked_texts(revision.present, settled)
        self._counts = Counter[str]()
        self._held, self._is_due = revision.held(whole), is_due
        for run in runs([index for index in revision.added if index not in self._held.added]):
            if not is_due(revision.addition(run)):
                self._held.added.update(dict.fromkeys(run, ""))
        for run in runs([n for n, part in enumerate(revision.parts) if part.is_obsolete]):
            if not is_due(revision.removal(run).change):
                self._held.removed.update({revision.parts[n].blocks[0]: "declined" for n in run})
        due = [*revision.added, *(revision.left_out if whole else ())]
        self._coming = [index for index in due if index not in self._held.added]

    def write(self) -> Draft:
        items = self._without_old_marks(self._arranged())
        if self._rearranging and quotes_source(self._revision.present):
            self._quote(items)
        pieces: list[str] = []
        places: list[tuple[Span, _Item]] = []
        length, previous = 0, None
        for item in items:
            if item.text:
                gap = self._gap(previous, item)
                if not item.text.lstrip().startswith(">") and not (
                    previous and previous.text.lstrip().startswith(">")
                ):
                    gap = re.sub(r"[ \t]*>[ \t]*", "", gap)  # only the source is a quotation here
                pieces += [gap + item.quotation, item.text]
                length += len(pieces[-2]) + len(item.text)
                previous = item
            places.append((Span(length - len(item.text), length), item))
        ending = self._target if self._target.blocks else self._source
        pieces.append(
            self._converted(ending.gap_before(len(ending.blocks)), ending is self._source)
        )
        return self._marked("".join(pieces), places)

    def _arranged(self) -> list[_Item]:
        revision = self._revision
        items = [self._item(number) for number in range(len(revision.parts))]
        if not self._rearranging:
            return items
        coming: dict[int, list[_Item]] = {}
        for index in self._coming:
            piece = self._source.pieces[index]
            reused = revision.reuse.text(index)
            text = reused or self._converted(self._source.blocks[index].raw)
            origin = Origin((piece,), (piece,), self._source.after(index))
            coming[index] = [_Item(text, origin, new=[index])]
            self._counts["reused" if reused else "inserted"] += 1
        leaving = set[int]()
        for number in sorted(revision.moved):
            numbers = self._with_company(number)
            coming[revision.parts[number].new[0]] = [items[n] for n in numbers]
            leaving.update(numbers)
            self._counts["moved"] += 1
        staying = {item.new[0]: n for n, item in enumerate(items) if item.new and n not in leaving}
        # Each newcomer follows what it follows in the source.
        behind: dict[int, list[_Item]] = defaultdict(list)
        anchor = -1
        for index in sorted(coming.keys() | staying.keys()):
            if index in staying:
                anchor = staying[index]
                continue
            if anchor < 0 and index >= self._source.front_matter and self._target.front_matter:
                last = self._target.front_matter - 1
                anchor = next(n for n, part in enumerate(revision.parts) if last in part.blocks)
            elif anchor >= 0 and not self._source.is_tight(index):
                anchor = revision.last_addition_to(anchor)
            behind[anchor] += coming[index]
        ordered = behind[-1]
        for number, item in enumerate(items):
            ordered += [item] * (number not in leaving) + behind[number]
        return ordered

    def _quote(self, items: Sequence[_Item]) -> None:
        quotations = Quotations(self._revision, [Stretch(i.blocks, i.new) for i in items])
        for number, text in quotations.rewritten.items():
            items[number].text = text
        for number, text in quotations.added.items():
            items[number].quotation = text
        self._counts["requoted"] += len(quotations.rewritten)

    def _with_company(self, number: int) -> range:
        """A part that moves takes along the comments above it and the translator's text below."""
        parts, first = self._revision.parts, number
        if parts[number].origin.target[0].kind in ("cell", "field", "markup"):
            return range(number, number + 1)
        while first and not parts[first - 1].origin.source:
            if parts[first - 1].origin.target[0].kind != "comment":
                break
            first -= 1
        return range(first, self._revision.last_addition_to(number) + 1)

    def _item(self, number: int) -> _Item:
        revision = self._revision
        part = revision.parts[number]
        if part.is_obsolete:
            return self._obsolete(number)
        changes = list(filter(self._is_due, revision.changes[number]))
        text, made = carried(revision, number, changes, self._is_relisted(part))
        item = _Item(text, revision.origin_after(number, made), part.blocks, part.new)
        for change in changes:
            if change.safe:
                self._counts[_DONE[change.code]] += 1
            if not change.is_note and (not change.safe or change.code == marks.REMOVED):
                code = marks.REMOVED if change.safe else marks.CHANGED
                item.marks.append(Mark(code, change.old, change.new, change.translation))
        is_carried = self._whole or (number in revision.moved and self._rearranging)
        if part.new and not item.marks and not part.origin.sure and is_carried:
            new = " ".join(self._source.pieces[index].text for index in part.new)
            item.marks.append(Mark(marks.UNSURE, "", new, self._running(part.blocks)))
        return item

    def _is_relisted(self, part: Part) -> bool:
        """Another bullet or number is a trifle, unless the list gains or loses an item."""
        if not part.new or part.origin.source[0].kind != "item":
            return True
        leads = part.origin.source[0].lead, self._source.pieces[part.new[0]].lead
        if len({re.sub(r"[-*+]|\d+", "", lead) for lead in leads}) > 1:
            return True
        theirs, ours = self._changing_lists
        return (
            marks.construct_start(self._source, part.new[0]) in theirs
            or marks.construct_start(self._target, part.blocks[0]) in ours
        )

    @cached_property
    def _changing_lists(self) -> tuple[set[int], set[int]]:
        """Where they start, in the source and in the translation."""
        parts = enumerate(self._revision.parts)
        going = (p.blocks[0] for n, p in parts if self._is_cut(p) or n in self._revision.moved)
        return (
            {marks.construct_start(self._source, index) for index in self._coming},
            {marks.construct_start(self._target, index) for index in going},
        )

    def _is_cut(self, part: Part) -> bool:
        return self._revision.is_surely_obsolete(part) and part.blocks[0] not in self._held.removed

    def _running(self, blocks: range) -> str:
        return " ".join(self._target.pieces[index].text for index in blocks)

    def _obsolete(self, number: int) -> _Item:
        """The translation moves into a mark, unless it may be the translator's own after all."""
        parts, target = self._revision.parts, self._target
        part = parts[number]
        if not self._is_cut(part):
            item = _Item(target.extent(part.blocks).of(target.text), part.origin, part.blocks)
            row = self._revision.rows.row_of(part.blocks[0])
            if not self._held.removed.get(part.blocks[0]) and part.blocks[0] not in row[1:]:
                old = _old_text([one for one in parts if one is part or one.blocks[0] in row])
                item.marks.append(Mark(marks.CHANGED, old, "", self._running(part.blocks)))
            return item
        self._counts["removed"] += 1
        item = _Item("", part.origin, part.blocks)
        if not number or not self._is_cut(parts[number - 1]):
            run = list(takewhile(self._is_cut, islice(parts, number, None)))
            if written := [one for one in run if not one.is_copy]:
                text = target.extent([part.blocks[0], run[-1].blocks[-1]]).of(target.text)
                item.marks.append(Mark(marks.REMOVED, _old_text(written), "", text.strip()))
        return item

    def _without_old_marks(self, items: list[_Item]) -> list[_Item]:
        """Drops those that were dealt with or are outdated, and adds none that stands already."""
        new = {mark.name: mark for item in items for mark in item.marks}
        renewed = {m.translation for m in new.values() if m.code != marks.REMOVED}
        dropped, standing = set(), set()
        for (block, mark, intact), span in self._old_marks:
            outdated = mark.name not in new and mark.translation in renewed
            spent = span is None and mark.name not in new
            if intact and (spent or outdated) and mark.code != marks.REMOVED:
                dropped.add(block)
            else:
                standing.add(mark.name)
        for item in items:
            item.marks = [mark for mark in item.marks if mark.name not in standing]
            self._counts["marked"] += sum(mark.code != marks.REMOVED for mark in item.marks)
            if len(item.blocks) == 1 and item.blocks[0] in dropped:
                item.text = ""
                self._counts["unmarked"] += 1
        return items

    def _gap(self, previous: _Item | None, item: _Item) -> str:
        source, target = self._source, self._target
        if previous is None:
            return target.gap_before(0) if target.blocks else ""
        between = range(previous.blocks.stop, item.blocks.start + 1)
        if (
            item.blocks
            and previous.blocks
            and between
            and all(target.blocks[n].is_mark for n in between[:-1])
        ):
            own = target.gap_before(between[0])
            if not item.new or not previous.new or previous.new[-1] + 1 != item.new[0]:
                return own
            # A table may have gained or lost the line break between two cells.
            if (
                bool(own) == bool(source.gap_before(item.new[0]))
                or item.origin.target[0].kind != "cell"
            ):
                return own
        if item.new and previous.new and previous.new[-1] + 1 == item.new[0]:
            return self._converted(source.gap_before(item.new[0]))
        gaps = [self._converted(source.gap_before(n)) for n in item.new[:1] if n]
        if not gaps or (item.blocks and item.blocks.start and not previous.new):
            gaps = [target.gap_before(n) for n in item.blocks[:1] if n]
        runs_on = item.origin.target[0].kind == "paragraph" or not gaps
        return target.newline * 2 if runs_on else gaps[0]

    def _converted(self, text: str, due: bool = True) -> str:
        newline = (self._target if self._target.blocks else self._source).newline
        return LINE_BREAK.sub(newline, text) if due else text

    def _marked(self, text: str, places: Sequence[tuple[Span, _Item]]) -> Draft:
        setting = self._revision.present.setting
        version, newline = setting.version(text), self._converted("\n")
        brackets = marks.brackets_for(setting.format, self._source.text)
        edits, origins = [], []
        for span, item in places:
            blocks = range(version.index_at(span.start - 1) + 1, version.index_at(span.end - 1) + 1)
            if item.text and blocks:
                origins.append(
                    item.origin._replace(target=tuple(version.pieces[n] for n in blocks))
                )
            if not item.marks:
                continue
            # What was removed from between two blocks is noted there, not above the first.
            index = version.index_at(span.start - 1) + 1
            margin, gap = "", newline * 2
            if index < len(version.blocks):
                index, margin = marks.place_for_mark(version, index)
                gap = newline if margin and version.is_tight(index) else gap
            for mark in item.marks:
                written = mark.written(brackets, newline, margin)
                if index < len(version.blocks):
                    at, written = version.starts[index], written + gap
                elif version.blocks:
                    at, written = version.span(index - 1).end, newline * 2 + written
                else:
                    at, written = 0, written + newline * 2
                edits.append(Edit(Span(at, at), written))
        return Draft(edited(text, edits), origins, +self._counts)


def _old_text(parts: Sequence[Part]) -> str:
    return " ".join(piece.text for part in parts for piece in part.origin.source)
