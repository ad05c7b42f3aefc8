"""Reads gettext catalogues, with exact spans, in whatever state an editor has them."""

import gettext
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from enface.formats.escapes import Escapes
from enface.priority import yield_to_keys
from enface.spans import Span

# How far to look for the start of an entry; far beyond the longest real message.
_MAX_ENTRY_LINES = 5_000

_LINE = re.compile(
    r"[ \t\ufeff]*(?P<obsolete>#~(?!\|)[ \t]*)?"
    r"(?:(?P<comment>#)|(?P<keyword>msgctxt|msgid_plural|msgid|msgstr(?:\[\d{1,3}\])?)(?!\w))?"
    # A string that is still being typed ends with its line.
    r'[ \t]*(?:"(?P<string>(?:[^"\\\r\n]++|\\[^\r\n]?)*+))?(?P<rest>[^\r\n]*)(?:\r?\n|\r)?'
)
_FURTHER_STRING = re.compile(r'"[ \t]*"((?:[^"\\\r\n]++|\\[^\r\n])*+)(?=")')
_ESCAPE = re.compile(r"(?:\\[0-3]?[0-7]{1,2}|\\x[0-9A-Fa-f]{1,2})+|\\.?")
_MEANINGS = dict(zip('ntrabfv"\\', '\n\t\r\a\b\f\v"\\', strict=True))
_ESCAPES = str.maketrans({meaning: f"\\{letter}" for letter, meaning in _MEANINGS.items()})


def escape(text: str) -> str:
    return text.translate(_ESCAPES)


def unescape(raw: str) -> str:
    return _ESCAPE.sub(lambda match: _meaning(match[0]), raw) if "\\" in raw else raw


def _meaning(sequence: str) -> str:
    if not re.match(r"\\(?:[0-7]|x.)", sequence):
        return _MEANINGS.get(sequence[1:], sequence)
    numbers = sequence.split("\\")[1:]
    data = bytes(int(n[1:], 16) if n[0] == "x" else int(n, 8) for n in numbers)
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


ESCAPES = Escapes(_ESCAPE, _meaning, escape)


class Field(NamedTuple):
    """A keyword and its strings."""

    keyword: str
    start: int  # of the keyword's line
    strings: list[Span]  # between the quotes

    def value(self, text: str) -> str:
        return "".join(unescape(text[start:end]) for start, end in self.strings)


@dataclass
class Entry:
    start: int
    end: int  # after its last line
    flags: set[str] = field(default_factory=set)
    obsolete: bool = False
    fields: dict[str, Field] = field(default_factory=dict)  # by keyword

    @property
    def fuzzy(self) -> bool:
        return "fuzzy" in self.flags

    @property
    def translations(self) -> list[Field]:
        return [found for keyword, found in self.fields.items() if keyword.startswith("msgstr")]

    def value(self, text: str, keyword: str) -> str | None:
        found = self.fields.get(keyword)
        return found.value(text) if found else None

    def is_header(self, text: str) -> bool:
        return (
            not self.obsolete and "msgctxt" not in self.fields and self.value(text, "msgid") == ""
        )


def entries(text: str, start: int = 0) -> Iterator[Entry]:
    """From a line at which an entry starts. Lines that make no sense are passed over."""
    entry: Entry | None = None
    current: Field | None = None
    for line in _LINE.finditer(text, start):
        yield_to_keys()
        obsolete, comment, keyword, string, rest = line.groups()
        if comment or keyword:
            if entry is not None and _opens_entry(entry, keyword):
                yield entry
                entry = None
            entry = entry or Entry(line.start(), line.end())
            current = None
            if keyword:
                current = entry.fields[keyword] = Field(keyword, line.start(), [])
                entry.obsolete = bool(obsolete)
            elif rest.startswith((",", "=")):
                entry.flags.update(rest[1:].replace(",", " ").split())
        elif string is None or current is None:
            continue
        if current is not None and string is not None:
            current.strings.append(Span(*line.span("string")))
            while len(rest) > 2 and (more := _FURTHER_STRING.match(text, current.strings[-1].end)):
                current.strings.append(Span(*more.span(1)))
        if entry is not None:
            entry.end = line.end()
    if entry is not None and entry.fields:
        yield entry


def _opens_entry(entry: Entry, keyword: str | None) -> bool:
    if keyword is None:
        return any(known.startswith("msgstr") for known in entry.fields)
    if keyword == "msgid":
        return any(known != "msgctxt" for known in entry.fields)
    return keyword == "msgctxt" and bool(entry.fields)


def previous_translation(text: str, offset: int) -> int:
    """The last `msgstr` line before the entry at the offset; parsing falls into step there."""
    start = text.rfind("\n", 0, offset) + 1
    passed_msgid = False
    for _ in range(_MAX_ENTRY_LINES):
        line = _LINE.match(text, start)
        keyword = (line and line["keyword"]) or ""
        if start == 0 or (passed_msgid and keyword.startswith("msgstr")):
            break
        passed_msgid |= keyword == "msgid"
        start = text.rfind("\n", 0, start - 1) + 1
    return start


def header(text: str) -> dict[str, str]:
    """The fields of the header entry, by their names in small letters."""
    entry = next(entries(text), None)
    if entry is None or not entry.is_header(text):
        return {}
    lines = (line.partition(":") for line in (entry.value(text, "msgstr") or "").split("\n"))
    return {name.strip().lower(): value.strip() for name, colon, value in lines if colon}


@lru_cache(maxsize=16)
def singular_form(plural_forms: str, forms: int) -> int | None:
    """The form for one thing: not 0 in Arabic, and none where one form serves every number."""
    declared = re.search(r"nplurals\s*=\s*(\d{1,3})\s*;\s*plural\s*=([^;]+)", plural_forms)
    if (int(declared[1]) if declared else forms) == 1:
        return None
    try:
        return int(gettext.c2py(declared[2].strip())(1)) if declared else 0
    except (ValueError, ArithmeticError, SyntaxError):
        return 0
