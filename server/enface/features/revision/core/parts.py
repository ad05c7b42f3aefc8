"""A translation in parts, each set beside the blocks of today's source that it stands for."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz import fuzz, process

from enface.features.revision.core.bitext import Bitext, Origin, Pairing, Tie
from enface.features.revision.core.comparison import compare, in_order, likeness
from enface.features.revision.core.pieces import Piece, Version, name_of

_AKIN = 75  # in hundredths
_KEY = re.compile(r"[\w.-]+(?=\s*[:=])")


class Part(NamedTuple):
    blocks: range  # of the translation
    origin: Origin
    new: tuple[int, ...] = ()  # none for the translator's own text, and for a source that has gone

    @property
    def is_obsolete(self) -> bool:
        return bool(self.origin.source) and not self.new

    @property
    def is_copy(self) -> bool:
        return self.origin.source == self.origin.target


def parts_of(present: Bitext, pairing: Pairing) -> list[Part]:
    """In order; they cover the translation."""
    source, ties = present.source, _with_copies(present, pairing)
    old = [piece for tie in ties for piece in tie.origin.source]
    owners = [number for number, tie in enumerate(ties) for _ in tie.origin.source]
    older = {origin.source[0] for origin in pairing.omitted if not origin.target}
    new: list[list[int]] = [[] for _ in ties]
    joined = set[int]()  # ties whose source has become one block with that of an earlier one
    for step in compare(old, source.pieces, older):
        first, last = owners[step.old[0]], owners[step.old[-1]]
        new[first] += step.new
        joined.update(range(first + 1, last + 1))
    parts: list[Part] = []
    for number, (blocks, origin) in enumerate(ties):
        part = Part(blocks, origin, tuple(sorted(new[number])))
        parts.append(_both(parts.pop(), part) if number in joined else part)
    return parts


def _both(one: Part, other: Part) -> Part:
    a, b = one.origin, other.origin
    origin = Origin(a.source + b.source, a.target + b.target, a.after, a.sure and b.sure)
    return Part(range(one.blocks.start, other.blocks.stop), origin, one.new + other.new)


def _with_copies(present: Bitext, pairing: Pairing) -> list[Tie]:
    """A copy of a block that is new in the source was made from that block, whatever else says."""
    source = present.source
    known = {piece for tie in pairing.ties for piece in tie.origin.source}
    new = Counter(piece for piece in source.pieces if piece not in known)
    standing = set(source.pieces)
    ties = []
    for blocks, origin in pairing.ties:
        is_current = origin.source and standing.issuperset(origin.source)
        if len(blocks) == 1 and new[origin.target[0]] > 0 and not is_current:
            new[origin.target[0]] -= 1
            origin = Origin(origin.target, origin.target, origin.after)
        ties.append(Tie(blocks, origin))
    return ties


def runs(numbers: Sequence[int]) -> list[range]:
    found: list[range] = []
    for number in numbers:
        start = found.pop().start if found and found[-1].stop == number else number
        found.append(range(start, number + 1))
    return found


def unclaimed(source: Version, parts: Sequence[Part]) -> list[int]:
    claimed = claimed_by(parts)
    return [index for index in range(len(source.blocks)) if index not in claimed]


def left_out(present: Bitext, parts: Sequence[Part], omitted: Sequence[Origin]) -> set[int]:
    """The blocks of the source that have no translation, and are no news."""
    source, loose = present.source, unclaimed(present.source, parts)
    counts = Counter(source.pieces)
    placed = {(piece, origin.after) for origin in omitted for piece in origin.source}
    known = {piece for piece, _ in placed}
    found: set[int] = set()
    for index in loose:
        piece = source.pieces[index]
        in_place = (piece, source.after(index)) in placed or index - 1 in found
        if piece in known and (in_place or counts[piece] == 1):
            found.add(index)
    texts = [piece.text for piece in source.pieces]
    for piece in known - counts.keys() if len(found) < len(loose) else ():
        akin = process.extractOne(piece.text, texts, scorer=fuzz.ratio, score_cutoff=_AKIN)
        found.update(akin[2:] if akin else ())
    found.update(_held_already(source, present.target, loose))
    return _with_constructs(source, found.intersection(loose), set(loose))


def _held_already(source: Version, target: Version, loose: Sequence[int]) -> list[int]:
    """Front matter must not have a key twice."""

    def key(piece: Piece) -> str | None:
        found = _KEY.match(piece.lead or piece.text)
        return found[0] if found else None

    keys = {key(piece) for piece in target.pieces[: target.front_matter]} - {None}
    return [n for n in loose if n < source.front_matter and key(source.pieces[n]) in keys]


def _with_constructs(source: Version, found: set[int], loose: set[int]) -> set[int]:
    """A new row cannot be added to a table that was left out, nor a key to such front matter."""
    start = 0
    for stop in range(1, len(source.blocks) + 1):
        if stop == source.front_matter or (
            stop > source.front_matter and not source.is_tight(stop)
        ):
            construct = range(start, stop)
            if loose.issuperset(construct) and not found.isdisjoint(construct):
                found.update(construct)
            start = stop
    return found


def moved(present: Bitext, parts: Sequence[Part]) -> set[int]:
    """The parts that the source has moved. An order of the translator's own is left as it is."""
    source = present.source
    placed = [number for number, part in enumerate(parts) if part.new]
    order = [parts[number].new[0] for number in placed]
    staying = {rank for rank, _ in in_order(order, sorted(order))}
    strays: list[list[int]] = []
    following = dict(pairwise(sorted(order)))
    for rank in range(len(placed)):
        if rank not in staying:
            if (
                strays
                and strays[-1][-1] == rank - 1
                and following.get(order[rank - 1]) == order[rank]
            ):
                strays[-1].append(rank)
            else:
                strays.append([rank])
    found: set[int] = set()
    for run in strays:
        first, last = parts[placed[run[0]]], parts[placed[run[-1]]]
        ends = (first.new[0], last.new[-1] + 1)
        # Part of a line cannot stay behind alone.
        in_line = any(
            0 < n < len(source.blocks) and not source.gap_before(n).strip(" \t") for n in ends
        )
        earlier = (p.origin.source[-1] for p in parts[: placed[run[0]]][::-1] if p.origin.source)
        followed = first.origin.after == name_of(next(earlier, None))
        is_moved = followed or first.origin.after != source.after(first.new[0])
        if in_line or (is_moved and any(_is_known(parts[placed[r]], present) for r in run)):
            found.update(placed[rank] for rank in run)
    # A container moves only with all that it holds.
    moving = {index for number in found for index in parts[number].blocks}
    torn = {
        end
        for _, *ends in present.target.frames.whole
        for end in ends
        if ends[0] != ends[1] and not moving.issuperset(range(ends[0], ends[1] + 1))
    }
    return {number for number in found if torn.isdisjoint(parts[number].blocks)}


def _is_known(part: Part, present: Bitext) -> bool:
    """Whether its own words show where it belongs. Markup recurs, and so may much of a listing."""
    old, new = part.origin.source[0], present.source.pieces[part.new[0]]
    if not old.is_prose:
        return part.blocks[0] < present.target.front_matter or (old.kind == "code" and old == new)
    return likeness(old.text, new.text) > 0.8


def claimed_by(parts: Sequence[Part]) -> set[int]:
    """The blocks of the source that have a partner."""
    return {index for part in parts for index in part.new}
