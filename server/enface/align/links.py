"""A whole translation set beside its source, sentence by sentence, with the place of each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from enface.align.beads import Bead
from enface.align.evidence import Evidence
from enface.align.leftovers import prose_of
from enface.align.passage import joined
from enface.align.source import Source, is_translatable
from enface.formats.document import Document
from enface.text.sentences import sentence_spans
from enface.text.spans import Span

# copied: the source stands in the translation's place. added: the translator's own text.
State = Literal["translated", "fuzzy", "copied", "missing", "added"]


class Stretch(NamedTuple):
    """Running text, and where it is written."""

    text: str
    span: Span  # raw. An empty stretch stands where its text would
    place: Callable[[Span], Span]  # from a part of `text` to the raw text
    encode: Callable[[str], str] = str  # writes running text as this place needs it

    @classmethod
    def empty(cls, offset: int) -> "Stretch":
        return cls("", Span(offset, offset), lambda _: Span(offset, offset))

    def shifted(self, by: int) -> "Stretch":
        def shift(span: Span) -> Span:
            return Span(span.start + by, span.end + by)

        return self._replace(span=shift(self.span), place=lambda part: shift(self.place(part)))


@dataclass(frozen=True)
class Link:
    """Sentences that translate each other. In a catalogue, a whole message."""

    source: Stretch
    target: Stretch
    state: State
    confidence: float  # from 0.5 to 1
    paragraph: int  # shared by the links of blocks that translate each other
    kind: str = "paragraph"  # of the block, or "message"
    flags: frozenset[str] = frozenset()  # a message's flags, and "plural" for one of several forms
    context: str = ""  # a message's msgctxt
    score: float = 0.0  # of its blocks: log odds of a translation against unrelated text


class _Sentence(NamedTuple):
    block: int
    span: Span  # in the block's running text
    text: str


def document_links(
    source: Source, target: Document, beads: Sequence[Bead], evidence: Evidence
) -> Iterator[Link]:
    """In the order of the translation. Blocks that are not translated, such as code, have none."""
    paired = {index for bead in beads for index in bead.source}
    done = place = paragraph = 0

    def missing(until: int) -> Iterator[Link]:
        nonlocal paragraph
        for index in range(done, until):
            if index not in paired:
                paragraph += 1
                for one in _sentences(source, [index], evidence.source_language):
                    old, kind = _stretch(source, [one], 0), source.blocks[index].kind
                    yield Link(old, Stretch.empty(place), "missing", 1.0, paragraph, kind)

    for bead in beads:
        if bead.source:
            yield from missing(bead.source.start)
            done = max(done, bead.source.stop)
        paragraph += 1
        yield from _in_bead(source, target, bead, evidence, paragraph)
        place = target.span(bead.target[-1]).end
    yield from missing(len(source.blocks))


def _in_bead(
    source: Source, target: Document, blocks: Bead, evidence: Evidence, paragraph: int
) -> Iterator[Link]:
    old = _sentences(source, blocks.source, evidence.source_language)
    new = _sentences(target, blocks.target, evidence.target_language)
    kind = target.blocks[blocks.target[0]].kind
    old_place = (
        source.starts[min(blocks.source.start, len(source.starts) - 1)] if source.starts else 0
    )
    new_place = target.content(blocks.target[0]).start
    if len(old) == len(new) == 1:
        beads = [Bead(range(1), range(1), 0.0, 1.0)]
    elif old and new:
        beads = source.passage([one.text for one in old]).align([one.text for one in new])
    else:
        beads = [Bead(range(0), range(n, n + 1), 0.0, 1.0) for n in range(len(new))]

    def link(olds: Sequence[_Sentence], news: Sequence[_Sentence], confidence: float) -> Link:
        left, right = _stretch(source, olds, old_place), _stretch(target, news, new_place)
        state = state_of(left.text, right.text)
        confidence = min(confidence, blocks.confidence)
        return Link(left, right, state, confidence, paragraph, kind, score=blocks.score)

    done = 0
    for bead in beads:
        if bead.source:
            yield from (link([one], [], bead.confidence) for one in old[done : bead.source.start])
            done = bead.source.stop
        own = new[bead.target.start : bead.target.stop]
        yield (last := link(old[bead.source.start : bead.source.stop], own, bead.confidence))
        new_place = last.target.span.end
    yield from (link([one], [], beads[-1].confidence if beads else 1.0) for one in old[done:])


def state_of(source: str, target: str) -> State:
    if not source or not target:
        return "missing" if source else "added"
    return "copied" if prose_of(source).split() == prose_of(target).split() else "translated"


def _sentences(document: Document, blocks: Sequence[int], language: str) -> list[_Sentence]:
    return [
        _Sentence(index, span, span.of(block.text))
        for index in blocks
        if is_translatable(block := document.blocks[index])
        for span in sentence_spans(block.text, language)
    ]


def _stretch(document: Document, sentences: Sequence[_Sentence], otherwise: int) -> Stretch:
    if not sentences:
        return Stretch.empty(otherwise)
    text = joined([one.text for one in sentences])
    # The document changes with the next edit; its blocks do not.
    pieces, done = [], 0
    for one in sentences:
        done = text.index(one.text, done)
        block, start = document.blocks[one.block], document.starts[one.block]
        pieces.append((done, one.span.start - done, block, start))
        done += len(one.text)

    def raw(offset: int) -> int:
        _, shift, block, start = next(piece for piece in pieces[::-1] if piece[0] <= offset)
        return start + block.to_raw(offset + shift)

    def place(part: Span) -> Span:
        end = raw(part.end - 1) + 1 if part.end else raw(0)
        return Span(raw(part.start) if part.start < part.end else end, end)

    return Stretch(text, place(Span(0, len(text))), place, pieces[0][2].encode)
