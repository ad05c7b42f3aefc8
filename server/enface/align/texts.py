"""Aligning two finished runs of sentences of any length, in passes that learn from each other."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from math import inf
from operator import attrgetter

from enface.align.beads import Aligner, Bead, Costs, Progress, unreported
from enface.align.evidence import Evidence
from enface.align.landmarks import Landmarks
from enface.align.segments import Segment
from enface.align.study import learn, survey

# Within paragraphs that translate each other, sentences are seldom left out.
_PARAGRAPH = Costs(
    {(1, 1): 0.0, (1, 2): 2.9, (2, 1): 3.0, (1, 3): 6.0, (3, 1): 6.0, (2, 2): 7.0},
    skip=5.5,
    added=6.5,
)
_MOST_UNMARKED = 16  # sentences in a row with no stop between them
_ROUGH = Costs(
    {(1, 1): 0.0, (1, 2): 2.6, (2, 1): 2.6, (1, 3): 5.0, (3, 1): 5.0},
    skip=4.5,
    added=5.0,
    backwards=9.0,
    added_again=0.35,
    stray=0.5,
)
_FINE = _ROUGH._replace(
    shapes={
        **_ROUGH.shapes,
        (2, 2): 4.0,
        **dict.fromkeys([(2, 3), (3, 2)], 6.0),
        **dict.fromkeys([(1, 4), (4, 1)], 7.0),
        (3, 3): 8.0,
        (1, 5): 9.0,
    },
    backwards=inf,
    beam=14.0,
    places=7,
)
# How much likelier a bead is to go on after a sentence that ends so, and before a small letter.
_GOES_ON = {".": 0.0, "?": -0.5, ":": 1.0, ";": 2.0, "": -0.5}
_SMALL_LETTER = 0.5
_SAME_ENDING, _LOST_ENDING = 1.2, -1.0
_COPY = 12.0
_SURE = 0.9
_TEACHING = 0.5
_PASSES = 2
_SAMPLE = 1500  # sentences, of a longer text, from which the lexicon is learnt
_STRETCH = 12
_LONGEST_PARAGRAPH = 16
_MOST_SKIMMED = 6
_SKIMMED = 0.99


def align_sentences(
    source: Sequence[Segment], target: Sequence[Segment], evidence: Evidence, skim: bool = False
) -> list[Bead]:
    """For a paragraph whose translation is probably finished."""
    if skim and len(source) == len(target) <= _MOST_SKIMMED:
        fits = [evidence.of_length([a], [b], False) for a, b in zip(source, target, strict=True)]
        if min(fits) > 0:
            return [
                Bead(range(n, n + 1), range(n, n + 1), fit, _SKIMMED) for n, fit in enumerate(fits)
            ]
    if min(len(source), len(target)) > _LONGEST_PARAGRAPH:
        return align_texts(source, target, evidence)
    aligner = Aligner(source, partial(match_sentences, evidence), paragraph_costs(evidence))
    return aligner.align(target, ending=lambda place: 2.5 * (place == len(source)))


def paragraph_costs(evidence: Evidence) -> Costs:
    """Where no mark ends a sentence, what looks like one may be any number of them."""
    if len(set(evidence.final_stops)) == 1:
        return _PARAGRAPH
    counts = range(2, _MOST_UNMARKED + 1)
    shapes = [(n, 1) if evidence.final_stops[0] else (1, n) for n in counts]
    return _PARAGRAPH._replace(shapes={**_PARAGRAPH.shapes, **dict.fromkeys(shapes, 0.0)})


def align_texts(
    source: Sequence[Segment],
    target: Sequence[Segment],
    evidence: Evidence,
    progress: Progress = unreported,
) -> list[Bead]:
    """Beads in the order of both texts."""
    ratio = evidence.ratio
    if len(source) > _STRETCH and abs(len(source) - len(target)) < len(source) / 10:
        found = sum(s.length for s in target) / sum(s.length for s in source)
        ratio = ratio if 0.8 < found / ratio < 1.25 else found
    surveyed = survey(source, target, ratio)
    informed = evidence.informed(surveyed)
    beads = _aligner(source, informed, _ROUGH, by_lexicon=False).align(target[:_SAMPLE])
    for _ in range(_PASSES):
        pairs = [
            (source[b.source.start : b.source.stop], target[b.target.start : b.target.stop])
            for b in beads
            if b.source and b.confidence > _TEACHING
        ]
        informed = evidence.informed(learn(surveyed, pairs))
        if len(target) > _SAMPLE:
            beads = _aligner(source, informed, _ROUGH).align(target, progress=progress)
            return _refined(source, target, beads, informed, only_doubts=True)
        beads = _refined(source, target, beads, informed, only_doubts=False)
    return beads


def _aligner(
    source: Sequence[Segment], evidence: Evidence, costs: Costs, by_lexicon: bool = True
) -> Aligner:
    landmarks = Landmarks(
        source, evidence.glosses.rare_keys if by_lexicon else attrgetter("key_set")
    )
    return Aligner(
        source, partial(match_sentences, evidence), costs, evidence.source_lengths, landmarks
    )


def match_sentences(
    evidence: Evidence, source: Sequence[Segment], target: Sequence[Segment]
) -> float:
    several, score = len(source) + len(target) > 2, 0.0
    if [a for a in source for b in target if a.text == b.text]:
        return -inf if several else _COPY
    if len(source) > 1 and (not target[-1].text or evidence.is_too_early(source, target)):
        return -inf
    unfinished = target[-1].partial
    length = evidence.of_length(source, target, unfinished)
    if several:
        if not unfinished and any(segment.partial for segment in target):
            length = max(length, evidence.of_length(source, target, True) - 2)
        if length < -3.5:
            return -inf
        score += _of_joints(source) + _of_joints(target)
    if not unfinished and all(evidence.final_stops):
        score += _of_endings(source[-1].ending, target[-1].ending)
    return score + length + evidence.of_words(source, target, unfinished)


def _of_joints(side: Sequence[Segment]) -> float:
    return sum(
        [
            _GOES_ON[before.ending] + _SMALL_LETTER * after.text[:1].islower()
            for before, after in pairwise(side)
            if not before.partial
        ]
    )


def _of_endings(old: str, new: str) -> float:
    if old == new:
        return 0.0 if old == "." else _SAME_ENDING
    return 0.0 if old and new else _LOST_ENDING


def _refined(
    source: Sequence[Segment],
    target: Sequence[Segment],
    beads: Sequence[Bead],
    evidence: Evidence,
    only_doubts: bool,
) -> list[Bead]:
    """Aligns again, with every shape of bead, between the places that are beyond doubt."""
    cuts = [(0, 0, 0)]
    for number in _firm_boundaries(beads):
        bead = beads[number]
        if only_doubts or bead.target.start - cuts[-1][2] >= _STRETCH:
            cuts.append((number, bead.source.start, bead.target.start))
    cuts.append((len(beads), len(source), len(target)))
    refined: list[Bead] = []
    for (first, old, new), (stop, old_stop, new_stop) in pairwise(cuts):
        if only_doubts and first and stop - first == 1:
            refined.append(beads[first])
            continue
        aligner = _aligner(source[old:old_stop], evidence, _FINE)
        refined += [b.shifted(old, new) for b in aligner.align(target[new:new_stop], whole=True)]
    return refined


def _firm_boundaries(beads: Sequence[Bead]) -> list[int]:
    """The most beads, in the order of the source, that are sure and touch a sure one before."""
    tails: list[int] = []  # for each length of chain, the least place at which one ends
    ends: list[int] = []
    previous: dict[int, int | None] = {}
    for number, (before, bead) in enumerate(pairwise(beads), 1):
        touching = before.source and bead.source and before.source.stop == bead.source.start
        if (
            touching
            and min(before.confidence, bead.confidence) > _SURE
            and min(before.score, bead.score) > 0
        ):
            length = bisect_left(tails, bead.source.start)
            previous[number] = ends[length - 1] if length else None
            tails[length : length + 1], ends[length : length + 1] = [bead.source.start], [number]
    chain, last = [], ends[-1] if ends else None
    while last is not None:
        chain.append(last)
        last = previous[last]
    return chain[::-1]
