"""What a locator says about the cursor, whatever the format of the document."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from enface.spans import Pair, Span

if TYPE_CHECKING:
    from enface.align.links import Link

# From the stem of a source word to the stems of its translations, with their probabilities.
# Stems are those of `text.tokens.stem`. An unknown word has no translations.
Translations = Callable[[str], Mapping[str, float]]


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


@dataclass(frozen=True)
class Verbatim:
    """The cursor is in text that is not translated, such as code."""

    source_span: Span
    text: str  # raw text to offer at the cursor; empty when nothing is missing there


class Locator(Protocol):
    """Follows one open document against one version of its source."""

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        """Called on every key, with the whole current text."""

    def next_source(self, text: str, current: Span) -> str:
        """The sentence after the one at this source span, as a Focus would give it; or ""."""

    def pairs(self, text: str, around: int | None = None) -> list[Pair]:
        """The finished, trustworthy translations: all, or those of the block at an offset."""

    def links(self, text: str) -> "Iterator[Link]":
        """Every sentence of the source and of the translation, each with its counterpart."""
