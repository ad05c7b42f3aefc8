"""A chart over characters, which follows a text through its edits."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from enface.features.keylog.core.letters import Kind, kind_of
from enface.features.keylog.core.lexicon import Lexicon
from enface.features.keylog.core.signs import Sign, combined, completed
from enface.languages.words import LONGEST_WORD, inside_word, is_letter, word_end, word_start
from enface.spans import Span

LONGEST = LONGEST_WORD  # characters in a structure: this bounds what an edit can touch
_WIDEST_GAP = 2


@dataclass(frozen=True, eq=False, slots=True)
class Cell:
    """Every reading of one stretch. It stays the same object for as long as the stretch stands."""

    signs: tuple[Sign, ...]
    fewest_words: int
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
        added, kept, spelt_to = [], set(), word_end(self.text, end) + 1
        for place in range(start, self._reach(end) + 1):
            column = self._columns[place] = self._columns[place] or {}
            if place > spelt_to and not column:
                continue  # no word ends here
            spellings = self._spellings_ending(place, end) if place <= spelt_to else {}
            for span, cell in self._cells_ending(place, end, spellings):
                same = bordering.get(span)
                if same and (same.signs, same.is_whole) == (cell.signs, cell.is_whole):
                    column[place - span.start] = same
                    kept.add(same)
                else:
                    column[place - span.start] = cell
                    added.append(Placed(span, cell))
        return Difference([placed for placed in touched if placed.cell not in kept], added)

    def _cell(self, span: Span, signs: tuple[Sign, ...]) -> Cell:
        cut = inside_word(self.text, span.start) or inside_word(self.text, span.end)
        return Cell(signs, min(sign.words for sign in signs), not cut)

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
                found = self._cells_ending(place, place, self._spellings_ending(place, place))
                columns[place] = {place - span.start: cell for span, cell in found}

    def _cells_ending(self, end: int, latest: int, pending: dict[int, set[Sign]]) -> list[Placed]:
        """Those that begin at `latest` or before. Shorter ones are in the chart already."""
        text, grammar = self.text, self._lexicon.grammar
        standing = {end - length: cell for length, cell in (self._columns[end] or {}).items()}
        found = []
        while pending or standing:
            begin = max([*pending, *standing])
            if begin in standing:
                right = standing.pop(begin)
            else:
                span = Span(begin, end)
                right = self._cell(span, completed(pending.pop(begin)))
                found.append(Placed(span, right))
            joint, room = begin, grammar.table.most_words - right.fewest_words
            while joint > max(begin - _WIDEST_GAP, 0) and kind_of(text[joint - 1]) is Kind.GAP:
                joint -= 1
            for length, left in (self._columns[joint] or {}).items():
                start = joint - length
                if start > latest or end - start > LONGEST or left.fewest_words > room:
                    continue
                # The tail of one written word makes nothing with the next word.
                if joint < begin and not left.is_whole and inside_word(text, start):
                    continue
                if made := combined(left.signs, right.signs, grammar):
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
