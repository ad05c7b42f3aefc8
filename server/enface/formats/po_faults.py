"""What `msgfmt --check` refuses in the form of a catalogue. The checks compare its texts."""

import gettext
import re
from collections.abc import Iterator

from enface.formats import po
from enface.formats.document import line_at
from enface.formats.units import Fault
from enface.priority import yield_to_keys
from enface.spans import Span

_OPEN_STRING = r'"(?:[^"\\\r\n\x04]++|\\(?:[ntrabfv"\\0-7\n]|x[0-9A-Fa-f]|\r\n))*+'
_STRINGS = rf'(?:\s*+{_OPEN_STRING}")++'
_PREVIOUS = (
    rf'#~?\|[ \t]*+(?:msg(?:ctxt|id_plural|id))?(?:[ \t]*+{_OPEN_STRING}")*+[ \t]*+(?![^\r\n])'
)
_COMMENTS = rf"(?:\s++|#(?!~?\|)[^\r\n]*+|{_PREVIOUS}|domain{_STRINGS})*+"
_FORM = re.compile(rf"\s*+(?P<key>msgstr\s*+\[\s*+(?P<index>\d{{1,9}})\s*+\])(?P<text>{_STRINGS})")
# As much of an entry as is in order.
_ENTRY = re.compile(
    rf"(?P<comments>{_COMMENTS})(?:msgctxt(?P<context>{_STRINGS})\s*+)?"
    rf"(?:(?P<keyword>msgid)(?P<id>{_STRINGS})(?:\s*+msgstr(?P<one>{_STRINGS})"
    rf"|\s*+msgid_plural{_STRINGS}(?P<forms>(?:{_FORM.pattern})++)?)?)?\s*+"
)
_NEXT_ENTRY = re.compile(r"#|msgctxt\b|msgid\b|domain\b|\Z")
_RESUMPTION = re.compile(r"[\r\n][ \t]*+(?=[\r\n]|#|msgctxt\b|msgid\b)")
_REST_OF_ENTRY = re.compile(r'(?:\s*+(?:"|msgstr|msgid_plural)[^\r\n]*+)*+')
_BROKEN_STRING = re.compile(rf"(?:#~?\|\s*+)?(?:msg[\w\[\]]++\s*+)?{_OPEN_STRING}(?!\")(.?)")
_STRING = re.compile(rf'({_OPEN_STRING})"')
_OBSOLETE = re.compile(r"#~(?!\|)(?<![^\s]..)")
_FUZZY = re.compile(r"#[,=](?:[^\r\n]*[ ,])?fuzzy\b")
_COUNTS = range(1001)  # those that gettext tries
_SCRAP = 50  # messages; fewer are seldom a whole catalogue, which must have a header


