"""Lines and columns as editors count them, to and from code-point offsets."""

import re
from bisect import bisect_left, bisect_right
from typing import Literal

Encoding = Literal["utf-8", "utf-16", "utf-32"]

# Unlike `str.splitlines`, editors do not break at U+2028, U+0085 or a form feed.
_LINE_END = re.compile(r"\r\n?|\n")
_NEAR = 2000  # characters
_MOST_UNITS_PER_CHARACTER = 4


def width(text: str, encoding: Encoding) -> int:
    """The length of the text in code units."""
    if encoding == "utf-32" or text.isascii():
        return len(text)
    if encoding == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class IndexedText:
    """A text and the starts of its lines, kept in step through edits.

    The starts are split at the last edit. Those after it are held as distances from the end of
    the text, which typing does not change, so a key costs no work per line.
    """

    def __init__(self, text: str, encoding: Encoding) -> None:
        self.text = text
        self._encoding = encoding
        self._starts = [0, *(match.end() for match in _LINE_END.finditer(text))]
        self._distances: list[int] = []  # ascending, so the last line comes first
        self._head = self._tail = ""  # the text before and after the place of the last edits

    def copy(self) -> "IndexedText":
        twin = IndexedText("", self._encoding)
        twin.text, twin._starts, twin._distances = self.text, self._starts[:], self._distances[:]
        return twin

    def offset(self, line: int, column: int) -> int:
        """A place past the end of a line or of the text means that end. A column inside a
        character means the start of that character."""
        if line >= len(self._starts) + len(self._distances):
            return len(self.text)
        start = self._line_start(line)
        line_end = _LINE_END.search(self.text, start, start + column)
        before = self.text[start : line_end.start() if line_end else start + column]
        while (excess := width(before, self._encoding) - column) > 0:
            before = before[: -max(1, excess // _MOST_UNITS_PER_CHARACTER)]
        return start + len(before)

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column, both from 0."""
        passed = len(self._distances) - bisect_left(self._distances, len(self.text) - offset)
        line = bisect_right(self._starts, offset) + passed - 1
        return line, width(self.text[self._line_start(line) : offset], self._encoding)

    def replace(self, start: int, end: int, new: str) -> None:
        # Whether a line starts at an offset depends on the characters on both sides of it,
        # because of \r\n. So the starts at both ends of the edit are found afresh too.
        self._forget_starts(start, end)
        text, first, last = self.text, len(self._head), len(self.text) - len(self._tail)
        # Typing goes on in one place, so a key copies a large text once and not twice.
        if not first <= start <= end <= last or last - first > 4 * _NEAR:
            first, last = max(start - _NEAR, 0), min(end + _NEAR, len(text))
            self._head, self._tail = text[:first], text[last:]
        self.text = "".join((self._head, text[first:start], new, text[end:last], self._tail))
        new_end = start + len(new)
        line_ends = _LINE_END.finditer(self.text, max(start - 1, 0), new_end + 1)
        self._starts.extend(match.end() for match in line_ends if match.end() <= new_end)

    def _line_start(self, line: int) -> int:
        if line < len(self._starts):
            return self._starts[line]
        return len(self.text) - self._distances[len(self._starts) - line - 1]

    def _forget_starts(self, first: int, last: int) -> None:
        """Drop the line starts from `first` to `last` inclusive, and split the rest there."""
        starts, distances, length = self._starts, self._distances, len(self.text)
        while len(starts) > 1 and starts[-1] >= first:
            distances.append(length - starts.pop())
        while distances and length - distances[-1] <= last:
            if (start := length - distances.pop()) < first:
                starts.append(start)
