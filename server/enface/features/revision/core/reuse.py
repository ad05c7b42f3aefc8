"""Translations for new blocks of the source whose text the document has translated elsewhere."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from enface.align.passage import joined
from enface.features.revision.core.bitext import SURE, Bitext
from enface.features.revision.core.parts import Part
from enface.features.revision.core.pieces import Piece, sentences_of
from enface.formats.document import LINE_BREAK, WRAPPING_KINDS


class Reuse:
    """A block may have been copied, or a sentence moved out of its paragraph."""

    def __init__(self, present: Bitext, parts: Sequence[Part]) -> None:
        self._present = present
        self._parts = [
            part
            for part in parts
            if part.origin.sure and not part.is_copy and _is_running_text(part.origin.source)
        ]

    def of_block(self, index: int) -> str | None:
        """The translation of the very same block, as it is written."""
        target = self._present.target
        twins = self._by_source.get((self._present.source.pieces[index],), [])
        if len({part.origin.target for part in twins}) != 1:
            return None
        return target.extent(twins[0].blocks).of(target.text)

    def text(self, index: int) -> str | None:
        """That, or the block with each sentence translated; None unless all of them can be."""
        if (whole := self.of_block(index)) is not None:
            return whole
        source = self._present.source
        block, segmenter = source.blocks[index], self._present.setting.source_sentences
        if block.kind not in WRAPPING_KINDS:
            return None
        own = sentences_of([source.pieces[index]], segmenter)
        if not own or not all(sentence in self._by_sentence for sentence in own):
            return None
        found = [self._translations(sentence) for sentence in own]
        if any(len(translations) != 1 for translations in found):
            return None
        text = block.encode(joined([translation for (translation,) in found]))
        written = block.lead + text + block.raw[block.content.end :]
        return LINE_BREAK.sub(self._present.target.newline, written)

    def _translations(self, sentence: str) -> set[str]:
        setting, found = self._present.setting, set()
        for part in self._by_sentence[sentence]:
            old = sentences_of(part.origin.source, setting.source_sentences)
            own = self._present.target.sentences(part.blocks, setting.target_sentences)
            beads = setting.align_sentences(old, [one.text for one in own])
            for bead in beads:
                if [old[n] for n in bead.source] == [sentence] and bead.confidence >= SURE:
                    found.add(self._present.target.running([own[n] for n in bead.target]))
        return found

    @cached_property
    def _by_source(self) -> dict[tuple[Piece, ...], list[Part]]:
        parts = defaultdict(list)
        for part in self._parts:
            if len(part.blocks) == 1:
                parts[part.origin.source].append(part)
        return parts

    @cached_property
    def _by_sentence(self) -> dict[str, list[Part]]:
        parts = defaultdict(list)
        for part in self._parts:
            if part.origin.source[0].kind in WRAPPING_KINDS:
                segmenter = self._present.setting.source_sentences
                for sentence in sentences_of(part.origin.source, segmenter):
                    parts[sentence].append(part)
        return parts


def _is_running_text(pieces: Sequence[Piece]) -> bool:
    """A cell or a field is written to suit its place in the line."""
    return bool(pieces) and all(p.is_prose and p.kind not in ("cell", "field") for p in pieces)
