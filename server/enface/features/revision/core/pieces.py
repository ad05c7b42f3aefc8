"""Blocks without their place and their wrapping, so that versions of a document can be compared."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from enface.align.paragraphs import Sentence
from enface.align.passage import joined
from enface.features.revision.core.frames import Frames, frames_in
from enface.features.revision.core.wrapping import Wrapping
from enface.formats.document import LINE_BREAK, VERBATIM_KINDS, Block, Document
from enface.formats.format import ProseFormat
from enface.spans import Span
from enface.text.sentences import Segmenter

_SPACES = re.compile(r"[ \t\r\n]+")
_WIDE = "[\u3000-\u9fff\uff00-\uffef]"
# A line may be broken anywhere in such text, also beside a Latin word.
_SPACE_IN_UNSPACED = re.compile(f"(?<={_WIDE}) | (?={_WIDE})")
_TABLE_RULE = re.compile(r"[ \t>]*+(?=.*\|)[-|: \t]+")
_UNDERLINE = re.compile(r"([-=])\1+$")
_LAYOUT = re.compile(r"""^[\s>]*(?:[-*+]|\d+[.)])(?=\s|$)|[\s"'|]|[>|][+-]?$""")
_STYLE = re.compile(r"(?P<kept>`[^`]+`|\]\([^()]+\))|[“”‘’\u00a0]|(?<!\w)_+(?=\S)|(?<=\S)_+(?!\w)")
_PLAIN_STYLE = dict(zip("“”‘’_\u00a0", "\"\"''* ", strict=True))
_BLANK_LINE = re.compile(r"(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]")


class Piece(NamedTuple):
    """Two are equal where their blocks differ at most in wrapping."""

    kind: str
    text: str  # running text; or all the lines of a block that is not translated
    lead: str = ""  # the markers before the text
    tail: str = ""

    @property
    def is_prose(self) -> bool:
        return self.kind not in VERBATIM_KINDS

    @property
    def gist(self) -> tuple[str, str, str]:
        """Without indentation, bullets, numbering, and the quotation marks of front matter."""
        if self.kind.startswith("heading"):  # with `#` or underlined
            return (
                self.text,
                self.kind + _LAYOUT.sub("", self.lead).strip("#"),
                self.tail.strip("#=- "),
            )
        text = squeezed(self.text) if self.kind in ("markup", "comment") else self.text
        return text, _LAYOUT.sub("", self.lead), _LAYOUT.sub("", self.tail)


def squeezed(text: str) -> str:
    """With single spaces and composed accents."""
    text = _SPACES.sub(" ", text).strip(" ")
    if text.isascii():
        return text
    return _SPACE_IN_UNSPACED.sub("", unicodedata.normalize("NFC", text))


def without_style(sentence: str) -> str:
    """With one way of writing emphasis and quotation marks, which formatters change at will."""
    return _STYLE.sub(
        lambda found: found["kept"] or _PLAIN_STYLE[found[0][0]] * len(found[0]), sentence
    )


def digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode(errors="replace")).hexdigest()[:12]


def name_of(piece: Piece | None) -> str:
    return digest(piece.text)[:4] if piece else ""


def is_table_rule(line: str) -> bool:
    return _TABLE_RULE.fullmatch(line) is not None


def lines_of(text: str) -> list[str]:
    return [line.rstrip() for line in LINE_BREAK.split(unicodedata.normalize("NFC", text))]


@lru_cache(maxsize=4096)
def piece_of(block: Block) -> Piece:
    if not block.is_prose:
        if block.kind == "markup" and is_table_rule(block.raw):
            return Piece("markup", re.sub("-+", "---", block.raw.replace(" ", "")))
        return Piece(block.kind, "\n".join(lines_of(block.raw)).rstrip())
    lead = block.lead
    indent = "" if block.kind == "cell" else lead[: len(lead) - len(lead.lstrip(" \t"))]
    tail = _UNDERLINE.sub(r"\1", squeezed(block.raw[block.content.end :]))
    return Piece(block.kind, squeezed(block.text), indent + squeezed(lead), tail)


def sentences_in(text: str, segmenter: Segmenter) -> list[str]:
    return [squeezed(span.of(text)) for span in segmenter.spans(text)]


def sentences_of(pieces: Sequence[Piece], segmenter: Segmenter) -> list[str]:
    return [
        span.of(piece.text)
        for piece in pieces
        for span in (segmenter.spans(piece.text) if piece.is_prose else [Span(0, len(piece.text))])
    ]


class Version(Document):
    """A document that no longer changes."""

    def __init__(self, format: ProseFormat, text: str) -> None:
        super().__init__(format.read, text)
        self.format = format
        self.pieces = [piece_of(block) for block in self.blocks]

    @cached_property
    def newline(self) -> str:
        found = LINE_BREAK.search(self.text)
        return found[0] if found else "\n"

    @cached_property
    def wrapping(self) -> Wrapping:
        return Wrapping.of(self)

    @cached_property
    def frames(self) -> Frames:
        return frames_in(self)

    @cached_property
    def front_matter(self) -> int:
        """How many blocks it takes, with its fences."""
        return self.format.front_matter(self.blocks) if self.starts[:1] <= [1] else 0

    def gap_before(self, index: int) -> str:
        """With the number of blocks for an index, what follows the last."""
        end = self.starts[index] if index < len(self.starts) else len(self.text)
        return self.text[self.span(index - 1).end if index else 0 : end]

    def is_tight(self, index: int) -> bool:
        """Whether the block follows another with no blank line between."""
        return 0 < index < len(self.blocks) and not _BLANK_LINE.search(self.gap_before(index))

    def extent(self, blocks: Sequence[int]) -> Span:
        return Span(self.starts[blocks[0]], self.span(blocks[-1]).end)

    def after(self, index: int) -> str:
        """Names the block before this one, by which a later version can tell that it moved."""
        return name_of(self.pieces[index - 1] if index else None)

    def sentences(self, blocks: Sequence[int], segmenter: Segmenter) -> list[Sentence]:
        """Their text is squeezed."""
        return [
            Sentence(index, span, squeezed(span.of(text)))
            for index in blocks
            for text in [self.blocks[index].text]
            for span in segmenter.spans(text)
        ]

    def place(self, sentence: Sentence, part: Span | None = None) -> Span:
        """Where a sentence is written, or a part of its block's running text."""
        block, start = self.blocks[sentence.block], self.starts[sentence.block]
        part = part or sentence.span
        first = block.to_raw(part.start)
        end = block.raw_end(part.end) if part.end > part.start else first
        return Span(start + first, start + end)

    def running(self, sentences: Sequence[Sentence]) -> str:
        """Their text with the translator's own spaces and accents."""
        return joined([one.span.of(self.blocks[one.block].text) for one in sentences])

    def places(self, sentences: Sequence[Sentence]) -> Span:
        return Span(self.place(sentences[0]).start, self.place(sentences[-1]).end)
