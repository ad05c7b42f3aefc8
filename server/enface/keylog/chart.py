"""A chart over characters, which follows a text through its edits."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from enface.keylog.letters import (
    LONGEST_WORD,
    Kind,
    inside_word,
    is_letter,
    kind_of,
    word_start,
)
from enface.keylog.lexicon import Lexicon
from enface.keylog.signs import Sign, combined, completed
from enface.text.spans import Span

LONGEST = LONGEST_WORD  # characters in a structure: this bounds what an edit can touch
_WIDEST_GAP = 2


@dataclass(frozen=True, eq=False, slots=True)
class Cell:
    """Every reading of one stretch. It stays the same object for as long as the stretch stands."""

    signs: tuple[Sign, ...]
    is_whole: bool  # it neither begins nor ends inside a written word


class Placed(NamedTuple):
    span: Span
    cell: Cell


class Difference(NamedTuple):
    removed: list[Placed]  # with places in the text before the edit
    added: list[Placed]


_Column = dict[int, Cell]


class Chart:
    """Column `n` holds the cells that end at `n`, by length, so an edit renumbers nothing.

    A cell depends on its own characters and on one at each side. A stretch between two stops is
    first parsed when it is looked at or edited.
    """

    def __init__(self, lexicon: Lexicon, text: str = "") -> None:
        self.text = text
        self._lexicon = lexicon
        self._columns: list[_Column | None] = [None] * (len(text) + 1)

    def cells(self, start: int, end: int) -> Iterator[Placed]:
        """Those that overlap or touch the stretch."""
        last = self._reach(end)
        self._parse(start, last)
        for place in range(start, last + 1):
            for length, cell in (self._columns[place] or {}).items():
                if place - length <= end:
                    yield Placed(Span(place - length, place), cell)

    def edit(self, start: int, length: int, inserted: str) -> Difference:
        """Reparses only the cells that touch the edit."""
        touched = list(self.cells(start, start + length))
        for span, _ in touched:
            (self._columns[span.end] or {}).pop(span.end - span.start)
        self.text = self.text[:start] + inserted + self.text[start + length :]
        self._columns[start + 1 : start + length + 1] = [None] * len(inserted)
        end = start + len(inserted)
        # A word that the edit only borders on may well come out as it was.
        bordering = {span: cell for span, cell in touched if span.end <= start}
        for span, cell in touched:
            if span.start >= start + length:
                bordering[Span(end, end + span.end - span.start)] = cell
        added, kept = [], set()
        for place in range(start, self._reach(end) + 1):
            column = self._columns[place] = self._columns[place] or {}
            for begin, signs in self._signs_ending(place, end):
                span = Span(begin, place)
                cell, same = self._cell(span, signs), bordering.get(span)
                if same and (same.signs, same.is_whole) == (signs, cell.is_whole):
                    column[place - begin] = same
                    kept.add(same)
                else:
                    column[place - begin] = cell
                    added.append(Placed(span, cell))
        return Difference([placed for placed in touched if placed.cell not in kept], added)

    def _cell(self, span: Span, signs: tuple[Sign, ...]) -> Cell:
        return Cell(
            signs, not (inside_word(self.text, span.start) or inside_word(self.text, span.end))
        )

    def _reach(self, place: int) -> int:
        """The furthest end of a cell that begins at or before this place."""
        last = min(place + LONGEST, len(self.text))
        while place < last and kind_of(self.text[place]) is not Kind.STOP:
            place += 1
        return place

    def _parse(self, first: int, last: int) -> None:
        columns = self._columns
        while first and columns[first] is None and kind_of(self.text[first - 1]) is not Kind.STOP:
            first -= 1
        for place in range(first, last + 1):
            if columns[place] is None:
                found = self._signs_ending(place, place)
                columns[place] = {
                    place - begin: self._cell(Span(begin, place), signs) for begin, signs in found
                }

    def _signs_ending(self, end: int, latest: int) -> list[tuple[int, tuple[Sign, ...]]]:
        """By where they begin, which is `latest` at most. Shorter ones are in the chart already."""
        text, materials = self.text, self._lexicon.grammar.materials
        pending = self._spellings_ending(end, latest)
        standing = {end - length: cell for length, cell in (self._columns[end] or {}).items()}
        found = []
        while pending or standing:
            begin = max([*pending, *standing])
            if begin in standing:
                rights = standing.pop(begin).signs
            else:
                found.append((begin, rights := completed(pending.pop(begin))))
            joint = begin
            while joint > max(begin - _WIDEST_GAP, 0) and kind_of(text[joint - 1]) is Kind.GAP:
                joint -= 1
            for length, left in (self._columns[joint] or {}).items():
                start = joint - length
                if start > latest or end - start > LONGEST:
                    continue
                # The tail of one written word makes nothing with the next word.
                if joint < begin and inside_word(text, start):
                    continue
                if made := combined(left.signs, rights, materials):
                    pending.setdefault(start, set()).update(made)
        return found

    def _spellings_ending(self, end: int, latest: int) -> dict[int, set[Sign]]:
        text = self.text
        if end and end - 1 <= latest and kind_of(text[end - 1]) is Kind.CHARACTER:
            return {end - 1: set(self._lexicon.signs(text[end - 1]))}
        start = word_start(text, end)
        if start == end or start > latest:
            return {}
        letters = text[start:end]
        spellings = list(self._lexicon.pieces_ending(letters))
        if not is_letter(text, end) and not is_letter(text, start - 1):
            spellings.append(letters)  # known or not
        return {
            end - len(spelling): set(self._lexicon.signs(spelling))
            for spelling in spellings
            if end - len(spelling) <= latest
        }
