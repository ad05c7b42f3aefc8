"""Which rows of a table, and items of a list, are paired with their source by position alone.

Translators sort them in their own language, and the aligner cannot see that in short names.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import pairwise

from enface.align.evidence import Evidence
from enface.align.segments import Segment
from enface.formats.document import LINE_BREAK, Document
from enface.languages.casing import fold
from enface.languages.words import spellings_in

_RIVALS = 12  # rows on each side
_NAME = 3  # words at most
_MARGIN = 1.5  # by which a pairing must beat an exchange with any rival, in log odds


class Rows:
    """`source_of` gives the text that a block of the translation is paired with, or nothing."""

    def __init__(
        self, target: Document, source_of: Callable[[int], str], evidence: Evidence
    ) -> None:
        self._target, self._source_of, self._evidence = target, source_of, evidence
        self._sides = cache(self._read)

    def row_of(self, index: int) -> range:
        """The blocks of its row. Empty where no translator would sort it."""
        rows, place = self._places.get(index, ([range(0)], 0))
        return rows[place]

    def is_by_position(self, index: int) -> bool:
        """Whether another row of the translation would fit the block's source about as well."""
        rows = self._near(index)
        if not rows:
            return False
        old, new = self._sides(self.row_of(index))
        return any(
            self._fit(old, new) + self._fit(a, b) - self._fit(old, b) - self._fit(a, new) < _MARGIN
            for a, b in map(self._sides, rows)
            if a.text != old.text
        )

    def may_be_sorted(self, index: int) -> bool:
        """A sorted source counts too, since some scripts are sorted in ways unknown here."""
        sides = [self._sides(row) for row in self._near(index)]
        in_order = [_is_sorted([side.text for side in own]) for own in zip(*sides, strict=True)]
        # A few sentences are often in order by chance.
        are_names = all(len(old.keys) <= _NAME for old, _ in sides)
        is_many = len(sides) > (2 if are_names else 3)
        return any(in_order) if is_many else len(sides) > 1 and all(in_order)

    def _near(self, index: int) -> list[range]:
        rows, place = self._places.get(index, ([], 0))
        near = rows[max(place - _RIVALS, 0) : place + _RIVALS + 1]
        return [row for row in near if self._sides(row)[0].text]

    def _fit(self, source: Segment, target: Segment) -> float:
        shared = [source], [target], False
        # Names are too short for their lengths to tell anything.
        is_sentence = min(len(source.keys), len(target.keys)) > _NAME
        return self._evidence.of_words(*shared) + is_sentence * self._evidence.of_length(*shared)

    def _read(self, row: range) -> tuple[Segment, Segment]:
        old = " ".join(map(self._source_of, row)).strip()
        return Segment(old, "item"), Segment(" ".join(self._target.blocks[n].text for n in row))

    @cached_property
    def _places(self) -> dict[int, tuple[list[range], int]]:
        """For each block, its list or table and the number of its row."""
        target, places = self._target, {}
        series: dict[int, list[range]] = {}  # those that are open, by their indentation
        for index, block in enumerate(target.blocks):
            depth = len(block.raw) - len(block.raw.lstrip(" \t>"))
            if block.kind == "cell":
                rows = series.setdefault(-1, [])
                end = target.span(index - 1).end if index else 0
                if rows and not LINE_BREAK.search(target.text, end, target.starts[index]):
                    rows[-1] = range(rows[-1].start, index + 1)
                else:
                    rows.append(range(index, index + 1))
            elif block.kind == "item" and not block.lead[depth:][:1].isdigit():
                series = {level: rows for level, rows in series.items() if 0 <= level <= depth}
                (rows := series.setdefault(depth, [])).append(range(index, index + 1))
            else:
                if not block.is_mark:
                    series = {level: rows for level, rows in series.items() if 0 <= level < depth}
                continue
            places[index] = rows, len(rows) - 1
        return places


def _is_sorted(texts: Sequence[str]) -> bool:
    """An entry in ten may be out of order, as alphabets differ."""
    keys = [spellings_in(fold(text)) for text in texts]
    return sum(a > b for a, b in pairwise(keys)) <= len(keys) // 10
