"""The sentences within blocks that translate each other."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from enface.align.beads import Bead
from enface.align.evidence import Evidence
from enface.align.leftovers import is_translatable
from enface.align.segments import Segment
from enface.align.texts import align_sentences
from enface.formats.document import Document
from enface.spans import Span
from enface.text.sentences import Segmenter


class Sentence(NamedTuple):
    block: int
    span: Span  # in the block's running text
    text: str


class Paragraph(NamedTuple):
    source: Sequence[Sentence]
    target: Sequence[Sentence]
    beads: Sequence[Bead]


def sentences_of(document: Document, blocks: Iterable[int], segmenter: Segmenter) -> list[Sentence]:
    return [
        Sentence(index, span, span.of(block.text))
        for index in blocks
        if is_translatable(block := document.blocks[index])
        for span in segmenter.spans(block.text)
    ]


def paragraph_of(
    source: Document, target: Document, blocks: Bead, evidence: Evidence, skim: bool = False
) -> Paragraph:
    """With `skim`, sentences that are as many and of the right lengths are paired unread."""
    own = target.blocks[blocks.target.start : blocks.target.stop]
    start, (old, new, beads) = evidence.once(
        ("sentences", source, blocks.source, blocks.score, skim, *own),
        lambda: (blocks.target.start, _aligned(source, target, blocks, evidence, skim)),
    )
    if moved := blocks.target.start - start:
        new = [Sentence(block + moved, span, text) for block, span, text in new]
    return Paragraph(old, new, beads)


def _aligned(
    source: Document, target: Document, blocks: Bead, evidence: Evidence, skim: bool
) -> Paragraph:
    old = sentences_of(source, blocks.source, evidence.source_sentences)
    new = sentences_of(target, blocks.target, evidence.target_sentences)
    if not old or not new:
        return Paragraph(
            old, new, [Bead(range(0), range(n, n + 1), 0.0, 1.0) for n in range(len(new))]
        )
    if skim and len(old) == len(new) == 1:
        return Paragraph(old, new, [Bead(range(1), range(1), blocks.score, 1.0)])
    left, right = ([Segment(sentence.text) for sentence in side] for side in (old, new))
    return Paragraph(old, new, align_sentences(left, right, evidence, skim))
