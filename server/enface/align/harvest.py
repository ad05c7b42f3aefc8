"""The sentence pairs of a translation that are safe to learn from."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from math import log
from statistics import correlation, fmean

from enface.align.beads import Bead
from enface.align.evidence import Evidence
from enface.align.leftovers import holds_source, is_translatable
from enface.align.paragraphs import paragraph_of
from enface.align.passage import joined
from enface.align.rows import Rows
from enface.align.segments import Segment
from enface.formats.document import Document
from enface.text.pairs import Pair

_SURE_BLOCK = 0.8
_SURE_SENTENCE = 0.75
_LEAST_SCORE = -4.5
_NEIGHBOURHOOD = 8
_AGREEMENT = 0.85
_LOUDEST = 4.0  # one shared heading or block of code must not vouch for all around it


def harvest(
    source: Document,
    target: Document,
    beads: Sequence[Bead],
    evidence: Evidence,
    only: int | None = None,
) -> Iterator[Pair]:
    """The pairs in these beads of blocks, or `only` in the bead of one target block."""
    beads = [bead for bead in beads if not target.blocks[bead.target.start].is_mark]
    firsts = {bead.target.start: bead.source for bead in beads}
    rows = Rows(
        target, lambda n: joined([source.blocks[i].text for i in firsts.get(n, ())]), evidence
    )
    for number, bead in enumerate(beads):
        if only is not None and only not in bead.target:
            continue
        if not bead.source or bead.confidence < _SURE_BLOCK:
            continue
        first = bead.target.start
        is_row = target.blocks[first].kind in ("item", "cell")
        if is_row and rows.may_be_sorted(first) and rows.is_by_position(first):
            continue
        prose = all(is_translatable(source.blocks[index]) for index in bead.source)
        if prose and _runs_parallel(source, target, beads, number):
            yield from _pairs_of(source, target, bead, evidence)


def _runs_parallel(source: Document, target: Document, beads: Sequence[Bead], number: int) -> bool:
    """Unrelated documents can be aligned too, but only by skipping and straining."""
    near = beads[max(0, number - _NEIGHBOURHOOD) : number + _NEIGHBOURHOOD + 1]
    mean = fmean(min(bead.score, _LOUDEST) for bead in near)
    # A few blocks cannot be expected to prove much.
    return mean > 0.7 - 3.0 / len(near) or _lengths_agree(source, target, near)


def _lengths_agree(source: Document, target: Document, beads: Sequence[Bead]) -> bool:
    """Holds for a translation that is far longer or shorter than usual, and shares no word."""
    steps = pairwise(beads)
    regular = [b for a, b in steps if b.source and a.source.stop == b.source.start]
    if len(regular) < max(_NEIGHBOURHOOD, len(beads) - 3):
        return False
    old = [log(len(source.blocks[bead.source.start].raw)) for bead in regular]
    new = [log(len(target.blocks[bead.target.start].raw)) for bead in regular]
    return len(set(old)) > 1 and len(set(new)) > 1 and correlation(old, new) > _AGREEMENT


def _pairs_of(
    source: Document, target: Document, blocks: Bead, evidence: Evidence
) -> Iterator[Pair]:
    old, new, beads = paragraph_of(source, target, blocks, evidence)
    originals = {sentence.text for sentence in old}
    end = target.content(blocks.target[-1]).end
    at_the_very_end = not target.text[end : end + 2].strip(" ")
    for bead in beads:
        if not bead.source or len(bead.source) + len(bead.target) > 3:
            continue
        if bead.confidence < _SURE_SENTENCE or bead.score < _LEAST_SCORE:
            continue
        own = [new[index].text for index in bead.target]
        if not originals.isdisjoint(own):
            continue
        pair = Pair(joined([old[index].text for index in bead.source]), joined(own))
        last = bead.target.stop == len(new)
        being_typed = last and at_the_very_end
        if evidence.once((pair, being_typed), partial(_is_sound, pair, evidence, being_typed)):
            yield pair


def _is_sound(pair: Pair, evidence: Evidence, being_typed: bool) -> bool:
    return not holds_source(*pair) and _is_whole(pair, evidence, being_typed)


def _is_whole(pair: Pair, evidence: Evidence, being_typed: bool) -> bool:
    fit = evidence.of_length([Segment(pair.source)], [Segment(pair.target)], partial=False)
    if pair.target.endswith((":", "：")) or evidence.target_sentences.is_finished(pair.target):
        return fit > -3.0
    if being_typed or pair.source.endswith((":", "：")):
        return False
    # Thai and Lao write no final stop.
    stopless = not evidence.final_stops[1]
    return fit > -2.0 and (stopless or not evidence.source_sentences.is_finished(pair.source))
