"""Pairs the blocks that an edit touched. The aligner sees only those that are out of step."""

from collections.abc import Collection, Iterator, Sequence
from copy import copy
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from enface.align.block_evidence import block_segment, match_blocks
from enface.align.blocks import BlockAligner
from enface.align.plausibility import plausibility
from enface.features.revision.core.bitext import Bitext, Origin, Pairing, Tie
from enface.features.revision.core.commented import Commented
from enface.features.revision.core.comparison import in_order, unchanged
from enface.features.revision.core.pieces import Version

_IN_CONSTRUCTS = ("cell", "field")  # a table or front matter is only read whole
_PLAUSIBLE = -1.0


class _Facing(NamedTuple):
    source: range
    target: range


_Anchors = dict[int, _Facing]  # by each block of the translation


def pairing_of_edits(bitext: Bitext, standing: Sequence[Tie], skim: bool) -> Pairing:
    """Its ties cover at least the blocks that `standing` does not. All other source is omitted.

    With `skim`, words are read only where structure and length leave a doubt.
    """
    if isinstance(bitext, Commented):  # its comments say what belongs together
        return bitext.pairing
    source, target = bitext.source, bitext.target
    edited = _edited(target, standing)
    anchors = _anchors(source, [tie for tie in standing if tie.blocks.start not in edited])
    plain = {
        new: old
        for gap in _gaps(bitext, anchors)
        if not edited.isdisjoint(gap.target)
        for part in _sections(bitext, gap)
        if _is_in_step(bitext, part, skim)
        for old, new in zip(*part, strict=True)
    }
    anchors |= {
        new: _Facing(range(old, old + 1), range(new, new + 1)) for new, old in plain.items()
    }
    olds, news = _doubtful(bitext, anchors, edited)
    if len(news) == len(target.blocks) and len(olds) == len(source.blocks):
        return bitext.pairing
    if (aligned := _aligned(bitext, sorted(olds), sorted(news), skim)) is None:
        return bitext.pairing
    ties, omitted = list(aligned.ties), aligned.omitted
    for new, old in plain.items():
        if new not in news:
            origin = Origin((source.pieces[old],), (target.pieces[new],), source.after(old))
            ties.append(Tie(range(new, new + 1), origin))
            olds.add(old)
    rest = tuple(piece for index, piece in enumerate(source.pieces) if index not in olds)
    ties.sort(key=lambda tie: tie.blocks.start)
    return Pairing(ties, [*omitted, Origin(rest, ())] if rest else omitted)


def _edited(target: Version, standing: Sequence[Tie]) -> set[int]:
    edited = set(range(len(target.blocks))).difference(*(tie.blocks for tie in standing))
    for index in [n for n in edited if target.pieces[n].kind in _IN_CONSTRUCTS]:
        for step in (1, -1):
            near = index + step
            while near not in edited and target.is_tight(max(near, near - step)):
                edited.add(near)
                near += step
    return edited


def _anchors(source: Version, standing: Sequence[Tie]) -> _Anchors:
    """The ties whose source is as it was."""
    ties = sorted(standing, key=lambda tie: tie.blocks.start)
    places = unchanged([piece for tie in ties for piece in tie.origin.source], source.pieces)
    anchors, count = {}, 0
    for blocks, origin in ties:
        first, size = count, len(origin.source)
        count += size
        start = places.get(first, -1) if size else -1
        if start >= 0 and (size == 1 or places.get(count - 1) == start + size - 1):
            for index in blocks:
                anchors[index] = _Facing(range(start, start + size), blocks)
    return anchors


def _gaps(bitext: Bitext, anchors: _Anchors) -> Iterator[_Facing]:
    """Each run of the translation between anchors, with the source between them if that is free."""
    taken = {index for anchor in anchors.values() for index in anchor.source}
    for is_anchored, group in groupby(range(len(bitext.target.blocks)), anchors.__contains__):
        if not is_anchored:
            run = list(group)
            before, after = anchors.get(run[0] - 1), anchors.get(run[-1] + 1)
            stop = after.source.start if after else len(bitext.source.blocks)
            between = range(before.source.stop if before else 0, stop)
            yield _Facing(
                between if taken.isdisjoint(between) else range(0), range(run[0], run[-1] + 1)
            )


