"""Reads TMX 1.1 to 1.4 as a stream, in constant memory."""

import re
from collections.abc import Iterator
from html.entities import html5
from typing import NoReturn
from xml.parsers import expat

from enface.errors import EnfaceError
from enface.text.languages import closeness, normalize_tag
from enface.text.spans import Pair
from enface.text.tokens import is_unspaced

MAX_UNIT_BYTES = 8 << 20
MAX_DEPTH = 100

_PAIRED_CODES = frozenset({"bpt", "ept", "it"})
_LONE_CODES = frozenset({"ph", "ut"})
# Noncharacters that XML forbids, so no segment holds them: they mark where a code stood.
_PAIRED, _LONE = "\ufffe", "\uffff"
_CODES = re.compile(f"[ {_PAIRED}{_LONE}]+")
# XML forbids these too, but tools export them from word processors' soft breaks and hyphens.
_CONTROL = re.compile(r"[\x01-\x08\x0b\x0c\x0e-\x1f]")
_CONTROL_REFERENCE = re.compile(
    r"&#(?:x0{0,4}(?:[0-8bcef]|1[0-9a-f])|0{0,4}(?:[0-8]|1[124-9]|2\d|3[01]));", re.I
)
_LONGEST_REFERENCE = 10
_MOST_LANGUAGES = 50


def read_tmx(chunks: Iterator[str], name: str, languages: tuple[str, str]) -> Iterator[Pair | None]:
    """The pairs in these languages, whichever of them the file calls its source."""
    parser = _Parser(name, languages)
    rest = ""
    for chunk in chunks:
        text = rest + chunk
        cut = text.rfind("&", -_LONGEST_REFERENCE)
        text, rest = (text, "") if cut < 0 else (text[:cut], text[cut:])
        yield from parser.feed(_CONTROL.sub(" ", _CONTROL_REFERENCE.sub(" ", text)))
    yield from parser.feed(rest, final=True)
    if parser.found and not parser.matched:
        found = ", ".join(sorted({normalize_tag(tag) or tag or "(none)" for tag in parser.found}))
        raise EnfaceError(
            f"{name}: no unit has both {languages[0]} and {languages[1]}, the project's "
            f"languages. The file's languages are {found}."
        )


class _Parser:
    """Expat opens no file or address of its own, and is given no handler that would."""

    def __init__(self, name: str, languages: tuple[str, str]) -> None:
        self.found: dict[str, tuple[int, int]] = {}  # each spelling, and how close to each side
        self.matched = False
        self._name, self._languages = name, languages
        self._units: list[Pair | None] = []
        self._variants: list[tuple[str, str]] = []
        self._language = ""
        self._segment: list[str] | None = None
        self._depth = 0
        self._code_depth = 0  # that of the outermost open code, or 0
        self._fed = self._unit_start = 0
        self._expat = expat.ParserCreate("utf-8")
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text
        self._expat.EntityDeclHandler = self._entity_declared
        self._expat.SkippedEntityHandler = self._entity_unknown

    def feed(self, text: str, final: bool = False) -> list[Pair | None]:
        data = text.encode()
        try:
            self._expat.Parse(data, final)
        except expat.ExpatError as error:
            cause = "the file ends too early" if final else expat.ErrorString(error.code)
            self._fail(f"not well-formed XML: {cause.removeprefix('not well-formed ').strip('()')}")
        self._fed += len(data)
        if self._units:
            self._unit_start = self._fed
        elif self._fed - self._unit_start > MAX_UNIT_BYTES:
            self._fail(f"more than {MAX_UNIT_BYTES >> 20} MB without the end of a <tu>")
        units, self._units = self._units, []
        return units

    def _fail(self, cause: str) -> NoReturn:
        raise EnfaceError(f"{self._name}, line {self._expat.CurrentLineNumber}: {cause}") from None

    def _entity_declared(self, entity: str, *_: object) -> None:
        self._fail(f"it declares the entity {entity}, which TMX does not allow")

    def _entity_unknown(self, entity: str, _is_parameter: bool) -> None:
        if f"{entity};" not in html5:
            self._fail(f"unknown entity &{entity};")
        self._text(html5[f"{entity};"])

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self._fail(f"elements are nested more than {MAX_DEPTH} deep")
        if self._segment is not None:
            if not self._code_depth and (tag in _PAIRED_CODES or tag in _LONE_CODES):
                self._code_depth = self._depth
                self._segment.append(_LONE if tag in _LONE_CODES else _PAIRED)
        elif self._depth == 1 and tag != "tmx":
            self._fail(f"this is not TMX: it starts with <{tag}>")
        elif tag == "tuv":
            self._language = (attributes.get("xml:lang") or attributes.get("lang", "")).strip()
        elif tag == "seg":
            self._segment = []

    def _text(self, text: str) -> None:
        if self._segment is not None and not self._code_depth:
            self._segment.append(text)

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if self._code_depth == self._depth:
            self._code_depth = 0
        elif tag == "seg" and self._segment is not None:
            self._variants.append((self._language, _without_codes("".join(self._segment))))
            self._segment = None
        elif tag == "tuv" and not (self._variants and self._variants[-1][0] == self._language):
            self._variants.append((self._language, ""))
        elif tag == "tu":
            self._end_unit()
        self._depth -= 1

    def _end_unit(self) -> None:
        variants = [(self._closeness(spelling), text) for spelling, text in self._variants]
        self._variants = []
        sides = []
        for side in (0, 1):
            best = max([1, *(scores[side] for scores, _ in variants)])
            sides.append([text for scores, text in variants if scores[side] == best])
        if all(sides):
            self.matched = True
            self._units.extend(Pair(sides[0][0], target) for target in sides[1])
        else:
            self._units.append(None)

    def _closeness(self, spelling: str) -> tuple[int, int]:
        scores = self.found.get(spelling)
        if scores is None:
            tag = normalize_tag(spelling) or ""
            source, target = (closeness(tag, wanted) for wanted in self._languages)
            # From en-US to en-GB, a variant serves only the side that it is closer to.
            scores = (source * (source > target), target * (target > source))
            if len(self.found) < _MOST_LANGUAGES:
                self.found[spelling] = scores
        return scores


def _without_codes(segment: str) -> str:
    def gap(match: re.Match[str]) -> str:
        run = match[0]
        if not run.strip(" "):
            return run
        before, after = (
            segment[match.start() - 1 : match.start()],
            segment[match.end() : match.end() + 1],
        )
        # A lone code between two words is mostly a line break or a tab.
        parts_words = _LONE in run and (before.isalnum() or before in ".,:;!?") and after.isalnum()
        return " " if " " in run or (parts_words and not is_unspaced(after)) else ""

    return _CODES.sub(gap, segment) if _PAIRED in segment or _LONE in segment else segment
