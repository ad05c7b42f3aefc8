"""The fuzzy messages of a catalogue that say what their source was before."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from enface.features.revision.core import wording
from enface.features.revision.core.changes import safe_repair
from enface.features.revision.core.marks import CHANGED
from enface.formats import po
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding

_PREVIOUS = re.compile(r"(?<![^\r\n])[ \t]*#\|([^\r\n]*)(?:\r\n|\r|\n)?")
_FLAGS = re.compile(r"(?<![^\r\n])[ \t]*#,([^\r\n]*)(?:\r\n|\r|\n)?")


class Fuzzy(NamedTuple):
    entry: po.Entry
    old: str
    new: str
    translation: str
    code: str = CHANGED


def fuzzy_messages(text: str) -> Iterator[Fuzzy]:
    for entry in po.entries(text) if "#|" in text else ():
        if not entry.fuzzy or entry.obsolete or "msgid" not in entry.fields:
            continue
        lines = "\n".join(_PREVIOUS.findall(text, entry.start, entry.end))
        previous = next(po.entries(lines), None)
        forms = [field.value(text) for field in entry.translations]
        if previous is None or "msgid" not in previous.fields or not any(forms):
            continue
        versions = [
            (previous.value(lines, keyword) or "", entry.value(text, keyword) or "", forms[form])
            for keyword, form in (("msgid", 0), ("msgid_plural", -1), ("msgctxt", 0))
        ]
        if differing := next((one for one in versions if one[0] != one[1]), None):
            yield Fuzzy(entry, *differing)


def fuzzy_findings(text: str, source_language: str, target_language: str) -> Iterator[Finding]:
    if not (messages := list(fuzzy_messages(text))):
        return
    from enface.languages.localisation import Localiser

    localiser = Localiser(source_language, target_language)
    for entry, old, new, translation, code in messages:
        field, msgid = entry.translations[0], entry.fields["msgid"]
        accepting = _accepting(text, entry)
        fixes = [Action(wording.UP_TO_DATE, accepting)]
        if len(entry.translations) == 1 and (
            repair := safe_repair(old, new, translation, localiser)
        ):
            edits = [Edit(field.span_of(text, span), po.escape(value)) for span, value in repair]
            fixes.insert(0, Action(wording.REPAIR, [*accepting, *edits], preferred=True))
        span = field.span_of(text, Span(0, len(field.value(text))))
        source_span = msgid.span_of(text, Span(0, len(msgid.value(text))))
        yield Finding(code, "warning", span, wording.message(code, old, new), source_span, fixes)


def _accepting(text: str, entry: po.Entry) -> list[Edit]:
    """Takes away the flag and the previous source."""
    edits = [
        Edit(Span(*line.span()), "") for line in _PREVIOUS.finditer(text, entry.start, entry.end)
    ]
    for line in _FLAGS.finditer(text, entry.start, entry.end):
        flags = [flag for flag in line[1].split(",") if flag.strip() not in ("fuzzy", "")]
        edits.append(Edit(Span(*line.span(1 if flags else 0)), ",".join(flags)))
    return sorted(edits)
