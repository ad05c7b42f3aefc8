"""Reads XML as a stream of small trees, in constant memory: the base of TMX, XLIFF and TBX."""

import re
from collections.abc import Collection, Iterator
from html.entities import html5
from itertools import chain
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from enface.errors import EnfaceError

MAX_UNIT_BYTES = 8 << 20
MAX_DEPTH = 100

# XML forbids these, but tools export them from word processors' soft breaks and hyphens.
_CONTROL = re.compile(r"[\x01-\x08\x0b\x0c\x0e-\x1f]")
_CONTROL_REFERENCE = re.compile(
    r"&#(?:x0{0,4}(?:[0-8bcef]|1[0-9a-f])|0{0,4}(?:[0-8]|1[124-9]|2\d|3[01]));", re.I
)
_LONGEST_REFERENCE = 10


class Dialect(NamedTuple):
    name: str
    roots: Collection[str]
    records: Collection[str]  # the elements that are read whole


class Record(NamedTuple):
    """Tags are without their namespace prefix; attributes keep theirs."""

    element: Element
    ancestors: tuple[Element, ...]  # from the root down, with attributes but no content


def read_records(chunks: Iterator[str], name: str, dialect: Dialect) -> Iterator[Record]:
    parser = _Parser(name, dialect)
    head, rest = next(chunks, ""), ""
    if not head:
        return
    # XML allows nothing before its declaration, but a pasted file often has an empty line there.
    for chunk in chain([re.sub(r"\A(\s+)(<\?xml[^>]*>)", r"\2\1", head)], chunks):
        text = rest + chunk
        cut = text.rfind("&", -_LONGEST_REFERENCE)
        text, rest = (text, "") if cut < 0 else (text[:cut], text[cut:])
        yield from parser.feed(_CONTROL.sub(" ", _CONTROL_REFERENCE.sub(" ", text)))
    yield from parser.feed(rest, final=True)


def language_of(element: Element) -> str:
    return (element.get("xml:lang") or element.get("lang", "")).strip()


class _Parser:
    """Expat opens no file or address of its own, and is given no handler that would."""

    def __init__(self, name: str, dialect: Dialect) -> None:
        self._name, self._dialect = name, dialect
        self._records: list[Record] = []
        self._ancestors: list[Element] = []
        self._builder: TreeBuilder | None = None
        self._depth = self._fed = self._record_start = 0
        self._expat = expat.ParserCreate("utf-8")
        self._expat.buffer_text = True
        self._expat.specified_attributes = True  # a DOCTYPE's defaults multiply as entities do
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.EntityDeclHandler = self._entity_declared
        self._expat.SkippedEntityHandler = self._entity_unknown

    def feed(self, text: str, final: bool = False) -> list[Record]:
        data = text.encode()
        try:
            self._expat.Parse(data, final)
        except expat.ExpatError as error:
            cause = "the file ends too early" if final else expat.ErrorString(error.code)
            self._fail(f"not well-formed XML: {cause.removeprefix('not well-formed ').strip('()')}")
        self._fed += len(data)
        # Text between records, such as an embedded original, is dropped and may have any length.
        held = self._record_start if self._builder else self._expat.CurrentByteIndex
        if self._fed - held > MAX_UNIT_BYTES:
            self._fail(f"more than {MAX_UNIT_BYTES >> 20} MB without the end of a unit or a tag")
        records, self._records = self._records, []
        return records

    def _fail(self, cause: str) -> NoReturn:
        raise EnfaceError(f"{self._name}, line {self._expat.CurrentLineNumber}: {cause}") from None

    def _entity_declared(self, entity: str, *_: object) -> None:
        self._fail(f"it declares the entity {entity}, which {self._dialect.name} does not allow")

    def _entity_unknown(self, entity: str, _is_parameter: bool) -> None:
        if f"{entity};" not in html5:
            self._fail(f"unknown entity &{entity};")
        if self._builder:
            self._builder.data(html5[f"{entity};"])

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self._fail(f"elements are nested more than {MAX_DEPTH} deep")
        if not self._builder:
            if self._depth == 1 and tag not in self._dialect.roots:
                self._fail(f"this is not {self._dialect.name}: it starts with <{tag}>")
            if tag not in self._dialect.records:
                self._ancestors.append(Element(tag, attributes))
                return
            self._builder = TreeBuilder()
            self._record_start = self._expat.CurrentByteIndex
            self._expat.CharacterDataHandler = self._builder.data
        self._builder.start(tag, attributes)

    def _end(self, tag: str) -> None:
        self._depth -= 1
        if not self._builder:
            self._ancestors.pop()
            return
        element = self._builder.end(tag.rpartition(":")[2])
        if self._depth == len(self._ancestors):
            self._records.append(Record(element, tuple(self._ancestors)))
            self._builder = self._expat.CharacterDataHandler = None
