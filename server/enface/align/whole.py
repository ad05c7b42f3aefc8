"""Aligning all the blocks of two documents, with as much care as each part needs."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from math import exp, log, sqrt
from statistics import fmean, stdev
from typing import NamedTuple

from enface.align.beads import Aligner, Bead, Progress, unreported
from enface.align.block_evidence import BLOCK_COSTS, block_segment, match_blocks
from enface.align.evidence import Evidence
from enface.align.segments import Segment
from enface.align.study import Group, learn, survey
from enface.formats.document import VERBATIM_KINDS, Block
from enface.text.sentences import Segmenter

_SURE = 0.95
_MARGIN = 3  # beads on each side of a doubt that are aligned again
_EDIT_MARGIN = 6  # blocks on each side of an edit
# The documents are studied if this many beads, and this share, are in doubt.
_DOUBTS, _DOUBTFUL_SHARE = 3, 0.04
_UNUSUAL = 0.2
_LEAST_LESSON, _MOST_BLOCKS = 10, 600


class Alignment(NamedTuple):
    beads: list[Bead]
    evidence: Evidence  # with whatever the two documents have taught


def align_blocks(
    source: Sequence[Segment],
    blocks: Sequence[Block],
    evidence: Evidence,
    skim: bool,
    progress: Progress = unreported,
) -> Alignment:
    target = _segments(blocks)
    beads = _aligner(source, evidence, skim).align(target, progress=progress)
    if ratio := _unusual_ratio(source, target, beads, evidence.ratio):
        evidence = evidence.at_ratio(ratio)
        beads = _aligner(source, evidence, skim).align(target, progress=progress)
    if skim:
        beads = _reconsidered(beads, _aligner(source, evidence), target)
    prose = [bead for bead in beads if target[bead.target.start].text]
    sure = [bead for bead in prose if bead.source and bead.confidence > _SURE]
    doubts = sum(bead.confidence <= _SURE for bead in prose)
    if doubts < max(_DOUBTS, _DOUBTFUL_SHARE * len(prose)) or len(sure) < _LEAST_LESSON:
        return Alignment(_used_once(beads, source, target), evidence)
    lessons = list(_lessons(source, target, sure[:: len(sure) // _MOST_BLOCKS + 1], evidence))
    old, new = (
        [block for block in side if block.kind not in VERBATIM_KINDS] for side in (source, target)
    )
    evidence = evidence.informed(learn(survey(old, new, evidence.ratio), lessons))
    beads = _aligner(source, evidence).align(target, progress=progress)
    return Alignment(_used_once(beads, source, target), evidence)


def realigned(
    source: Sequence[Segment], blocks: Sequence[Block], before: Sequence[Block], earlier: Alignment
) -> Alignment | None:
    """Keeps the beads that are far from what has changed. None if too few of them are."""
    head, tail = _alike(before, blocks), _alike(before[::-1], blocks[::-1])
    if head == len(before) == len(blocks):
        return earlier
    tail = min(tail, min(len(before), len(blocks)) - head)
    beads, evidence = earlier
    firm = [n for n, bead in enumerate(beads) if bead.source and bead.confidence > _SURE]
    first = max((n + 1 for n in firm if beads[n].target.stop < head - _EDIT_MARGIN), default=0)
    edited = len(before) - tail + _EDIT_MARGIN
    stop = next((n for n in firm if beads[n].target.start > edited), len(beads))
    start, place = (beads[first - 1].target.stop, beads[first - 1].source.stop) if first else (0, 0)
    growth, later = len(blocks) - len(before), beads[stop:]
    end = later[0].target.start + growth if later else len(blocks)
    if end - start > len(blocks) // 2:
        return None
    target = _segments(blocks)
    ending = partial(_ending, later[0].source.start if later else None)
    again = _aligner(source, evidence).align(target[start:end], {place: 0.0}, ending)
    beads = [
        *beads[:first],
        *(bead.shifted(0, start) for bead in again),
        *(bead.shifted(0, growth) for bead in later),
    ]
    return Alignment(_used_once(beads, source, target), evidence)


def _alike(old: Sequence[Block], new: Sequence[Block]) -> int:
    pairs = enumerate(zip(old, new, strict=False))
    return next((n for n, (a, b) in pairs if a != b), min(len(old), len(new)))


def _segments(blocks: Sequence[Block]) -> list[Segment]:
    """A translation in progress breaks off in its last block."""
    return [*map(block_segment, blocks[:-1]), *(block_segment(b, True) for b in blocks[-1:])]


def _used_once(
    beads: list[Bead], source: Sequence[Segment], target: Sequence[Segment]
) -> list[Bead]:
    """The search may go back to a block. It has one translation, and perhaps a copy beside that."""
    used, spurious = set[tuple[int, bool]](), set[Bead]()
    paired = (bead for bead in beads if bead.source)
    for bead in sorted(paired, key=lambda bead: (-round(bead.confidence, 1), -bead.score)):
        is_copy = source[bead.source.start].raw == target[bead.target.start].raw
        claims = {(index, is_copy) for index in bead.source}
        if used.isdisjoint(claims):
            used |= claims
        else:
            spurious.add(bead)
    kept: list[Bead] = []
    for bead in beads:
        if bead in spurious:
            place = kept[-1].source.stop if kept else 0
            added = Bead(range(place, place), range(0), -BLOCK_COSTS.added, 1 - bead.confidence / 2)
            kept += [added._replace(target=range(n, n + 1)) for n in bead.target]
        else:
            kept.append(bead)
    return kept


def _aligner(source: Sequence[Segment], evidence: Evidence, skim: bool = False) -> Aligner:
    return Aligner(source, partial(match_blocks, evidence, skim=skim), BLOCK_COSTS)


def _unusual_ratio(
    source: Sequence[Segment], target: Sequence[Segment], beads: Sequence[Bead], usual: float
) -> float | None:
    """Some translators are far terser or wordier than their language, and steadily so."""
    pairs = [
        (source[bead.source[0]], target[bead.target[0]])
        for bead in beads[:_MOST_BLOCKS]
        if len(bead.source) == len(bead.target) == 1
    ]
    excesses = [
        log(new.length / old.length / usual)
        for old, new in pairs
        if old.kind not in VERBATIM_KINDS and old.text != new.text and old.length > 30 and new.text
    ]
    if len(excesses) < 3 or abs(mean := fmean(excesses)) < _UNUSUAL:
        return None
    return usual * exp(mean) if abs(mean) > 4 * stdev(excesses) / sqrt(len(excesses)) else None


def _reconsidered(beads: Sequence[Bead], aligner: Aligner, target: Sequence[Segment]) -> list[Bead]:
    """Aligns again wherever blocks do not follow each other one to one."""
    doubtful: set[int] = set()
    places = [0, *(bead.source.stop for bead in beads)]
    for number, bead in enumerate(beads):
        in_step = bead.source == range(places[number], places[number] + 1) and len(bead.target) == 1
        cut_short = number == len(beads) - 1 and bead.source.stop < len(aligner.source)
        if cut_short or not in_step or bead.confidence <= _SURE or bead.score < 0:
            doubtful.update(range(number - _MARGIN, number + _MARGIN + 1))
    result: list[Bead] = []
    for in_doubt, run in groupby(range(len(beads)), doubtful.__contains__):
        numbers = list(run)
        first, stop = numbers[0], numbers[-1] + 1
        if not in_doubt:
            result += beads[first:stop]
            continue
        start, end = beads[first].target.start, beads[stop - 1].target.stop
        ending = partial(_ending, places[stop] if stop < len(beads) else None)
        again = aligner.align(target[start:end], {places[first]: 0.0}, ending)
        result += [bead.shifted(0, start) for bead in again]
    return result


def _ending(resumes: int | None, place: int) -> float:
    return 0.0 if resumes is None else -BLOCK_COSTS.of_jump(resumes - place)


def _lessons(
    source: Sequence[Segment], target: Sequence[Segment], beads: Sequence[Bead], evidence: Evidence
) -> Iterator[tuple[Group, Group]]:
    """Sentence by sentence where they are as many, since short pairs teach more."""
    for bead in beads:
        old = _sentences(source, bead.source, evidence.source_sentences)
        new = _sentences(target, bead.target, evidence.target_sentences)
        if len(old) != len(new):
            yield old, new
        else:
            yield from (([a], [b]) for a, b in zip(old, new, strict=True) if a.text != b.text)


def _sentences(blocks: Sequence[Segment], indices: range, segmenter: Segmenter) -> list[Segment]:
    texts = (blocks[index].text for index in indices)
    return [Segment(span.of(text)) for text in texts for span in segmenter.spans(text)]
