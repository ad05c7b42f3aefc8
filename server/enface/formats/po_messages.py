"""A catalogue as messages that keep their lines, so that it can be rewritten in part."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.formats import po
from enface.formats.document import LINE_BREAK

_GETTEXT_WIDTH = 79
_NO_WRAP = 1 << 30
_STRINGS = r'(?:"(?:[^"\\]++|\\.)*+"[ \t]*)++'
_KEYWORD = r"(?:msgctxt|msgid_plural|msgid|msgstr(?:\[\d{1,3}\])?)"
_CODE_LINE = re.compile(rf"[ \t]*(?:#~[ \t]*)?(?:({_KEYWORD})[ \t]*)?({_STRINGS})?")
_STRING = re.compile(r'"((?:[^"\\]++|\\.)*+)"')
_OBSOLETE = re.compile(r"^[ \t]*#~ ?")
_COMMENT_KINDS = {
    "#.": "extracted",
    "#:": "references",
    "#,": "flags",
    "#=": "flags",
    "#|": "previous",
}
_FIELD_ORDER = re.compile(r"(?:msgctxt )?msgid (?:msgstr|msgid_plural(?: msgstr\[\d+\])+)")
# A line may break on either side of these, but not before a closing mark or after an opening one.
_WIDE = "\u3000-\u9fff\uac00-\ud7a3"
_WORDS = re.compile(rf"[(\[]*+[{_WIDE}][、。，）,.:;!?)\]]*+ *|[^ {_WIDE}]*+ +|[^ {_WIDE}]++")

Key = tuple[str | None, str]


class Field(NamedTuple):
    value: str
    lines: list[str]  # without the marks of an obsolete message


@dataclass
class Message:
    number: int  # of its first line
    gap: list[str]  # the blank lines above it, with their line ends
    raw: list[str]  # with their line ends
    comments: dict[str, list[str]]  # by kind: "notes" of the translator, or one of _COMMENT_KINDS
    fields: dict[str, Field]  # by keyword
    obsolete: bool = False

    @cached_property
    def key(self) -> Key:
        return self.value("msgctxt"), self.source

    @property
    def source(self) -> str:
        return self.fields["msgid"].value

    @cached_property
    def flags(self) -> list[str]:
        listed = ",".join(line.strip()[2:] for line in self.comments.get("flags", ()))
        return list(dict.fromkeys(filter(None, map(str.strip, listed.split(",")))))

    @cached_property
    def translations(self) -> list[Field]:
        return [field for keyword, field in self.fields.items() if keyword.startswith("msgstr")]

    @property
    def is_translated(self) -> bool:
        return any(field.value for field in self.translations)

    def value(self, keyword: str) -> str | None:
        return self.fields[keyword].value if keyword in self.fields else None


class Style(NamedTuple):
    newline: str
    width: int

    def field(self, keyword: str, value: str, mark: str = "") -> list[str]:
        """The lines of a keyword and its value, each after `mark`, much as gettext breaks them."""
        parts = [po.escape(part) for part in re.findall(r"[^\n]*\n|[^\n]+", value)]
        whole = f'{mark}{keyword} "{"".join(parts)}"'
        if len(parts) < 2 and _columns(whole) <= self.width:
            return [whole]
        room = self.width - len(mark) - 2
        pieces = (piece for part in parts for piece in _wrapped(part, room))
        return [f'{mark}{keyword} ""', *(f'{mark}"{piece}"' for piece in pieces)]


class Catalogue(NamedTuple):
    messages: list[Message]
    tail: list[str]  # blank lines and comments after the last message
    style: Style


def read_catalogue(text: str, name: str) -> Catalogue:
    """Unlike `po.entries` it passes over nothing: a line that gettext would refuse is an error."""
    lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text.removeprefix("\ufeff"))
    messages: list[Message] = []
    current, keyword = Message(1, [], [], {}, {}), ""
    strings: dict[str, list[str]] = {}  # of the current message, by keyword
    for number, line in enumerate(lines, 1):
        bare = line.rstrip("\r\n")
        if not bare.strip():
            (current.raw if current.raw else current.gap).append(line)
            continue
        code = _CODE_LINE.fullmatch(bare)
        if code is None and (not bare.lstrip().startswith("#") or bare.startswith("#~ msg")):
            raise EnfaceError(f"{name}, line {number}: this is no line of a PO file: {bare[:60]}")
        if keyword.startswith("msgstr") and (code is None or code[1] in ("msgctxt", "msgid")):
            gap = _close(current, strings, name)
            messages.append(current)
            current, keyword = Message(number, gap, [], {}, {}), ""
        current.raw.append(line)
        if code is None:
            bare = "#" + bare.lstrip()[2:] if bare.lstrip().startswith("#~|") else bare
            kind = _COMMENT_KINDS.get(bare.lstrip()[:2], "notes")
            current.comments.setdefault(kind, []).append(bare)
        elif code[1] or code[2]:
            if code[1] in current.fields or not (keyword := code[1] or keyword):
                raise EnfaceError(f"{name}, line {number}: this line is out of place: {bare[:60]}")
            current.obsolete = bare.lstrip().startswith("#")
            if code[1]:
                current.fields[keyword], strings[keyword] = Field("", []), []
            written = _OBSOLETE.sub("", bare) if current.obsolete else bare
            current.fields[keyword].lines.append(written)
            strings[keyword] += map(po.unescape, _STRING.findall(code[2] or ""))
    tail = current.gap + current.raw
    if current.fields:
        tail = _close(current, strings, name)
        messages.append(current)
    newline = LINE_BREAK.search(text)
    return Catalogue(messages, tail, Style(newline[0] if newline else "\n", _width(messages)))


def _close(message: Message, strings: dict[str, list[str]], name: str) -> list[str]:
    """Gives a message its values, and takes off the blank lines under it."""
    if not _FIELD_ORDER.fullmatch(keywords := " ".join(message.fields)):
        raise EnfaceError(
            f"{name}, line {message.number}: this message has {keywords}, "
            "but needs msgid and msgstr, or msgid, msgid_plural and msgstr[0]"
        )
    message.fields = {k: Field("".join(strings[k]), f.lines) for k, f in message.fields.items()}
    end = len(message.raw)
    while not message.raw[end - 1].strip():
        end -= 1
    blank, message.raw = message.raw[end:], message.raw[:end]
    return blank


def _width(messages: Sequence[Message]) -> int:
    """The width at which the file was wrapped, if it was."""
    fields = [f for m in messages if m.source and not m.obsolete for f in m.fields.values()]
    broken = [
        _columns(line)
        for field in fields
        for line in field.lines[:-1]
        if not line.endswith(('\\n"', ' ""')) and " " in line[:-2]
    ]
    long = sum(
        len(line) > _GETTEXT_WIDTH and " " in line[10:-3] for f in fields for line in f.lines
    )
    if not broken:
        return _NO_WRAP if long else _GETTEXT_WIDTH
    widest = sorted(broken)[len(broken) * 49 // 50]
    if long > 4 * len(broken) and widest <= _GETTEXT_WIDTH:
        return _NO_WRAP
    # A few lines fall short of the width by chance.
    return _GETTEXT_WIDTH if widest <= _GETTEXT_WIDTH and len(broken) < 20 else widest


def _wrapped(escaped: str, room: int) -> Iterator[str]:
    line, used = "", 0
    for word in _WORDS.findall(escaped):
        if line and used + _columns(word) > room and word != "\\n":
            yield line
            line, used = "", 0
        line, used = line + word, used + _columns(word)
    yield line


def _columns(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(unicodedata.category(c) in ("Mn", "Me", "Cf") for c in text)
