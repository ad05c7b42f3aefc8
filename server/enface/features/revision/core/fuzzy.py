"""The findings of a catalogue whose messages say what their source was before."""

from collections.abc import Iterator
from typing import NamedTuple

from enface.features.revision.core import wording
from enface.features.revision.core.changes import safe_repair
from enface.features.revision.core.marks import CHANGED
from enface.formats.format import UnitFormat
from enface.formats.units import Entry, Value
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding


class Fuzzy(NamedTuple):
    entry: Entry
    old: str
    new: str
    translation: str
    code: str = CHANGED


def fuzzy_messages(format: UnitFormat, text: str) -> list[Fuzzy]:
    return [Fuzzy(*outdated) for outdated in format.outdated(text)]


def fuzzy_findings(format: UnitFormat, text: str, languages: tuple[str, str]) -> Iterator[Finding]:
    if not (messages := fuzzy_messages(format, text)):
        return
    from enface.languages.localisation import Localiser

    localiser = Localiser(*languages)
    for entry, old, new, translation, code in messages:
        value, accepting = entry.units[0].value, format.confirm(text, entry)
        fixes = [Action(wording.UP_TO_DATE, accepting)]
        if len(entry.units) == 1 and (repair := safe_repair(old, new, translation, localiser)):
            encode = value.escapes.encode
            edits = [Edit(value.place(span, entry.start), encode(new)) for span, new in repair]
            fixes.insert(0, Action(wording.REPAIR, [*accepting, *edits], preferred=True))
        source = entry.units[0].source
        span, source_span = _whole(value, entry), _whole(source, entry) if source else None
        yield Finding(code, "warning", span, wording.message(code, old, new), source_span, fixes)


def _whole(value: Value, entry: Entry) -> Span:
    return value.place(Span(0, len(value.text)), entry.start)
