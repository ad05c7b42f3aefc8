"""Translations that keep their source in an HTML comment above each block or group of blocks."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from enface.align.document import DocumentLocator
from enface.align.focus import Focus, Link, Translations, Verbatim
from enface.align.leftovers import prose_of
from enface.formats.document import Block, Document, line_at
from enface.formats.table import IN_COMMENTS, WITH_COMMENTS
from enface.spans import Span
from enface.text.pairs import Pair

_DIRECTIVES = (
    "todo:", "todo ", "fixme", "markdownlint", "prettier", "eslint", "textlint", "cspell", "vale ",
    "@include", "copyright", "spdx", "toc ", "enface:",
)  # fmt: skip
_SECTION_MARKERS = ("overview", "body", "steps", "discussion", "lessoncontent", "more", "ignore")
_LONGEST_GROUP = 200  # blocks under one comment


class _Section(NamedTuple):
    source: Span  # the inside of the comment
    target: Span  # what follows it, up to the next one


class CommentLocator:
    def __init__(
        self, source_language: str, target_language: str, translations: Translations
    ) -> None:
        self._document = Document(WITH_COMMENTS.read)

        @lru_cache(maxsize=8)
        def locator(source: str) -> DocumentLocator:
            return DocumentLocator(
                source, IN_COMMENTS, source_language, target_language, translations
            )

        self._locator = locator

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        self._document.update(text)
        section = self._section_at(cursor)
        if section is None or cursor < section.target.start:
            return None
        locator = self._locator(section.source.of(text))
        found = locator.locate(section.target.of(text), cursor - section.target.start)
        if found is None:
            return None
        start, end = (section.source.start + offset for offset in found.source_span)
        return replace(found, source_span=Span(start, end))

    def next_source(self, text: str, current: Span) -> str:
        if (section := self._section_at(current.start)) is None:
            return ""
        source, target = section
        within = Span(current.start - source.start, current.end - source.start)
        return self._locator(source.of(text)).next_source(target.of(text), within)

    def pairs(self, text: str, around: int | None = None) -> list[Pair]:
        self._document.update(text)
        if around is None:
            sections = _sections(self._document)
            return [p for s, t in sections for p in self._locator(s.of(text)).pairs(t.of(text))]
        if (section := self._section_at(around)) is None:
            return []
        source, target = section
        return self._locator(source.of(text)).pairs(target.of(text), around - target.start)

    def links(self, text: str) -> Iterator[Link]:
        self._document.update(text)
        paragraphs = 0
        for source, target in _sections(self._document):
            before = paragraphs
            for link in self._locator(source.of(text)).links(target.of(text)):
                paragraphs = before + link.paragraph
                old, new = link.source.shifted(source.start), link.target.shifted(target.start)
                yield replace(link, source=old, target=new, paragraph=paragraphs)

    def _section_at(self, offset: int) -> _Section | None:
        last = self._document.index_at(offset)
        for index in range(last, max(last - _LONGEST_GROUP, -1), -1):
            if _holds_source(self._document.blocks[index]):
                return _section(self._document, index)
        return None


def has_source_comments(text: str) -> bool:
    """Whether comments hold about as much prose as stands outside them, block for block."""
    if "<!--" not in text:
        return False
    document = Document(WITH_COMMENTS.read, text)
    sources = [section.source.of(text) for section in _sections(document)]
    inside = [
        b.text for source in sources for b in Document(WITH_COMMENTS.read, source).blocks if b.text
    ]
    outside = [block.text for block in document.blocks if block.text]
    # One comment alone is as likely a licence or a note to contributors.
    enough = len(sources) > 1 or (len(inside) == len(outside) > 0 and text.count("\n") > 2)
    return enough and 2 * len(inside) >= len(outside) and any(" " in prose for prose in inside)


def _holds_source(block: Block) -> bool:
    if block.kind != "comment" or not block.raw.rstrip().endswith("-->"):
        return False
    inside = block.raw[block.raw.index("<!--") + 4 : block.raw.rindex("-->")].strip()
    if inside in _SECTION_MARKERS or inside.lower().startswith(_DIRECTIVES):
        return False
    return "```" in inside or any(character.isalpha() for character in prose_of(inside[:500]))


def _sections(document: Document) -> Iterator[_Section]:
    return (_section(document, n) for n, b in enumerate(document.blocks) if _holds_source(b))


def _section(document: Document, index: int) -> _Section:
    text, (start, end) = document.text, document.span(index)
    source = Span(text.index("<!--", start) + 4, text.rindex("-->", start, end))
    stop = min(index + _LONGEST_GROUP, len(document.blocks))
    following = next((n for n in range(index + 1, stop) if _holds_source(document.blocks[n])), stop)
    limit = document.starts[following] if following < len(document.blocks) else len(text)
    start = line_at(text, end)[1]
    return _Section(source, Span(start if start > end else start + 1, limit))
