"""The sentences of a translation, and the place of a fragment in one. No source is needed."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from enface.align.focus import Stretch
from enface.features.fragments.core.gap import Gap
from enface.formats import po
from enface.formats.document import Block, Document
from enface.formats.markdown import read_markdown, read_mdx
from enface.formats.plain import read_plain
from enface.project.files import MARKDOWN_SUFFIXES, is_catalogue
from enface.spans import Span
from enface.text.edits import Edit, edited
from enface.text.sentences import sentence_spans


class Spot(NamedTuple):
    """A fragment in a document. With `applied`, it has already been translated by that edit."""

    sentence: Stretch
    gap: Gap
    applied: Edit | None = None

    @classmethod
    def at(cls, sentence: Stretch, span: Span, source: str) -> "Spot":
        text = sentence.text
        return cls(sentence, Gap(text[: span.start], span.of(text), text[span.end :], source))

    @property
    def within(self) -> Span:
        """In the sentence as it now stands."""
        if self.applied:
            return Span(self.applied.span.start, self.applied.span.start + len(self.applied.text))
        return Span(len(self.gap.left), len(self.gap.left) + len(self.gap.fragment))

    @property
    def span(self) -> Span:
        return self.sentence.place(self.within)

    def raw_edit(self, edit: Edit) -> Edit:
        """From an edit of the gap's sentence to one of the document."""
        spans = [one.span for one in (edit, self.applied) if one]
        start = min(span.start for span in spans)
        kept = len(self.gap.sentence) - max(span.end for span in spans)
        new = edited(self.gap.sentence, [edit])
        old = Span(start, len(self.sentence.text) - kept)
        return Edit(self.sentence.place(old), self.sentence.encode(new[start : len(new) - kept]))


def index_in(stretch: Stretch, offset: int) -> int:
    """From the raw text to the running text."""
    return bisect_left(
        range(len(stretch.text)), offset, key=lambda at: stretch.place(Span(at, at + 1)).start
    )


def part_of(stretch: Stretch, part: Span) -> Stretch:
    def place(span: Span) -> Span:
        return stretch.place(Span(part.start + span.start, part.start + span.end))

    return Stretch(part.of(stretch.text), stretch.place(part), place, stretch.encode)


class Prose:
    """Follows one document. For one thread at a time."""

    def __init__(self, path: Path, language: str) -> None:
        suffix, self._language = path.suffix.lower(), language
        markdown = read_mdx if suffix == ".mdx" else read_markdown
        reader = markdown if suffix in MARKDOWN_SUFFIXES else read_plain
        self._document = None if is_catalogue(path) else Document(reader)

    def passages(self, text: str) -> Iterator[Stretch]:
        """Each block of prose, or each translated message."""
        if document := self._document:
            document.update(text)
            for start, block in zip(document.starts, document.blocks, strict=True):
                if block.is_prose and block.text:
                    yield _of_block(block, start)
        else:
            for entry in po.entries(text):
                yield from _of_entry(entry, text)

    def sentences(self, passage: str) -> list[Span]:
        return sentence_spans(passage, self._language)

    def around(self, text: str, selection: Span) -> Stretch | None:
        """The sentence at the selection, or all that it touches; None outside one passage."""
        if not (passage := self._passage_at(text, selection)):
            return None
        start, end = (index_in(passage, offset) for offset in selection)
        spans = self.sentences(passage.text)
        first = max((span.start for span in spans if span.start <= start), default=0)
        last = min(
            (s.end for s in spans if s.end >= end - 1 and s.start >= first),
            default=len(passage.text),
        )
        return part_of(passage, Span(first, last)) if first < last else None

    def _passage_at(self, text: str, selection: Span) -> Stretch | None:
        if document := self._document:
            document.update(text)
            index = document.index_at(selection.start)
            if index < 0 or not document.blocks[index].is_prose or not document.blocks[index].text:
                return None
            found = [_of_block(document.blocks[index], document.starts[index])]
            ends = [document.span(index).end]
        else:
            entry = po.entry_at(text, selection.start)
            found = list(_of_entry(entry, text)) if entry else []
            found = [one for one in found if one.span.start - 1 <= selection.start]
            ends = [one.span.end + 1 for one in found]
        for passage, end in zip(found, ends, strict=True):
            beyond = text[end : selection.end]
            if not beyond.strip() and "\n" not in text[end : selection.start]:
                return passage
        return None


def _stretch(text: str, place: Callable[[Span], Span], encode: Callable[[str], str]) -> Stretch:
    return Stretch(text, place(Span(0, len(text))), place, encode)


def _of_block(block: Block, start: int) -> Stretch:
    return _stretch(block.text, block.raw_span, block.encode).shifted(start)


def _of_entry(entry: po.Entry, text: str) -> Iterator[Stretch]:
    if not entry.obsolete and not entry.is_header(text):
        for field in entry.translations:
            if value := field.value(text):
                yield _stretch(value, partial(field.span_of, text), po.escape)
