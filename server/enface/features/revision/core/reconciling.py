"""Corrects what history says by what the translation and its source hold today.

History goes wrong where a block recurs, as `</div>` does, and where a translator was ahead of the
source that a commit's date gives.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, takewhile

from enface.align.plausibility import plausibility_of
from enface.align.segments import Segment
from enface.features.revision.core.bitext import SURE, Bitext, Origin
from enface.features.revision.core.comparison import in_order, likeness
from enface.features.revision.core.frames import label_defined, signs_in
from enface.features.revision.core.lines import without_comments
from enface.features.revision.core.marks import is_mark
from enface.features.revision.core.parts import Part, claimed_by
from enface.features.revision.core.pieces import Piece, is_table_rule
from enface.formats.document import WRAPPING_KINDS

_MOST_ITEMS = 16
_SAME_CODE = 0.75
_EVIDENT = 2.0  # log odds; length alone never gives as much
_MOST_COMPARISONS = 2500  # in one stretch


def reconciled(present: Bitext, parts: Sequence[Part]) -> list[Part]:
    found = _by_content(
        present, _by_identity(present, _by_aligner(present, _in_rows(present, parts)))
    )
    return [
        _believable(part)
        for part in _with_closers(present, _apart(present, _widened(present, found)))
    ]


def _paired(part: Part, present: Bitext, *new: int) -> Part:
    """As made from these blocks of today's source."""
    source = tuple(present.source.pieces[index] for index in new)
    return Part(part.blocks, Origin(source, part.origin.target, present.source.after(new[0])), new)


def _in_rows(present: Bitext, earlier: Sequence[Part]) -> list[Part]:
    """A cell stays with the rest of its row, though another table has the same words."""
    source, target, parts = present.source, present.target, list(earlier)
    fixed, taken = dict(_in_order(parts)), claimed_by(parts)
    # Those that have gone astray come first, since they may hold the source of another.
    for number, (blocks, origin, new) in sorted(enumerate(earlier), key=lambda one: not one[1].new):
        if (new or not origin.source) and number not in fixed and origin.target[0].kind == "cell":
            for by in (1, -1):
                index, later = fixed.get(number + by, -2) - by, by > 0
                if index < 0 or index >= len(source.blocks) or index in taken:
                    continue
                if not source.gap_before(index + later) + target.gap_before(blocks[0] + later):
                    made = parts[number]._replace(new=(index,))
                    parts[number] = made if new else _paired(made, present, index)
                    taken = taken.difference(new) | {index}
                    break
    return parts


def _by_aligner(present: Bitext, earlier: Sequence[Part]) -> Sequence[Part]:
    """To move or remove text, history must explain it better than its place does."""
    pieces, fixed = present.source.pieces, dict(_in_order(earlier))
    if all(
        n in fixed or not p.origin.source or _may_recur(p, present) for n, p in enumerate(earlier)
    ):
        return earlier
    today = {
        b.target: b.source[0] for b in present.beads if len(b.source) == 1 and b.confidence >= SURE
    }
    disputed: dict[int, int] = {}
    for number, (blocks, (old, own, *_), new) in enumerate(earlier):
        index = today.get(blocks, -1)
        if index < 0 or not old or index in new or pieces[index].kind != own[0].kind:
            continue
        if own[0].kind == "code":
            now, before = (likeness(own[0].text, piece.text) for piece in (pieces[index], old[0]))
            wins = now > before - 0.1
        else:
            needed = _EVIDENT if number in fixed or own[0].kind == "item" else -0.5 if new else 0.5
            gain = fit([pieces[index]], own, present) - fit(old, own, present)
            wins = own[0].is_prose and own[0].kind != "cell" and gain > needed
        if wins and old != own:
            disputed[number] = index
    parts = [part._replace(new=()) if n in disputed else part for n, part in enumerate(earlier)]
    taken = claimed_by(parts)
    for number, index in disputed.items():
        if index not in taken:
            parts[number] = parts[number]._replace(new=(index,))
    return _restored(parts, earlier, present)


