"""The entries of a catalogue, whatever its format: messages with exact spans."""

from collections.abc import Sequence
from typing import NamedTuple

from enface.formats.escapes import Escapes
from enface.spans import Span


class Value(NamedTuple):
    """Running text that is written as one or more strings.

    Offsets count from the start of `raw`, its entry, so it is the same after an earlier edit.
    """

    raw: str
    start: int  # of its keyword or key
    strings: Sequence[Span]  # between the quotes
    escapes: Escapes

    @property
    def text(self) -> str:
        return "".join(self.escapes.decode(string.of(self.raw)) for string in self.strings)

    def index_at(self, cursor: int) -> int | None:
        """The place of the cursor in the text; None outside the strings and inside an escape."""
        index = 0
        for start, end in self.strings:
            if start <= cursor <= end:
                for match in self.escapes.pattern.finditer(self.raw, start, end):
                    if match.start() < cursor < match.end() + (len(match[0]) == 1):
                        return None
                return index + len(self.escapes.decode(self.raw[start:cursor]))
            index += len(self.escapes.decode(self.raw[start:end]))
        return None

    def place(self, part: Span, base: int = 0) -> Span:
        """Where a part of the text is written, if the entry starts at `base`."""
        start = self._offset(part.start, ending=False)
        return Span(base + start, base + max(start, self._offset(part.end, ending=True)))

    def _offset(self, index: int, ending: bool) -> int:
        for start, end in self.strings:
            length = len(self.escapes.decode(self.raw[start:end]))
            if index < length + ending:
                for match in self.escapes.pattern.finditer(self.raw, start, end):
                    if match.start() >= start + index:
                        break
                    index += len(match[0]) - len(self.escapes.meaning(match[0]))
                return min(start + index, end)
            index -= length
        return self.strings[-1].end if self.strings else self.start


class Unit(NamedTuple):
    """One form of a message."""

    key: str
    value: Value
    variant: str = ""  # its plural form
    source: Value | None = None  # where it stands in the same file
    context: str = ""  # what tells it from other messages with the same source
    flags: frozenset[str] = frozenset()  # with "fuzzy" if the program does not use it as it is


class Entry(NamedTuple):
    """A message. One that is not to be translated, such as a header, has no units."""

    start: int
    end: int
    units: Sequence[Unit]


class Header(NamedTuple):
    """What a catalogue says of itself."""

    source_language: str = ""
    language: str = ""
    plural_forms: str = ""  # as gettext writes them


class Fault(NamedTuple):
    """What the format's own tool would refuse."""

    rule: str  # of the codes `syntax` and `plural`
    span: Span
    message: str


class Outdated(NamedTuple):
    """A message that says what its source was when it was translated."""

    entry: Entry
    old: str
    new: str
    translation: str
