"""What every check is given: a translation beside its source, and what is known around them."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

import regex

from enface.align.focus import Link, Stretch
from enface.features.checks.core.rules import CODES
from enface.formats.document import Document, Placed, Reader
from enface.formats.format import Format
from enface.formats.table import TEXT
from enface.languages.words import weighted_length
from enface.learn.statistics import Statistics
from enface.memory.glossary import Glossary
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding, Severity
from enface.text.inline import Syntax, blanked_out
from enface.text.kept import Kept

BLANK = "\ufffc"  # stands for each character of markup in prose
DOUBTFUL = 0.9  # the confidence below which a link may hold a part of its neighbour
UNSURE = 0.8  # the confidence below which a difference more often shows a wrong pairing
REACH = 4  # links over which a part of a sentence may move
REMEMBERED = 1 << 16  # texts; both sides of a catalogue of 20,000 entries, with room to spare

_LONGEST_QUOTATION = 60
# Placeholders and tags that are too like ordinary text for a syntax to have them.
_ALSO_MARKUP = regex.compile(r"%\d\d?\$[-.*\d$]*|%L?\d\d?|</?\d\d?/?>|:::\w*|\[![A-Z]+\]")
_CLOSING_TAG = regex.compile(r"</([\w:.-]{1,61})>")

Blocks = Sequence[Placed]
Read = TypeVar("Read")


class Precedent(NamedTuple):
    """How the memory translates a sentence, outside the document that is being checked."""

    target: str
    origin: str
    weight: float  # how often, and a half more if it came before the document's own wording
    lone: bool = False  # it comes from one other document alone, which is no authority


@dataclass(frozen=True)
class Bitext:
    links: Sequence[Link]
    source_language: str
    target_language: str
    source_text: str = ""  # raw, as is `target_text`
    target_text: str = ""
    format: Format = TEXT
    glossary: Glossary | None = None
    statistics: Statistics = field(default_factory=Statistics)
    # By language: the share of each case-folded word in general text.
    frequencies: Callable[[str], Mapping[str, float]] = lambda language: {}
    # From a source sentence and its translation here.
    precedents: Callable[[str, str], Sequence[Precedent]] = lambda source, target: ()
    check_cancelled: Callable[[], None] = lambda: None
    kept: Kept = field(default_factory=Kept)

    @property
    def is_catalogue(self) -> bool:
        return self.format.pairing != "aligned"

    @property
    def plural_forms(self) -> str:
        format = self.format
        return format.header(self.target_text).plural_forms if format.pairing != "aligned" else ""

    @cached_property
    def closed_tags(self) -> frozenset[str]:
        """The names of those that a document's source closes somewhere."""
        return frozenset() if self.is_catalogue else closed_tags(self.source_text)

    @cached_property
    def lower_sources(self) -> Sequence[str]:
        """The source of each link, in lower case."""
        return [link.source.text.lower() for link in self.links]

    @cached_property
    def examples(self) -> str:
        """The translation's blocks of code."""
        return _code_blocks(self.format, self.target_text)

    @cached_property
    def own_names(self) -> frozenset[str]:
        """The words that only the translation's blocks of code have."""
        old = re.findall(r"\w+", _code_blocks(self.format, self.source_text))
        return frozenset(re.findall(r"\w+", self.examples)).difference(old)

    @cached_property
    def blocks(self) -> tuple[Blocks, Blocks]:
        """Of the source and of the translation; none where one file holds both."""
        format = self.format
        if format.pairing != "aligned" or self.source_text == self.target_text:
            return (), ()
        return _blocks(format.read, self.source_text), _blocks(format.read, self.target_text)

    def having(self, *states: str) -> Iterator[Link]:
        for link in self.links:
            if link.state in states:
                self.check_cancelled()
                yield link

    def around(self, index: int, reach: int = REACH) -> list[int]:
        """The other links into which a part of this one may have gone, the nearest first."""
        link = self.links[index]
        if link.kind == "message":
            return []
        return [n for n in near(index, len(self.links), reach) if _may_share(link, self.links[n])]


def is_unpaired(link: Link) -> bool:
    return link.state in ("missing", "added") and link.kind != "message"