def _sections(bitext: Bitext, gap: _Facing) -> Iterator[_Facing]:
    """Cut at the code that both sides have, and at their headings if those are alike."""
    sides = (bitext.source.pieces, gap.source), (bitext.target.pieces, gap.target)
    olds, news = ([n for n in own if pieces[n].kind[:-1] == "heading"] for pieces, own in sides)
    if [sides[0][0][n].kind for n in olds] != [sides[1][0][n].kind for n in news]:
        olds = news = []
    ends = [(gap.source.start, gap.target.start), *zip(olds, news, strict=True)]
    for (a, b), (y, z) in pairwise([*ends, (gap.source.stop, gap.target.stop)]):
        old, new = bitext.source.pieces[a:y], bitext.target.pieces[b:z]
        same = in_order(old, new) if len(old) != len(new) else []
        cuts = [(a + i, b + j) for i, j in same if old[i].kind == "code"]
        for (i, j), (next_i, next_j) in pairwise([(a, b), *cuts, (y, z)]):
            yield _Facing(range(i, next_i), range(j, next_j))


def _is_in_step(bitext: Bitext, part: _Facing, skim: bool) -> bool:
    old = [bitext.source.blocks[index] for index in part.source]
    new = [bitext.target.blocks[index] for index in part.target]
    if [block.kind for block in old] != [block.kind for block in new]:
        return False
    evidence = bitext.setting.evidence
    for one, other in zip(old, new, strict=True):
        if one.raw == other.raw and not other.is_mark:
            continue
        if one.kind in _IN_CONSTRUCTS or other.is_mark:
            return False
        if match_blocks(evidence, [block_segment(one)], [block_segment(other)], skim) < 0:
            return False
        is_read = not skim and one.kind == "paragraph"
        if is_read and plausibility(evidence, [one], [other]) < _PLAUSIBLE:
            return False
    return True


def _doubtful(
    bitext: Bitext, anchors: _Anchors, edited: Collection[int]
) -> tuple[set[int], set[int]]:
    """The blocks of each side that are left, with the anchors beside them."""
    olds = set(range(len(bitext.source.blocks))).difference(*(a.source for a in anchors.values()))
    news: set[int] = set()
    for between, run in _gaps(bitext, anchors):
        if any(index in edited for index in run):
            news.update(run)
            for margin in filter(None, (anchors.get(run[0] - 1), anchors.get(run[-1] + 1))):
                olds.update(margin.source)
                news.update(margin.target)
        elif len(between) <= len(run):  # the source of what was left stale
            olds.difference_update(between)
    return olds, news


def _aligned(
    bitext: Bitext, olds: Sequence[int], news: Sequence[int], skim: bool
) -> Pairing | None:
    """These blocks alone, as two documents. None if that joins blocks which lie apart."""
    source = bitext.source
    excerpt = Bitext(copy(bitext.setting), bitext.source_text, bitext.target_text, skim)
    excerpt.source, excerpt.target = _cut(source, olds), _cut(bitext.target, news)
    aligner = BlockAligner(excerpt.source.blocks, bitext.setting.evidence)
    excerpt.setting.aligner = lru_cache(lambda _text: aligner)
    after = {
        (source.pieces[n], excerpt.source.after(i)): source.after(n) for i, n in enumerate(olds)
    }

    def placed(origin: Origin) -> Origin:
        key = (origin.source[0], origin.after) if origin.source else None
        return origin._replace(after=after.get(key, origin.after)) if key else origin

    ties, omitted = excerpt.pairing
    if any(news[at[-1]] - news[at[0]] >= len(at) for at, _ in ties):
        return None
    return Pairing(
        [Tie(range(news[at[0]], news[at[-1]] + 1), placed(origin)) for at, origin in ties],
        list(map(placed, omitted)),
    )


def _cut(version: Version, indices: Sequence[int]) -> Version:
    part = copy(version)
    part.blocks = [version.blocks[index] for index in indices]
    part.starts = [version.starts[index] for index in indices]
    part.pieces = [version.pieces[index] for index in indices]
    part.front_matter = sum(index < version.front_matter for index in indices)
    return part
