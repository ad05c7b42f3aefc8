"""A whole translation set beside its source, sentence by sentence, with the place of each."""

from collections.abc import Iterator, Sequence
from functools import partial

from enface.align.beads import Bead
from enface.align.evidence import Evidence
from enface.align.focus import Link, State, Stretch
from enface.align.leftovers import opening_word, prose_of
from enface.align.paragraphs import Paragraph, Sentence, paragraph_of, sentences_of
from enface.formats.document import Block, Document, joiner
from enface.spans import Span
from enface.text.inline import COMMON, Syntax

SHORT_PARAGRAPH = 8  # beads; a longer paragraph is judged by its sentences
_Piece = tuple[int, int, Block, int]


def document_links(
    source: Document, target: Document, beads: Sequence[Bead], evidence: Evidence
) -> Iterator[Link]:
    """In the order of the translation. Blocks that are not translated, such as code, have none."""
    unpaired = set(range(len(source.blocks))).difference(*(bead.source for bead in beads))
    done = paragraph = old_place = 0
    new_place = int(target.text.startswith("\ufeff"))

    def missing(until: int) -> Iterator[Link]:
        nonlocal paragraph
        for index in range(done, until):
            if index in unpaired:
                paragraph += 1
                for one in sentences_of(source, [index], evidence.source_sentences):
                    old, kind = (
                        _stretch(source, [one], 0, evidence.syntax),
                        source.blocks[index].kind,
                    )
                    yield Link(old, Stretch.empty(new_place), "missing", 1.0, paragraph, kind)

    for bead in beads:
        if bead.source:
            yield from missing(bead.source.start)
            done, old_place = max(done, bead.source.stop), source.content(bead.source[0]).start
        paragraph += 1
        sentences = paragraph_of(source, target, bead, evidence, skim=True)
        yield from paragraph_links(
            source, target, bead, sentences, paragraph, old_place, evidence.syntax
        )
        new_place = target.span(bead.target[-1]).end
        if bead.source:
            old_place = source.span(bead.source[-1]).end
    yield from missing(len(source.blocks))


def paragraph_links(
    source: Document,
    target: Document,
    blocks: Bead,
    sentences: Paragraph,
    paragraph: int,
    old_place: int,
    syntax: Syntax = COMMON,
) -> Iterator[Link]:
    old, new, beads = sentences
    kind = target.blocks[blocks.target[0]].kind
    new_place = target.content(blocks.target[0]).start

    def link(
        olds: Sequence[Sentence], news: Sequence[Sentence], confidence: float, score: float = 0.0
    ) -> Link:
        nonlocal old_place, new_place
        left = _stretch(source, olds, old_place, syntax)
        right = _stretch(target, news, new_place, syntax)
        old_place, new_place = left.span.end, right.span.end
        state, confidence = state_of(left.text, right.text, syntax), confidence * blocks.confidence
        return Link(left, right, state, confidence, paragraph, kind, score=score)

    done = 0
    for bead in beads:
        if bead.source:
            yield from (link([one], [], bead.confidence) for one in old[done : bead.source.start])
            done = bead.source.stop
        own = new[bead.target.start : bead.target.stop]
        yield link(
            old[bead.source.start : bead.source.stop],
            own,
            bead.confidence,
            bead.score if len(beads) > SHORT_PARAGRAPH else blocks.score / len(beads),
        )
    yield from (link([one], [], beads[-1].confidence if beads else 1.0) for one in old[done:])


def state_of(source: str, target: str, syntax: Syntax = COMMON) -> State:
    if not source or not target:
        return "missing" if source else "added"
    if source == target:
        return "copied"
    old, new = opening_word(source), opening_word(target)
    if old and new and old != new:
        return "translated"
    same = prose_of(source, syntax).split() == prose_of(target, syntax).split()
    return "copied" if same else "translated"


def _stretch(
    document: Document, sentences: Sequence[Sentence], otherwise: int, syntax: Syntax
) -> Stretch:
    if not sentences:
        return Stretch.empty(otherwise)
    # The document changes with the next edit; its blocks do not.
    pieces: list[_Piece] = []
    text = ""
    for one in sentences:
        text += joiner(text, one.text)
        shift = one.span.start - len(text)
        pieces.append((len(text), shift, document.blocks[one.block], document.starts[one.block]))
        text += one.text
    place = partial(_place, pieces)
    return Stretch(text, place(Span(0, len(text))), place, pieces[0][2].encode, syntax)


def _place(pieces: Sequence[_Piece], part: Span) -> Span:
    """A piece is its start in the text, the way to its block's offsets, the block and its start."""
    first = last = pieces[0]
    for piece in pieces[1:]:
        first = piece if piece[0] <= part.start else first
        last = piece if piece[0] < part.end else last
    _, shift, block, start = last
    end = start + (block.raw_end(part.end + shift) if part.end else block.to_raw(shift))
    _, shift, block, start = first
    return Span(
        min(start + block.to_raw(part.start + shift), end) if part.start < part.end else end, end
    )
