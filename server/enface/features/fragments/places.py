"""The sentences of a translation, and the place of a fragment in one. No source is needed."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from enface.align.focus import Stretch
from enface.align.unit_links import stretch_of
from enface.features.fragments.core.gap import Gap
from enface.formats.document import Block, Document
from enface.formats.format import Format, ProseFormat
from enface.formats.units import Entry
from enface.spans import Span
from enface.text.edits import Edit, edited
from enface.text.sentences import segmenter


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

    return stretch._replace(text=part.of(stretch.text), span=stretch.place(part), place=place)


class Prose:
    """Follows one document. For one thread at a time."""

    def __init__(self, format: Format, language: str) -> None:
        self._reading = Document(format.read) if isinstance(format, ProseFormat) else format
        self._syntax, self.sentences = format.inline, segmenter(language, format.inline).spans

    def passages(self, text: str) -> Iterator[Stretch]:
        """Each block of prose, or each translated message."""
        if isinstance(document := self._reading, Document):
            document.update(text)
            for start, block in zip(document.starts, document.blocks, strict=True):
                if block.is_prose and block.text:
                    yield self._of_block(block, start)
        else:
            for entry in document.entries(text, 0):
                yield from self._of_entry(entry)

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
        if isinstance(document := self._reading, Document):
            document.update(text)
            index = document.index_at(selection.start)
            if index < 0 or not document.blocks[index].is_prose or not document.blocks[index].text:
                return None
            found = [self._of_block(document.blocks[index], document.starts[index])]
            ends = [document.span(index).end]
        else:
            entry = document.entry_at(text, selection.start)
            found = list(self._of_entry(entry)) if entry else []
            found = [one for one in found if one.span.start - 1 <= selection.start]
            ends = [one.span.end + 1 for one in found]
        for passage, end in zip(found, ends, strict=True):
            beyond = text[end : selection.end]
            if not beyond.strip() and "\n" not in text[end : selection.start]:
                return passage
        return None

    def _of_block(self, block: Block, start: int) -> Stretch:
        whole = block.raw_span(Span(0, len(block.text)))
        return Stretch(block.text, whole, block.raw_span, block.encode, self._syntax).shifted(start)

    def _of_entry(self, entry: Entry) -> Iterator[Stretch]:
        stretches = (stretch_of(unit.value, self._syntax, entry.start) for unit in entry.units)
        return (stretch for stretch in stretches if stretch.text)
