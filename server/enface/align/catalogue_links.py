"""The messages of a catalogue as links. After an edit, only the entries it touches are read."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from enface.align.focus import Link, State, Stretch
from enface.align.links import state_of
from enface.formats import po
from enface.formats.document import shared_ends
from enface.spans import Span


class _Entry(NamedTuple):
    start: int
    own: Sequence[Link]  # as if the entry stood alone
    placed: Sequence[Link]


class CatalogueLinks:
    def __init__(self) -> None:
        self._text = ""
        self._entries: list[_Entry] = []

    def of(self, text: str) -> Iterator[Link]:
        entries = []
        for entry in self._read(text):
            entries.append(entry)
            yield from entry.placed
        self._text, self._entries = text, entries

    def _read(self, text: str) -> Iterator[_Entry]:
        same_forms = po.header(text).get("plural-forms") == po.header(self._text).get(
            "plural-forms"
        )
        old = self._entries if same_forms else []
        starts = [entry.start for entry in old]
        head, tail = shared_ends(self._text, text)
        shift = len(text) - len(self._text)
        # The edited line may now continue the entry before it.
        first = max(bisect_left(starts, head) - 2, 0)
        yield from old[:first]
        for number, entry in enumerate(po.entries(text, starts[first] if first else 0), first):
            at = bisect_left(starts, entry.start - shift)
            if entry.start >= len(text) - tail and starts[at : at + 1] == [entry.start - shift]:
                for moved, kept in enumerate(old[at:], number):
                    still = not shift and at == number
                    yield kept if still else _placed(kept.own, kept.start + shift, moved)
                return
            yield _placed(_links(entry, text), entry.start, number)


def original_of(entry: po.Entry, field: po.Field, text: str) -> po.Field:
    """The msgid or msgid_plural that a field translates, or is."""
    plural = entry.fields.get("msgid_plural")
    if plural is None or field is plural:
        return plural or entry.fields["msgid"]
    if not field.keyword.startswith("msgstr["):
        return entry.fields["msgid"]
    singular = po.singular_form(po.header(text).get("plural-forms", ""), len(entry.translations))
    return entry.fields["msgid"] if field.keyword == f"msgstr[{singular}]" else plural


def _links(entry: po.Entry, text: str) -> list[Link]:
    if entry.obsolete or "msgid" not in entry.fields or entry.is_header(text):
        return []
    flags = frozenset(entry.flags | ({"plural"} if "msgid_plural" in entry.fields else set()))
    context, raw = entry.value(text, "msgctxt") or "", text[entry.start : entry.end]
    links = []
    for field in entry.translations:
        old = _stretch(original_of(entry, field, text), raw, entry.start)
        new = _stretch(field, raw, entry.start)
        state: State = "fuzzy" if entry.fuzzy and new.text else state_of(old.text, new.text)
        links.append(Link(old, new, state, 1.0, 0, "message", flags, context))
    return links


def _stretch(field: po.Field, raw: str, start: int) -> Stretch:
    strings = [Span(a - start, b - start) for a, b in field.strings]
    field = po.Field(field.keyword, field.start - start, strings)
    value, place = field.value(raw), partial(field.span_of, raw)
    whole = strings[0] if value and len(strings) == 1 else place(Span(0, len(value)))
    return Stretch(value, whole, place, po.escape)


def _placed(own: Sequence[Link], start: int, number: int) -> _Entry:
    placed = [
        Link(
            _moved(link.source, start),
            _moved(link.target, start),
            link.state,
            link.confidence,
            number,
            link.kind,
            link.flags,
            link.context,
        )
        for link in own
    ]
    return _Entry(start, own, placed)


def _moved(stretch: Stretch, by: int) -> Stretch:
    """Quicker than `Stretch.shifted`, since every entry after an edit moves."""
    text, (start, end), _, encode = stretch
    return Stretch(text, Span(start + by, end + by), partial(_place, stretch, by), encode)


def _place(stretch: Stretch, by: int, part: Span) -> Span:
    start, end = stretch.place(part)
    return Span(start + by, end + by)
