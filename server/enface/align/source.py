"""A source document, prepared for being followed: its sentences, and the markup between them."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from enface.align.evidence import Evidence
from enface.align.focus import Focus
from enface.align.leftovers import is_translatable, nearest
from enface.align.passage import Passage, Progress
from enface.formats.document import Block, Document, Reader
from enface.spans import Span

__all__ = ["Sentences", "Source", "is_translatable"]

_BLANK_LINE = re.compile(r"(?:\r\n|\r(?!\n)|\n)[ \t]*(?![^\r\n])")
_LONGEST_OFFER = 4000
_MOST_BLOCKS_AHEAD = 20


class Sentences(NamedTuple):
    passage: Passage
    spans: Sequence[Span]  # of each sentence, in the raw text of the document

    def is_last(self, progress: Progress) -> bool:
        return progress.sentences.stop == len(self.spans)

    def focus(self, progress: Progress, block: Block, tail: str = "") -> Focus:
        """`block` is the one in which the translation is written."""
        return Focus(
            self.spans[progress.current],
            self.passage.text(progress.sentences),
            progress.typed,
            progress.following,
            progress.lead,
            tail,
            block.encode if block.escapes else str,
            self.passage.syntax,
        )


class Source(Document):
    def __init__(self, reader: Reader, text: str, evidence: Evidence) -> None:
        super().__init__(reader, text)
        self._evidence = evidence
        self.sentences = lru_cache(maxsize=3)(self._split)

    def _split(self, blocks: range) -> Sentences:
        texts, spans = [], []
        for index in blocks:
            block, start = self.blocks[index], self.starts[index]
            for span in self._evidence.source_sentences.spans(block.text):
                texts.append(span.of(block.text))
                raw = block.raw_span(span)
                spans.append(Span(start + raw.start, start + raw.end))
        return Sentences(Passage(texts, self._evidence), spans)

    def sentence_after(self, offset: int) -> str:
        first = max(self.index_at(offset), 0)
        for index in range(first, min(first + _MOST_BLOCKS_AHEAD, len(self.blocks))):
            if is_translatable(self.blocks[index]):
                passage, spans = self.sentences(range(index, index + 1))
                for number, span in enumerate(spans):
                    if span.start >= offset:
                        return passage.text(range(number, number + 1))
        return ""

    def copy_of(self, block: Block, near: int) -> int | None:
        """Which block this is an untouched copy of."""
        return nearest(self._by_text.get(block.text, ()), near)

    @cached_property
    def _by_text(self) -> dict[str, list[int]]:
        indices: dict[str, list[int]] = {}
        for index, block in enumerate(self.blocks):
            indices.setdefault(block.text, []).append(index)
        return indices

    def copied_until(self, offset: int) -> tuple[int, int | None]:
        """The next blank line or translatable text; in the second case, also its block."""
        limit = min(len(self.text), offset + _LONGEST_OFFER)
        blank = _BLANK_LINE.search(self.text, offset, limit)
        end = blank.start() if blank else limit
        for index in range(max(self.index_at(offset), 0), self.index_at(end) + 1):
            start = self.content(index).start
            if offset <= start <= end and is_translatable(self.blocks[index]):
                return start, index
        return end, None