def _by_identity(present: Bitext, earlier: Sequence[Part]) -> list[Part]:
    """Markup goes with the same markup between the same neighbours."""
    parts = [part._replace(new=()) if _may_recur(part, present) else part for part in earlier]
    for numbers, loose in list(_stretches(present, parts)):
        own = [parts[number].origin.target[0].gist for number in numbers]
        for a, b in in_order(own, [present.source.pieces[n].gist for n in loose]):
            parts[numbers[a]] = _paired(parts[numbers[a]], present, loose[b])
    return _restored(parts, earlier, present)


def _restored(parts: Sequence[Part], earlier: Sequence[Part], present: Bitext) -> list[Part]:
    """A part that has found nothing better gets back its source, if that is still free."""
    taken, found = claimed_by(parts), list(parts)
    for number, (_, origin, new) in enumerate(earlier):
        if new and not parts[number].new and taken.isdisjoint(new):
            same_link = _label(present.source.pieces[new[0]]) == _label(origin.source[0])
            found[number] = earlier[number] if same_link else parts[number]
    return found


def _by_content(present: Bitext, earlier: Sequence[Part]) -> list[Part]:
    """A part with no source, or with one far away, may translate a block that stands beside it."""
    pieces, fixed = present.source.pieces, dict(_in_order(earlier))
    parts = [p if n in fixed else p._replace(new=()) for n, p in enumerate(earlier)]
    for numbers, loose in list(_stretches(present, parts)):
        kinds = [parts[number].origin.target[0].kind for number in numbers]
        company = len(loose) * (kinds == [pieces[index].kind for index in loose])
        rest = loose
        for rank, number in enumerate(numbers[: _MOST_COMPARISONS // len(loose)]):
            due, part = [loose[rank]] if company else rest, earlier[number]
            found = (n for n in due if _renders(part, pieces[n], present, company))
            if (index := next(found, None)) is not None:
                parts[number], rest = _paired(part, present, index), [n for n in rest if n > index]
    parts = _restored(parts, earlier, present)
    for numbers, loose in list(_stretches(present, parts)):
        # Code, or an image, that has taken the place of another is a change of it, however unlike.
        for sort in ("code", "<img"):
            gone = [n for n in numbers if [*map(_sort, parts[n].origin.source)] == [sort]]
            if len(gone) == len(come := [n for n in loose if _sort(pieces[n]) == sort]):
                for number, index in zip(gone, come, strict=True):
                    parts[number] = parts[number]._replace(new=(index,))
        if len(numbers) == 1 and _renders_both(parts[numbers[0]], loose, present):
            parts[numbers[0]] = _paired(parts[numbers[0]], present, *loose)
    return parts


def _renders_both(part: Part, loose: list[int], present: Bitext) -> bool:
    """Whether a paragraph that has no source translates two of the source's together."""
    own, both = part.origin.target, [present.source.pieces[index] for index in loose]
    is_running = all(piece.kind == "paragraph" for piece in (*both, *own))
    if part.origin.source or not is_running or loose != [loose[0], loose[0] + 1]:
        return False
    return fit(both, own, present) > max(0, *(fit([one], own, present) for one in both))


def _widened(present: Bitext, earlier: Sequence[Part]) -> list[Part]:
    """A long paragraph may also translate the items that follow its source."""
    pieces, parts = present.source.pieces, list(earlier)
    taken = claimed_by(parts)
    for number, (blocks, origin, new) in enumerate(earlier):
        if not new or origin.source == origin.target or origin.target[0].kind not in WRAPPING_KINDS:
            continue
        later = range(new[-1] + 1, min(new[-1] + _MOST_ITEMS, len(pieces)))
        free = tuple(
            takewhile(lambda n: n not in taken and pieces[n].kind in WRAPPING_KINDS, later)
        )
        sources = [(*origin.source, *(pieces[n] for n in free[:k])) for k in range(len(free) + 1)]
        fits = [fit(source, origin.target, present) for source in sources] if free else [0.0]
        if max(fits) > max(fits[0] + 2 * _EVIDENT, 0):
            size = fits.index(max(fits))
            parts[number] = Part(blocks, origin._replace(source=sources[size]), new + free[:size])
    return parts


def _apart(present: Bitext, parts: Sequence[Part]) -> Iterator[Part]:
    """Of two blocks that seemed to share a source, the first may have one of its own."""
    taken = {-1, *claimed_by(parts)}
    for part in parts:
        blocks, origin, new = part
        if len(blocks) == 2 and len(new) == 1 and new[0] - 1 not in taken:
            piece, first = present.source.pieces[new[0] - 1], origin.target[:1]
            if piece.kind == first[0].kind and fit([piece], first, present) > _EVIDENT:
                yield _paired(Part(blocks[:1], origin._replace(target=first)), present, new[0] - 1)
                part = Part(blocks[1:], origin._replace(target=origin.target[1:]), new)
        yield part


def _with_closers(present: Bitext, earlier: Iterable[Part]) -> list[Part]:
    """A container ends where its opener says, and has no source unless that has."""
    source, target, parts = present.source, present.target, list(earlier)
    closers = {frame.opener: frame.closer for frame in source.frames.whole}
    numbers = {part.blocks[0]: number for number, part in enumerate(parts)}
    owners = {index: number for number, part in enumerate(parts) for index in part.new}
    for _, opener, closer in target.frames.whole:
        if opener not in numbers or closer not in numbers or opener == closer:
            continue
        first, last = parts[numbers[opener]], numbers[closer]
        if not first.new and _may_recur(parts[last], present):
            blocks, origin, _ = parts[last]
            parts[last] = Part(blocks, origin if first.origin.source else Origin((), origin.target))
        index = closers.get(first.new[0], -1) if first.new else -1
        same = index >= 0 and source.pieces[index].gist == target.pieces[closer].gist
        if same and _may_recur(parts[last], present):
            if (other := owners.get(index, last)) != last and parts[other].new == (index,):
                parts[other] = parts[other]._replace(new=())
            parts[last], owners[index] = _paired(parts[last], present, index), last
    return parts


def _in_order(parts: Sequence[Part]) -> list[tuple[int, int]]:
    """The most parts that follow the source's order, each with its first block there."""
    placed = [(number, part.new[0]) for number, part in enumerate(parts) if part.new]
    order = [index for _, index in placed]
    return [placed[rank] for rank, _ in in_order(order, sorted(order))]


def _may_recur(part: Part, present: Bitext) -> bool:
    piece = part.origin.target[0]
    is_line = len(part.blocks) == 1 and part.blocks[0] >= present.target.front_matter
    return is_line and piece.kind in ("markup", "comment") and not is_table_rule(piece.text)


def _sort(piece: Piece) -> str:
    return piece.text.lstrip()[:4] if piece.kind == "markup" else piece.kind


def _label(piece: Piece) -> str:
    return label_defined(piece.kind, piece.text)


def _stretches(present: Bitext, parts: Sequence[Part]) -> Iterator[tuple[list[int], list[int]]]:
    """The parts and the blocks of the source that have no partner, between two pairs in order."""
    source, target = present.source, present.target
    taken = claimed_by(parts)
    for (a, i), (b, j) in pairwise([(-1, -1), *_in_order(parts), (len(parts), len(source.blocks))]):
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
    if own.kind != new.kind or part.is_copy or (new,) == old:
        return False
    if own.kind == "code":
        bare = without_comments(own.text)
        today, *before = (likeness(bare, without_comments(piece.text)) for piece in (new, *old))
        return today > max([_SAME_CODE - 0.25 * in_step, *before])
    if not own.is_prose:
        same = list(signs_in(own.text)) == list(signs_in(new.text)) and _label(own) == _label(new)
        return same and not old and (in_step or likeness(own.text, new.text) > 0.4)
    if len(own.tail) > 3 and own.tail == new.tail:
        return True  # the same anchor
    now = fit([new], [own], present)
    if part.new:  # of two texts that are much alike, it is more likely the near one
        return now > max(fit(old, [own], present) - 0.5, _EVIDENT)
    if old:
        return now > max(fit(old, [own], present) + _EVIDENT, 0)
    return now > (0 if company > 1 else _EVIDENT)


def fit(source: Sequence[Piece], target: Sequence[Piece], present: Bitext) -> float:
    old, new = ([Segment(piece.text, piece.kind) for piece in side] for side in (source, target))
    return plausibility_of(present.setting.evidence, old, new)


def _believable(part: Part) -> Part:
    """Markup or code was not made from a block of another kind, so it does not go with that."""
    source, target = part.origin[:2]
    if part.is_obsolete and not target[0].is_prose and source[0].kind != target[0].kind:
        return part._replace(origin=Origin((), target))
    return part
