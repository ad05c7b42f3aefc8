"""A format that exists only here: one file, one row and its samples must be enough for one."""

import html
import re

from enface.formats.escapes import Escapes
from enface.formats.format import UnitFormat
from enface.formats.units import Entry, Unit, Value
from enface.spans import Span
from enface.text.inline import COMMON

_LINE = re.compile(r"(?m)^(?:(\w+) = ?([^\r\n]*)|[^\r\n]+)(?:\r?\n)?")
_ENTITIES = Escapes(
    re.compile(r"&(?:amp|#10|#13);"),
    html.unescape,
    lambda text: text.replace("&", "&amp;").replace("\n", "&#10;").replace("\r", "&#13;"),
)


def _entries(text, start):
    for line in _LINE.finditer(text, start):
        units = []
        if line[1]:
            string = Span(line.start(2) - line.start(), line.end(2) - line.start())
            units = [Unit(line[1], Value(line[0], 0, [string], _ENTITIES), context=line[1])]
        yield Entry(*line.span(), units)


SETTINGS = UnitFormat(
    name="settings",
    language_id="settings",
    suffixes=(".set",),
    inline=COMMON.extended("settings", "@@", ("placeholder", r"@@\w{1,40}@@")),
    pairing="keyed",
    entries=_entries,
    escapes=_ENTITIES,
)
