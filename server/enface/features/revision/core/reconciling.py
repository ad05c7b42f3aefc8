"""Corrects what history says by what the translation and its source hold today.

History goes wrong where a block recurs, as `</div>` does, and where a translator was ahead of the
source that a commit's date gives.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from enface.align.plausibility import plausibility
from enface.align.segments import Segment
from enface.features.revision.core.bitext import Bitext, Origin
from enface.features.revision.core.comparison import in_order, likeness
from enface.features.revision.core.frames import label_defined, signs_in
from enface.features.revision.core.lines import without_comments
from enface.features.revision.core.marks import is_mark
from enface.features.revision.core.parts import Part
from enface.features.revision.core.pieces import Piece, is_table_rule

_SAME_CODE = 0.75
_EVIDENT = 2.0  # log odds; length alone never gives as much
_MOST_COMPARISONS = 2500  # in one stretch


def reconciled(present: Bitext, earlier: Sequence[Part]) -> list[Part]:
    source, target = present.source, present.target
    recurring = {n for n, part in enumerate(earlier) if _may_recur(part, present)}
    parts = [part._replace(new=()) if n in recurring else part for n, part in enumerate(earlier)]

    def pair(number: int, index: int) -> None:
        blocks, origin, _ = parts[number]
        origin = Origin((source.pieces[index],), origin.target, source.after(index))
        parts[number] = Part(blocks, origin, (index,))

    for numbers, loose in list(_stretches(present, parts)):
        own = [parts[number].origin.target[0] for number in numbers]
        for a, b in in_order([p.gist for p in own], [source.pieces[n].gist for n in loose]):
            pair(numbers[a], loose[b])
    taken = {index for part in parts for index in part.new}
    for number in recurring:
        old, new = earlier[number].origin.source, earlier[number].new
        same_link = not new or _label(source.pieces[new[0]]) == _label(old[0])
        if not parts[number].new and taken.isdisjoint(new) and same_link:
            parts[number] = earlier[number]
    for numbers, loose in list(_stretches(present, parts)):
        kinds = [parts[number].origin.target[0].kind for number in numbers]
        in_step = kinds == [source.pieces[index].kind for index in loose]
        company = len(loose) * in_step
        for rank, number in enumerate(numbers[: _MOST_COMPARISONS // len(loose)]):
            due = [loose[rank]] if in_step else loose
            found = (n for n in due if _renders(parts[number], source.pieces[n], present, company))
            if (index := next(found, None)) is not None:
                pair(number, index)
                loose = loose if in_step else [n for n in loose if n > index]
    # A container ends where its opener says.
    closers = {frame.opener: frame.closer for frame in source.frames.whole}
    numbers_at = {part.blocks[0]: number for number, part in enumerate(parts)}
    owners = {index: number for number, part in enumerate(parts) for index in part.new}
    for _, opener, closer in target.frames.whole:
        first, last = numbers_at.get(opener), numbers_at.get(closer)
        if first is None or last is None or last not in recurring or not parts[first].new:
            continue
        index = closers.get(parts[first].new[0], -1)
        if index >= 0 and source.pieces[index].gist == target.pieces[closer].gist:
            if (other := owners.get(index, last)) != last and parts[other].new == (index,):
                parts[other] = parts[other]._replace(new=())
            pair(last, index)
            owners[index] = last
    return [_believable(part) for part in parts]


def _may_recur(part: Part, present: Bitext) -> bool:
    piece = part.origin.target[0]
    is_line = len(part.blocks) == 1 and part.blocks[0] >= present.target.front_matter
    return is_line and piece.kind in ("markup", "comment") and not is_table_rule(piece.text)


def _label(piece: Piece) -> str:
    return label_defined(piece.kind, piece.text)


def _stretches(present: Bitext, parts: Sequence[Part]) -> Iterator[tuple[list[int], list[int]]]:
    """The parts and the blocks of the source that have no partner, between two pairs in order."""
    source, target = present.source, present.target
    placed = [number for number, part in enumerate(parts) if part.new]
    order = [parts[number].new[0] for number in placed]
    fixed = [(placed[rank], order[rank]) for rank, _ in in_order(order, sorted(order))]
    taken = {index for part in parts for index in part.new}
    for (a, i), (b, j) in pairwise([(-1, -1), *fixed, (len(parts), len(source.blocks))]):
        numbers = [
            number
            for number, (blocks, origin, new) in enumerate(parts[a + 1 : b], a + 1)
            if not new and len(blocks) == 1 and blocks[0] >= target.front_matter
            if not is_mark(origin.target[0].text) and origin.target[0].kind != "cell"
        ]
        loose = [n for n in range(max(i + 1, source.front_matter), j) if n not in taken]
        if numbers and loose:
            yield numbers, loose


def _renders(part: Part, new: Piece, present: Bitext, company: int) -> bool:
    """Whether the part is a translation of this block, and not of the source that history gives.

    `company` counts the unpaired blocks here, if both sides have the same kinds in the same order.
    """
    in_step = company > 0
    old, (own,) = part.origin.source, part.origin.target
    if own.kind != new.kind or part.is_copy:
        return False
    if own.kind == "code":
        bare, now = without_comments(own.text), without_comments(new.text)
        before = likeness(bare, without_comments(old[0].text)) if old else 0.0
        return likeness(bare, now) >= max(_SAME_CODE - 0.25 * in_step, before)
    if not own.is_prose:
        same = list(signs_in(own.text)) == list(signs_in(new.text)) and _label(own) == _label(new)
        return same and not old and (in_step or likeness(own.text, new.text) > 0.4)
    if len(own.tail) > 3 and own.tail == new.tail:
        return True  # the same anchor
    now = fit([new], [own], present)
    if old:
        return now > max(fit(old, [own], present) + _EVIDENT, 0)
    return now > (0 if company > 1 else _EVIDENT)


def fit(source: Sequence[Piece], target: Sequence[Piece], present: Bitext) -> float:
    old, new = ([Segment(piece.text, piece.kind) for piece in side] for side in (source, target))
    return plausibility(present.setting.evidence, old, new)


def _believable(part: Part) -> Part:
    """Markup or code was not made from a block of another kind, so it does not go with that."""
    source, target = part.origin[:2]
    if part.is_obsolete and not target[0].is_prose and source[0].kind != target[0].kind:
        return part._replace(origin=Origin((), target))
    return part