def faults(text: str) -> Iterator[Fault]:
    if text.startswith("\ufeff"):
        yield Fault("malformed", Span(0, 1), "gettext refuses a file with a byte order mark.")
    # gettext reads obsolete messages as it does the others.
    code, position = _OBSOLETE.sub("  ", text), int(text.startswith("\ufeff"))
    seen: dict[tuple[str | None, str], re.Match[str]] = {}
    plurals = []
    while position < len(code) and (entry := _ENTRY.match(code, position)):
        yield_to_keys()
        position = entry.end()
        if entry.end("comments") == len(code):
            break
        if not (entry["one"] or entry["forms"]) or not _NEXT_ENTRY.match(code, position):
            yield _malformed(entry, code)
            resumption = _RESUMPTION.search(code, position)
            if not (entry["id"] or entry["context"]) or not _NEXT_ENTRY.match(code, position):
                rest = resumption and _REST_OF_ENTRY.match(code, resumption.end())
                position = rest.end() if rest else len(code)
        if not entry["id"]:
            continue
        line = _line(text, entry.start("keyword"))
        first = seen.setdefault(
            (entry["context"] and _value(entry["context"]), _value(entry["id"])), entry
        )
        if first is not entry:
            message = "An earlier message has the same msgid and context. gettext allows only one."
            yield Fault("duplicate", line, message)
        body = text[text.rfind("\n", 0, entry.end("comments")) + 1 : entry.end()]
        marks = (
            {one.lstrip()[:2] == "#~" for one in body.split("\n") if '"' in one}
            if "#~" in body
            else ()
        )
        if len(marks) > 1:
            yield Fault("malformed", line, "Only some lines of this message begin with #~.")
        if entry["forms"]:
            forms = list(_FORM.finditer(code, *entry.span("forms")))
            if wrong := next((f for n, f in enumerate(forms) if int(f["index"]) != n), None):
                message = (
                    f"The forms are numbered in order, so this is msgstr[{forms.index(wrong)}]."
                )
                yield Fault("plural-count", Span(*wrong.span("key")), message)
            elif not marks and _value(forms[0]["text"]) and not _FUZZY.search(entry["comments"]):
                plurals.append((Span(*forms[-1].span("key")), len(forms)))
    header = seen.get((None, ""))
    if not header and len(seen) >= _SCRAP:
        yield Fault("header", _line(text, 0), 'The header, a message with msgid "", is missing.')
    if header and header["one"]:
        yield from _plural_faults(header, plurals)


def _malformed(entry: re.Match[str], code: str) -> Fault:
    at = entry.end()
    if broken := _BROKEN_STRING.match(code, at):
        if broken[1] == "\\":
            return Fault(
                "malformed",
                _line(code, at),
                "gettext knows no such escape. Write \\\\ for a backslash.",
            )
        if broken[1] in ("", "\r"):
            return Fault("malformed", _line(code, at), "This string has no closing quotation mark.")
    if _NEXT_ENTRY.match(code, at) and (entry["id"] or entry["context"]):
        start = entry.start("keyword") if entry["id"] else entry.end("comments")
        message = "This message needs msgid and msgstr, or msgid, msgid_plural and msgstr[0]."
        return Fault("malformed", _line(code, start), message)
    if code[:at].rstrip(" \t").endswith('"'):
        message = 'This stands outside the string. Write \\" for a quotation mark inside it.'
        return Fault("malformed", _line(code, at), message)
    return Fault("malformed", _line(code, at), "gettext does not expect this line here.")


def _plural_faults(header: re.Match[str], plurals: list[tuple[Span, int]]) -> Iterator[Fault]:
    """`plurals` has the last form of each translated message that has several, and their count."""
    value, named = _value(header["one"]), header["one"].find("Plural-Forms")
    line = _line(
        header.string, header.start("one") + named if named >= 0 else header.start("keyword")
    )
    declared, formula = (
        re.search(r"nplurals=\s*(\d{0,9})", value),
        re.search(r"plural=([^;\n]*)", value),
    )
    if not declared or not formula:
        if plurals:
            message = (
                "There are plural forms, so the header needs nplurals and plural in Plural-Forms."
            )
            yield Fault("plural-header", line, message)
    elif not declared[1]:
        yield Fault("plural-header", line, "nplurals must be a number.")
    else:
        count = int(declared[1])
        if not _chooses_among(formula[1], count):
            message = (
                f"The plural formula must give a number from 0 to {count - 1} for every count."
            )
            yield Fault("plural-header", line, message)
        for span, forms in plurals:
            if forms != count:
                message = f"The header asks for {count} plural forms, and this message has {forms}."
                yield Fault("plural-count", span, message)


def _chooses_among(formula: str, count: int) -> bool:
    try:
        return all(0 <= form < count for form in map(gettext.c2py(formula.strip()), _COUNTS))
    except (ValueError, ArithmeticError, SyntaxError):
        return False


def _value(strings: str) -> str:
    return "".join(po.unescape(string[1:]) for string in _STRING.findall(strings))


def _line(text: str, start: int) -> Span:
    return Span(start, line_at(text, start)[0])