def _may_share(one: Link, other: Link) -> bool:
    unsure = min(one.confidence, other.confidence) < DOUBTFUL or other.state == "added"
    return one.paragraph == other.paragraph or unsure


def near(index: int, count: int, reach: int) -> Iterator[int]:
    near = (index + step * side for step in range(1, reach + 1) for side in (-1, 1))
    return (n for n in near if 0 <= n < count)


@lru_cache(maxsize=4)
def _code_blocks(format: Format, text: str) -> str:
    return plain(" ".join(format.examples(text))) if format.pairing == "aligned" else ""


@lru_cache(maxsize=4)
def _blocks(read: Reader, text: str) -> Blocks:
    document = Document(read, text)
    return list(zip(document.starts, document.blocks, strict=True))


def closed_tags(text: str) -> frozenset[str]:
    return frozenset(map(str.lower, _CLOSING_TAG.findall(text)))


def remembered(read: Callable[[str, Syntax], Read]) -> Callable[[Stretch], Read]:
    """Each text is read once in its syntax, wherever it stands."""
    cached = lru_cache(maxsize=REMEMBERED)(read)
    return lambda stretch: cached(stretch.text, stretch.syntax)


@lru_cache(maxsize=REMEMBERED)
def markup_in(text: str, syntax: Syntax) -> Sequence[tuple[str, Span]]:
    """The kind and the place of each piece."""
    return [(match.lastgroup or "", Span(*match.span())) for match in syntax.matches(text)]


def blanked(stretch: Stretch, *kinds: str) -> str:
    """Without its pieces of these kinds, place for place."""
    pieces = markup_in(stretch.text, stretch.syntax)
    return blanked_out(stretch.text, (span for kind, span in pieces if kind in kinds), BLANK)


@lru_cache(maxsize=REMEMBERED)
def prose_in(text: str, syntax: Syntax) -> str:
    """The text with its code, addresses, tags and placeholders blanked out, place for place."""
    spans = [span for _, span in markup_in(text, syntax)]
    if "%" in text or "<" in text or ":::" in text or "[!" in text:
        spans = sorted([*spans, *(Span(*m.span()) for m in _ALSO_MARKUP.finditer(text))])
    return blanked_out(text, spans, BLANK)


def prose(stretch: Stretch) -> str:
    return prose_in(stretch.text, stretch.syntax)


@remembered
def length_of(text: str, syntax: Syntax) -> float:
    """Of its prose, in Latin letters."""
    return weighted_length(prose_in(text, syntax).replace(BLANK, ""))


def plain(text: str) -> str:
    """Alike for texts that are only wrapped or encoded differently."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def quoted(text: str, longest: int = _LONGEST_QUOTATION) -> str:
    words = plain(text)
    if len(words) > longest:
        words = f"{words[: longest // 2]}…{words[1 - longest // 2 :]}"
    return f"“{words}”"


def replacement(title: str, target: Stretch, part: Span, text: str) -> Action:
    return Action(title, [Edit(target.place(part), target.encode(text))], preferred=True)


def finding(
    rule: str,
    severity: Severity,
    link: Link,
    message: str,
    *,
    source: Span | None = None,
    target: Span | None = None,
    fixes: Sequence[Action] = (),
    about: str = "",
    pattern: str = "",
) -> Finding:
    """At parts of the link's two texts, or at the whole of them.

    `about` tells apart two findings of one link that have the same parts.
    """
    old, new = link.source, link.target
    if severity == "warning" and link.state == "translated" and link.confidence < UNSURE:
        severity, message = "information", f"{message} The sentences may be paired wrongly."
    parts = (source.of(old.text) if source else "", target.of(new.text) if target else "", about)
    subject = " | ".join(filter(None, map(plain, (*parts, link.context, old.text, new.text))))
    place = new.place(target) if target else new.span
    origin = old.place(source) if source else old.span
    return Finding(
        CODES[rule], severity, place, message, origin, fixes, subject, None, rule, pattern
    )


def unlinked_finding(
    rule: str, bitext: Bitext, message: str, source: Span | None, target: Span, pattern: str = ""
) -> Finding:
    """A warning at raw text that belongs to no sentence."""
    subject = plain(f"{message} | {target.of(bitext.target_text)}")
    return Finding(
        CODES[rule], "warning", target, message, source, (), subject, None, rule, pattern
    )
