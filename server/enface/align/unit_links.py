"""The units of a catalogue as links. After an edit, only the entries that it touches are read."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from enface.align.focus import Link, State, Stretch
from enface.align.links import state_of
from enface.formats.document import shared_ends
from enface.formats.format import UnitFormat
from enface.formats.units import Entry, Unit, Value
from enface.spans import Span
from enface.text.inline import Syntax

Originals = Mapping[tuple[str, str], Stretch]  # a source file's units, by key and variant


class _Linked(NamedTuple):
    start: int
    own: Sequence[Link]  # as if the entry stood alone
    placed: Sequence[Link]
    keys: Sequence[tuple[str, str]]


def stretch_of(value: Value, syntax: Syntax, base: int = 0) -> Stretch:
    text, strings = value.text, value.strings
    whole = strings[0] if text and len(strings) == 1 else value.place(Span(0, len(text)))
    span = Span(base + whole.start, base + whole.end)
    return Stretch(text, span, partial(value.place, base=base), value.escapes.encode, syntax)


def originals_in(format: UnitFormat, text: str) -> Originals:
    return {
        (unit.key, unit.variant): stretch_of(unit.value, format.inline, entry.start)
        for entry in format.entries(text, 0)
        for unit in entry.units
    }


def original_of(unit: Unit, originals: Originals, syntax: Syntax, base: int) -> Stretch | None:
    """`base` is the start of the unit's entry."""
    if unit.source is not None:
        return stretch_of(unit.source, syntax, base)
    return originals.get((unit.key, unit.variant))


class UnitLinks:
    def __init__(self, format: UnitFormat, originals: Originals) -> None:
        self._format, self._originals = format, originals
        self._text = ""
        self._entries: list[_Linked] = []

    def of(self, text: str) -> Iterator[Link]:
        entries = []
        for entry in self._read(text):
            entries.append(entry)
            yield from entry.placed
        self._text, self._entries = text, entries
        if self._originals:
            present = {key for entry in entries for key in entry.keys}
            absent = ((key, old) for key, old in self._originals.items() if key not in present)
            for number, ((key, _), old) in enumerate(absent, len(entries)):
                nowhere = Stretch.empty(entries[-1].start if entries else 0)
                yield Link(old, nowhere, "missing", 1.0, number, "message", context=key)

    def _read(self, text: str) -> Iterator[_Linked]:
        format = self._format
        resumes = format.resume and format.header(text) == format.header(self._text)
        old = self._entries if resumes else []
        starts = [entry.start for entry in old]
        head, tail = shared_ends(self._text, text)
        shift = len(text) - len(self._text)
        # The edited line may now continue the entry before it.
        first = max(bisect_left(starts, head) - 2, 0)
        yield from old[:first]
        for number, entry in enumerate(format.entries(text, starts[first] if first else 0), first):
            at = bisect_left(starts, entry.start - shift)
            if entry.start >= len(text) - tail and starts[at : at + 1] == [entry.start - shift]:
                for moved, kept in enumerate(old[at:], number):
                    still = not shift and at == number
                    yield kept if still else self._placed(kept, kept.start + shift, moved)
                return
            keys = [(unit.key, unit.variant) for unit in entry.units if unit.source is None]
            yield self._placed(_Linked(0, list(self._links(entry)), (), keys), entry.start, number)

    def _links(self, entry: Entry) -> Iterator[Link]:
        syntax = self._format.inline
        for unit in entry.units:
            old = original_of(unit, self._originals, syntax, 0) or Stretch.empty(0)
            new = stretch_of(unit.value, syntax)
            is_fuzzy = "fuzzy" in unit.flags and new.text
            state: State = "fuzzy" if is_fuzzy else state_of(old.text, new.text, syntax)
            yield Link(old, new, state, 1.0, 0, "message", unit.flags, unit.context)

    def _placed(self, entry: _Linked, start: int, number: int) -> _Linked:
        beside = self._format.pairing == "bilingual"
        placed = [
            Link(
                link.source.shifted(start) if beside else link.source,
                link.target.shifted(start),
                link.state,
                link.confidence,
                number,
                link.kind,
                link.flags,
                link.context,
            )
            for link in entry.own
        ]
        return _Linked(start, entry.own, placed, entry.keys)
