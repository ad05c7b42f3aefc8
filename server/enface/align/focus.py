"""What a locator says about the cursor and the sentences, whatever the document's format."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple, Protocol

from enface.spans import Span
from enface.text.inline import COMMON, Syntax
from enface.text.pairs import Pair

# From the stem of a source word to the stems of its translations, with their probabilities.
# Stems are those of `languages.stems.crude_stem`. An unknown word has no translations.
Translations = Callable[[str], Mapping[str, float]]
# copied: the source stands in the translation's place. added: the translator's own text.
State = Literal["translated", "fuzzy", "copied", "missing", "added"]


def no_translations(_source_stem: str) -> Mapping[str, float]:
    return {}


@dataclass(frozen=True)
class Focus:
    """The cursor is in, or at the start of, the translation of a sentence.

    `source`, `typed` and `following` are running text: no wrapping, block markers or escapes.
    """

    source_span: Span  # the sentence under the cursor, in the text that holds the source
    source: str  # that sentence, after any that the translator has merged with it
    typed: str  # the translation of `source` up to the cursor; several sentences after a split
    following: str = ""  # the translation of `source` after the cursor; never leftover source
    lead: str = ""  # raw text still to type before the translation starts: "## ", "- ", " "
    tail: str = ""  # raw text that comes once the translation is complete: " {#anchor}", " |"
    encode: Callable[[str], str] = str  # writes running text as the file needs it (PO escapes)
    syntax: Syntax = COMMON  # of the three texts


@dataclass(frozen=True)
class Verbatim:
    """The cursor is in text that is not translated, such as code."""

    source_span: Span
    text: str  # raw text to offer at the cursor; empty when nothing is missing there


class Stretch(NamedTuple):
    """Running text, and where it is written."""

    text: str
    span: Span  # raw. An empty stretch stands where its text would
    place: Callable[[Span], Span]  # from a part of `text` to the raw text
    encode: Callable[[str], str] = str  # writes running text as this place needs it
    syntax: Syntax = COMMON

    @classmethod
    def empty(cls, offset: int) -> "Stretch":
        return cls("", Span(offset, offset), lambda _: Span(offset, offset))

    def shifted(self, by: int) -> "Stretch":
        text, (start, end), place, encode, syntax = self
        return Stretch(text, Span(start + by, end + by), partial(_moved, place, by), encode, syntax)


def _moved(place: Callable[[Span], Span], by: int, part: Span) -> Span:
    start, end = place(part)
    return Span(start + by, end + by)


@dataclass(frozen=True)
class Link:
    """Sentences that translate each other. In a catalogue, a whole message."""

    source: Stretch
    target: Stretch
    state: State
    confidence: float  # the chance that the pairing is right
    paragraph: int  # shared by the links of blocks that translate each other
    kind: str = "paragraph"  # of the block, or "message"
    flags: frozenset[str] = frozenset()  # a message's flags, and "plural" for one of several forms
    context: str = ""  # a message's msgctxt
    score: float = 0.0  # log odds against unrelated text; a short paragraph's are shared out


class Locator(Protocol):
    """Follows one open document against one version of its source."""

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        """Called on every key, with the whole current text."""

    def next_source(self, text: str, current: Span) -> str:
        """The sentence after the one at this source span, as a Focus would give it; or ""."""

    def pairs(self, text: str, around: int | None = None) -> list[Pair]:
        """The finished, trustworthy translations: all, or those of the block at an offset."""

    def links(self, text: str) -> Iterator[Link]:
        """Every sentence of the source and of the translation, each with its counterpart."""
