"""Two finished files as one table of translations, for `enface align`."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

from enface.align.beads import Bead, Progress, unreported
from enface.align.block_evidence import block_segment
from enface.align.evidence import Evidence
from enface.align.links import document_links, state_of
from enface.align.paragraphs import sentences_of
from enface.align.passage import joined
from enface.align.relatedness import Witness, are_translations, run_parallel
from enface.align.segments import Segment
from enface.align.texts import align_texts
from enface.align.whole import align_blocks
from enface.formats.document import Document
from enface.languages.words import weighted_length

# With less of either text in confident pairs, the paragraphs may just be cut differently.
_WELL_PAIRED = 0.85


class Row(NamedTuple):
    source: str
    target: str
    confidence: float | None  # the baseline has none
    source_lines: range = range(0)
    target_lines: range = range(0)


class Table(NamedTuple):
    rows: list[Row]
    related: bool  # whether the files are translations of each other


class LengthAligner(NamedTuple):
    """Pairs sentences by their lengths, which come in one list or in one for each paragraph."""

    sentences: Callable[..., list[tuple[range, range]]]
    paragraphs: Callable[..., list[tuple[range, range]]]


def align_lines(
    source: Sequence[str],
    target: Sequence[str],
    evidence: Evidence,
    baseline: LengthAligner | None = None,
    progress: Progress = unreported,
) -> Table:
    """Each line is a sentence, and is in exactly one row. Rows are in the order of both files."""
    source, target = ([line.strip() for line in side] for side in (source, target))
    old, new = ([n for n, line in enumerate(side) if line] for side in (source, target))
    texts = [source[n] for n in old], [target[n] for n in new]
    pairings, related = _pairings(*texts, evidence, progress)
    if baseline:
        lengths = (list(map(weighted_length, side)) for side in texts)
        pairings = [(left, right, None) for left, right in baseline.sentences(*lengths)]
    rows: list[Row] = []
    i = j = 0
    for left, right, confidence in pairings:
        lines = range(old[left[0]], old[left[-1]] + 1) if left else range(i, i)
        others = range(new[right[0]], new[right[-1]] + 1) if right else range(j, j)
        rows += _blanks(range(i, lines.start), range(j, others.start))
        rows.append(Row(_text(texts[0], left), _text(texts[1], right), confidence, lines, others))
        i, j = lines.stop, others.stop
    return Table(rows + _blanks(range(i, len(source)), range(j, len(target))), related)


def align_documents(
    source: Document,
    target: Document,
    evidence: Evidence,
    baseline: LengthAligner | None = None,
    progress: Progress = unreported,
) -> Table:
    segments = [block_segment(block) for block in source.blocks]
    beads, informed = align_blocks(segments, target.blocks, evidence, False, progress)
    links = list(document_links(source, target, beads, informed))
    rows = [Row(link.source.text, link.target.text, link.confidence) for link in links]
    table = Table(rows, are_translations(links))
    if (paired := _paired_share(rows)) < _WELL_PAIRED:
        old, new = (list(chain(*side)) for side in _paragraphs(source, target, evidence))
        pairings, related = _pairings(old, new, evidence, progress)
        rows = [Row(_text(old, left), _text(new, right), sure) for left, right, sure in pairings]
        if related and (_paired_share(rows) > paired + 0.05 or not table.related):
            table = Table(rows, related)
    if not baseline:
        return table
    sides = _paragraphs(source, target, evidence)
    lengths = ([list(map(weighted_length, texts)) for texts in side] for side in sides)
    old, new = ([text for texts in side for text in texts] for side in sides)
    rows = [Row(_text(old, a), _text(new, b), None) for a, b in baseline.paragraphs(*lengths)]
    return table._replace(rows=rows)


def _paragraphs(source: Document, target: Document, evidence: Evidence) -> list[list[list[str]]]:
    sides = (source, evidence.source_sentences), (target, evidence.target_sentences)
    return [
        [
            [sentence.text for sentence in sentences]
            for index in range(len(document.blocks))
            if (sentences := sentences_of(document, [index], segmenter))
        ]
        for document, segmenter in sides
    ]


def _pairings(
    source: Sequence[str], target: Sequence[str], evidence: Evidence, progress: Progress
) -> tuple[list[tuple[range, range, float | None]], bool]:
    beads = align_texts(list(map(Segment, source)), list(map(Segment, target)), evidence, progress)
    beads = list(_with_omissions(beads, len(source)))
    texts = ((_text(source, bead.source), _text(target, bead.target)) for bead in beads)
    witnesses = [
        Witness(state_of(*pair), bead.score, *map(len, pair))
        for bead, pair in zip(beads, texts, strict=True)
    ]
    return [(bead.source, bead.target, bead.confidence) for bead in beads], run_parallel(witnesses)


def _with_omissions(beads: Sequence[Bead], size: int) -> Iterator[Bead]:
    """An untranslated sentence is as sure as the beads on both sides of it."""
    done, before = 0, 1.0
    for bead in [*beads, Bead(range(size, size + 1), range(0), 0.0, 1.0)]:
        if bead.source:
            sure = min(before, bead.confidence)
            yield from (
                Bead(range(n, n + 1), range(0), 0.0, sure) for n in range(done, bead.source[0])
            )
            done, before = bead.source.stop, bead.confidence
        if bead.target:
            yield bead


def _blanks(source: range, target: range) -> list[Row]:
    return [
        Row("", "", 1.0, *(range(0) if n is None else range(n, n + 1) for n in lines))
        for lines in zip_longest(source, target)
    ]


def _text(sentences: Sequence[str], indices: range) -> str:
    return joined(sentences[indices.start : indices.stop])


def _paired_share(rows: Sequence[Row]) -> float:
    paired = sum(
        (len(row.source) + len(row.target)) * (row.confidence or 0.0)
        for row in rows
        if row.source and row.target
    )
    return paired / max(sum(len(row.source) + len(row.target) for row in rows), 1)
