"""The elements of XML that may be cut or ill-formed, as loggers really leave it.

A conforming parser stops at the first fault, and the events after it would be lost. No entity but
the five of XML itself is ever expanded.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat
from xml.sax.saxutils import escape

_MARKUP = re.compile(
    r"<!--.*?(?:-->|\Z)"
    r"|<(?P<closing>/?)(?P<name>[A-Za-z_][\w.:-]*+)"
    r"""(?P<attributes>(?:\s++[\w.:-]++\s*+=\s*+(?:"[^"]*+"|'[^']*+'))*+)\s*+(?P<end>/?>)?""",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([\w.:-]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')""")
_CHARACTER_DATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_REFERENCE = re.compile(r"&(?:#(\d{1,7})|#x([0-9A-Fa-f]{1,6})|(amp|lt|gt|quot|apos));")
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


class Element(NamedTuple):
    name: str
    line: int
    attributes: dict[str, str]
    text: str  # up to the next tag
    intact: bool  # whether its tag could be read to the end


def elements(xml: str) -> Iterator[Element]:
    """In the order of their opening tags."""
    xml = _CHARACTER_DATA.sub(lambda data: escape(data[1]), re.sub("\r\n?", "\n", xml))
    line, counted = 1, 0
    for tag in _MARKUP.finditer(xml):
        if not tag["name"] or tag["closing"]:
            continue
        line += xml.count("\n", counted, tag.start())
        counted = tag.start()
        found = _ATTRIBUTE.findall(tag["attributes"])
        attributes = {name: _unescaped(double or single) for name, double, single in found}
        stop = xml.find("<", tag.end()) if tag["end"] == ">" else tag.end()
        text = _unescaped(xml[tag.end() : stop if stop >= 0 else None])
        yield Element(tag["name"], line, attributes, text, tag["end"] is not None)


def first_fault(xml: str) -> tuple[int, str] | None:
    """The line and the cause of what a conforming parser would stop at."""
    parser = expat.ParserCreate("utf-8")

    def refuse(*_: object) -> None:
        raise ValueError("it declares entities, which are not expanded")

    parser.EntityDeclHandler = refuse
    try:
        parser.Parse(xml.encode(errors="replace"), True)
    except expat.ExpatError as error:
        return error.lineno, expat.ErrorString(error.code)
    except ValueError as error:
        return parser.CurrentLineNumber, str(error)
    return None


def _unescaped(text: str) -> str:
    return _REFERENCE.sub(_referred, text) if "&" in text else text


def _referred(reference: re.Match[str]) -> str:
    decimal, hexadecimal, name = reference.groups()
    if name:
        return _NAMED[name]
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else "\ufffd"
