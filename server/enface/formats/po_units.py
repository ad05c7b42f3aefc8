"""PO catalogues as a row of the table of formats."""

import re
from collections.abc import Callable, Iterator, Sequence

from enface.formats import po
from enface.formats.format import Mend, Merged, Template, UnitFormat
from enface.formats.po_faults import faults
from enface.formats.syntaxes import MESSAGES
from enface.formats.units import Entry, Header, Outdated, Unit, Value
from enface.spans import Span
from enface.text.edits import Edit
from enface.text.pairs import Pair

_PREVIOUS = re.compile(r"(?<![^\r\n])[ \t]*#\|([^\r\n]*)(?:\r\n|\r|\n)?")
_FLAGS = re.compile(r"(?<![^\r\n])[ \t]*#[,=]([^\r\n]*)(?:\r\n|\r|\n)?")


def _entries(text: str, start: int) -> Iterator[Entry]:
    return (_with_units(entry, text) for entry in po.entries(text, start))


def _with_units(entry: po.Entry, text: str) -> Entry:
    start, fields = entry.start, entry.fields
    if entry.obsolete or "msgid" not in fields or entry.is_header(text):
        return Entry(start, entry.end, ())
    raw = text[start : entry.end]

    def value(field: po.Field) -> Value:
        strings = [Span(first - start, end - start) for first, end in field.strings]
        return Value(raw, field.start - start, strings, po.ESCAPES)

    one, forms = value(fields["msgid"]), entry.translations
    context, flags = entry.value(text, "msgctxt") or "", frozenset(entry.flags)
    key = f"{context}\x04{one.text}"
    if "msgid_plural" not in fields:
        units = [Unit(key, value(form), "", one, context, flags) for form in forms]
        return Entry(start, entry.end, units)
    many, flags = value(fields["msgid_plural"]), flags | {"plural"}
    singular = ("", f"[{po.singular_form(_header(text).plural_forms, len(forms))}]")
    units = [
        Unit(key, value(form), variant, one if variant in singular else many, context, flags)
        for form in forms
        for variant in [form.keyword.removeprefix("msgstr")]
    ]
    return Entry(start, entry.end, units)


def _header(text: str) -> Header:
    fields = po.header(text)
    return Header(*(fields.get(k, "") for k in ("x-source-language", "language", "plural-forms")))


def _outdated(text: str) -> Iterator[Outdated]:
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
        differing = next((one for one in versions if one[0] != one[1]), None)
        if differing and (read := _with_units(entry, text)).units:
            yield Outdated(read, *differing)


def _confirm(text: str, entry: Entry) -> list[Edit]:
    """Takes away the flag and the previous source."""
    start, end, _ = entry
    edits = [Edit(Span(*line.span()), "") for line in _PREVIOUS.finditer(text, start, end)]
    for line in _FLAGS.finditer(text, start, end):
        flags = [flag for flag in line[1].split(",") if flag.strip() not in ("fuzzy", "")]
        edits.append(Edit(Span(*line.span(1 if flags else 0)), ",".join(flags)))
    return sorted(edits)


def _merge(
    old: str,
    template: str,
    language: str,
    names: tuple[str, str],
    mender: Callable[[Sequence[Pair]], Mend],
) -> Merged:
    from enface.formats.po_merge import merge_catalogue  # slow to import

    return merge_catalogue(old, template, language, names, mender)


PO = UnitFormat(
    name="po",
    language_id="po",
    suffixes=(".po",),
    found=(".po",),
    inline=MESSAGES,
    pairing="bilingual",
    entries=_entries,
    escapes=po.ESCAPES,
    resume=po.previous_translation,
    header=_header,
    faults=faults,
    outdated=_outdated,
    confirm=_confirm,
    template=Template(".pot", _merge),
)
