"""Which part of a source document the cursor of its translation is at."""

from collections.abc import Iterator

from enface.align.beads import Bead
from enface.align.block_evidence import cursor_line
from enface.align.blocks import BlockAligner
from enface.align.evidence import Evidence
from enface.align.focus import Focus, Link, Translations, Verbatim
from enface.align.harvest import harvest
from enface.align.links import document_links
from enface.align.offers import Offers
from enface.align.passage import Progress, joined
from enface.align.relatedness import are_translations
from enface.align.source import Source, is_translatable
from enface.formats.document import (
    LINE_BREAK,
    WRAPPING_KINDS,
    Block,
    Document,
    joiner,
    line_start,
    prose_block,
)
from enface.formats.format import ProseFormat
from enface.languages.words import is_unspaced
from enface.spans import Span
from enface.text.pairs import Pair

_LONGEST_HARVEST = 20_000  # characters of one block that are harvested while the translator waits


class DocumentLocator:
    def __init__(
        self,
        source_text: str,
        format: ProseFormat,
        source_language: str,
        target_language: str,
        translations: Translations,
    ) -> None:
        reader = format.read
        self._evidence = Evidence(source_language, target_language, translations, format.inline)
        self._source = Source(reader, source_text, self._evidence)
        self._target = Document(reader)
        self._blocks = BlockAligner(self._source.blocks, self._evidence)

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        target = self._target
        target.update(text)
        cursor = min(max(cursor, int(text.startswith("\ufeff"))), len(text))
        index = target.index_at(cursor)
        if index > 0 and cursor == target.starts[index] == target.span(index - 1).end:
            index -= target.blocks[index].kind == "cell"  # a cell starts after its pipe and space
        breaks = LINE_BREAK.findall(text, target.span(index).end, cursor) if index >= 0 else []
        if index >= 0 and not breaks:
            return self._in_block(index, cursor)
        touching = len(breaks) == 1
        wrapped = touching and self._after_line_break(index, cursor)
        return wrapped or self._on_empty_line(index + 1, cursor, touching)

    def next_source(self, text: str, current: Span) -> str:
        return self._source.sentence_after(current.end)

    def pairs(self, text: str, around: int | None = None) -> list[Pair]:
        target = self._target
        target.update(text)
        if not target.blocks:
            return []
        index = None if around is None else max(target.index_at(around), 0)
        if index is None:
            if not are_translations(self.links(text)):
                return []
            beads, evidence = self._blocks.align_whole(target.blocks)
        elif len(target.blocks[index].raw) > _LONGEST_HARVEST:
            return []
        else:
            beads, evidence = self._blocks.align_around(target.blocks, index), self._evidence
        pairs = harvest(self._source, target, beads, evidence, index)
        return [pair.written_in(evidence.syntax) for pair in pairs]

    def links(self, text: str) -> Iterator[Link]:
        self._target.update(text)
        beads, evidence = self._blocks.align_whole(self._target.blocks, skim=True)
        return document_links(self._source, self._target, beads, evidence)

    def _in_block(self, index: int, cursor: int) -> Focus | Verbatim | None:
        source, target = self._source, self._target
        block, span = target.blocks[index], target.span(index)
        bead = self._blocks.place(target.blocks, index, block, new=False)
        if not bead.source:
            beside = self._beside_copy(index, index + 1) if block.is_prose else None
            if beside is None:
                return None
            bead = bead._replace(source=range(beside, beside + 1))
        first, typed = bead.source[0], target.text[span.start : cursor]
        original = source.blocks[first]
        if not self._is_translatable(bead):
            return Offers(source, target.text, cursor).in_copy(first, typed)
        if not block.raw[len(typed) :].strip() and original.lead.startswith(typed):
            return Offers(source, target.text, cursor).in_lead(first, typed)
        if not block.is_prose:
            # A sentence that begins with a tag is nothing but markup at first.
            start = span.start + len(original.lead) * block.raw.startswith(original.lead)
            block = prose_block(original.kind, target.text, span, [Span(start, span.end)])[1]
        return self._in_prose(bead, index, block, cursor)

    def _in_prose(self, bead: Bead, index: int, block: Block, cursor: int) -> Focus | Verbatim:
        text, start = self._target.text, self._target.starts[index]
        end, last = start + block.content.end, bead.source[-1]
        offers = Offers(self._source, text, max(end, cursor))
        if text[end:cursor].strip():
            return offers.in_tail(last, text[end:cursor])
        sentences = self._source.sentences(bead.source)
        progress = self._follow(bead, index, block, cursor)
        if not sentences.is_last(progress):
            return sentences.focus(progress, block)
        rest = offers.rest_of_tail(last, text[start:end]) if cursor == end else None
        return rest or sentences.focus(progress, block, offers.tail(last))

    def _after_line_break(self, index: int, cursor: int) -> Focus | None:
        """The line under a paragraph continues it, unless the paragraph is complete."""
        target = self._target
        block = target.blocks[index]
        if block.kind not in WRAPPING_KINDS or block.raw[block.content.end :].strip():
            return None
        bead = self._blocks.place(target.blocks, index, block, new=False)
        if not self._is_translatable(bead):
            return None
        sentences = self._source.sentences(bead.source)
        progress = self._follow(bead, index, block, cursor)
        if not sentences.is_last(progress):
            return sentences.focus(progress, block)
        if not progress.following and sentences.passage.looks_complete(progress):
            return None
        tail = Offers(self._source, target.text, cursor).tail(bead.source[-1])
        return sentences.focus(progress, block, tail)

    def _on_empty_line(self, index: int, cursor: int, touching: bool) -> Focus | Verbatim | None:
        target = self._target
        typed = target.text[line_start(target.text, cursor) : cursor]
        bead = self._blocks.place(target.blocks, index, cursor_line(typed), new=True)
        if len(bead.target) > 1:  # the translator is splitting a paragraph
            above = target.blocks[index - 1]
            bead = bead._replace(target=range(index - 1, index))
            progress = self._follow(bead, index - 1, above, cursor)
            return self._source.sentences(bead.source).focus(progress, above)
        first = bead.source[0] if bead.source else self._beside_copy(index, index)
        if first is None:
            return None
        return Offers(self._source, target.text, cursor).on_empty_line(first, touching)

    def _follow(self, bead: Bead, index: int, block: Block, cursor: int) -> Progress:
        target = self._target
        offset = cursor - target.starts[index]
        split = block.to_text(offset)
        before, after = block.text[:split], block.text[split:]
        if offset > block.content.end and before:
            broken = offset > len(block.raw) and is_unspaced(before[-1])
            before += "" if broken else " "
        if earlier := joined([b.text for b in target.blocks[bead.target.start : index]]):
            before = earlier + joiner(earlier, before or earlier[-1]) + before
        if later := joined([b.text for b in target.blocks[index + 1 : bead.target.stop]]):
            after += joiner(block.text, later) + later
        return self._source.sentences(bead.source).passage.follow(before, after)

    def _is_translatable(self, bead: Bead) -> bool:
        return any(is_translatable(self._source.blocks[index]) for index in bead.source)

    def _beside_copy(self, index: int, following: int) -> int | None:
        """The source of a translation that is typed just above or below its untouched copy."""
        blocks = self._target.blocks
        for neighbour in (following, index - 1):
            if 0 <= neighbour < len(blocks) and is_translatable(blocks[neighbour]):
                found = self._source.copy_of(blocks[neighbour], neighbour)
                if found is not None:
                    return found
        return None
