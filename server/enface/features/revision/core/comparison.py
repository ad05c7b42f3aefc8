"""What became of each block, and of each sentence, between two versions of a source."""

from collections import defaultdict, deque
from collections.abc import Callable, Container, Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Indel, LCSseq

from enface.features.revision.core.pieces import Piece
from enface.formats.document import WRAPPING_KINDS
from enface.languages.words import spellings_in

# How alike two texts must be for one to be a revision of the other.
_IN_PLACE = 0.35
_ELSEWHERE = 0.65
_SENTENCE = 0.4
_SPLIT = 0.5  # the share of its words that a block has from the one that it was split from
_MOST_CUTS = 2000
_SHORT = 6  # words; so few say nothing, and the place decides
_MOST_COMPARISONS = 250_000  # in one stretch; beyond that only near blocks are compared
_READ_LIMIT = 600  # words
_STEM = 5  # letters


class Step(NamedTuple):
    """Old items and the new ones that stand for them. One side may be empty."""

    old: range
    new: range


@lru_cache(maxsize=4096)
def _words(text: str) -> list[int]:
    stems = [word[:_STEM] for word in spellings_in(text.lower())] or list(text)
    return [hash(stem) for stem in stems[:_READ_LIMIT]]


def likeness(one: str, other: str) -> float:
    """From 0 to 1: the share of words that both have in the same order."""
    return Indel.normalized_similarity(_words(one), _words(other))


def in_order(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[tuple[int, int]]:
    """The indices of a longest common subsequence."""
    numbers: dict[Hashable, int] = {}
    a, b = ([numbers.setdefault(item, len(numbers)) for item in side] for side in (old, new))
    runs = Indel.opcodes(a, b).as_matching_blocks()
    return [(i + n, j + n) for i, j, size in runs for n in range(size)]


def unchanged(old: Sequence[Piece], new: Sequence[Piece]) -> dict[int, int]:
    """From each old block that still stands, wherever that is, to its new index."""
    places: dict[Piece, list[int]] = defaultdict(list)
    for j, piece in enumerate(new):
        places[piece].append(j)
    counts: dict[Piece, int] = defaultdict(int)
    for piece in old:
        counts[piece] += 1
    # Blocks that occur once go first, and take their neighbours along: a fence or a "Yes" in a
    # table belongs to what stands beside it.
    found = {i: places[p][0] for i, p in enumerate(old) if counts[p] == len(places[p]) == 1}
    taken = set(found.values())
    for by in (1, -1):
        for i, j in list(found.items()):
            i, j = i + by, j + by
            while 0 <= i < len(old) and 0 <= j < len(new) and old[i] == new[j]:
                if i in found or j in taken:
                    break
                found[i] = j
                taken.add(j)
                i, j = i + by, j + by
    for olds, news in list(_stretches(found, len(old), len(new))):
        for a, b in in_order([old[i] for i in olds], [new[j] for j in news]):
            found[olds[a]] = news[b]
    taken = set(found.values())
    free = {piece: deque(j for j in js if j not in taken) for piece, js in places.items()}
    return found | {
        i: free[p].popleft() for i, p in enumerate(old) if i not in found and free.get(p)
    }


def _stretches(found: dict[int, int], old: int, new: int) -> Iterator[tuple[list[int], list[int]]]:
    """The unpaired indices of each side between two pairs that kept their order."""
    olds, news = sorted(found), sorted(found.values())
    kept = [(olds[a], news[b]) for a, b in in_order([found[i] for i in olds], news)]
    taken = set(news)
    for (i, j), (next_i, next_j) in pairwise([(-1, -1), *kept, (old, new)]):
        left = [n for n in range(i + 1, next_i) if n not in found]
        right = [n for n in range(j + 1, next_j) if n not in taken]
        if left and right:
            yield left, right


def compare(old: Sequence[Piece], new: Sequence[Piece], older: Container[Piece] = ()) -> list[Step]:
    """The old blocks that live on, changed or not, in order. The rest were removed or added.

    `older` are blocks that the old source had besides, and so are hardly revisions of these.
    """
    found = unchanged(old, new)

    def stretches() -> list[tuple[list[int], list[int]]]:
        both = _stretches(found, len(old), len(new))
        return [(olds, [j for j in news if new[j] not in older]) for olds, news in both]

    for olds, news in stretches():
        found |= _best_pairs(old, olds, new, news, _IN_PLACE)
    taken = set(found.values())
    olds = [i for i, piece in enumerate(old) if i not in found and _is_telling(piece)]
    news = [j for j, piece in enumerate(new) if j not in taken and _is_telling(piece)]
    found |= _best_pairs(old, olds, new, news, _ELSEWHERE)
    for olds, news in stretches():
        if [old[i].kind for i in olds] == [new[j].kind for j in news]:
            pairs = zip(olds, news, strict=True)
            found |= {i: j for i, j in pairs if _goes_by_place(old[i], new[j])}
    for olds, news in stretches():
        found |= _first_of_many(old, olds, new, news)
        found |= {i: j for j, i in _first_of_many(new, news, old, olds).items() if i not in found}
    return _with_splits(found, old, new)


def _first_of_many(
    wholes: Sequence[Piece], ones: list[int], bits: Sequence[Piece], many: list[int]
) -> dict[int, int]:
    """Pairs a block with the first of those that it was cut into, each too small to resemble it."""
    pairs: dict[int, int] = {}
    for i in ones if len(ones) * len(many) < _MOST_CUTS else ():
        free = set(many).difference(pairs.values())
        for j in sorted(free):
            cut = _widened(range(j, j + 1), bits, free.__contains__, wholes[i : i + 1])
            if (
                len(cut) > 1
                and likeness(_text(bits[cut.start : cut.stop]), wholes[i].text) > _ELSEWHERE
            ):
                pairs[i] = cut.start
                break
    return pairs


def _is_telling(piece: Piece) -> bool:
    return len(_words(piece.text)) >= _SHORT


def _goes_by_place(old: Piece, new: Piece) -> bool:
    if old.kind == "field":
        return old.gist[1] == new.gist[1]
    if old.kind == "markup":
        return likeness(old.text, new.text) > 0
    short = not _is_telling(old) and not _is_telling(new)
    return old.kind not in WRAPPING_KINDS or likeness(old.text, new.text) > (0.0 if short else 0.2)


def _best_pairs(
    old: Sequence[Piece], olds: list[int], new: Sequence[Piece], news: list[int], least: float
) -> dict[int, int]:
    reach = max(_MOST_COMPARISONS // (2 * len(olds) + 1), 2)
    scored = []
    for rank, i in enumerate(olds):
        middle = rank * len(news) // len(olds)
        for j in news[max(middle - reach, 0) : middle + reach]:
            if (score := _block_likeness(old[i], new[j])) >= least:
                scored.append((-score, abs(i - olds[0] - j + news[0]), i, j))
    pairs: dict[int, int] = {}
    taken = set()
    for *_, i, j in sorted(scored):
        if i not in pairs and j not in taken:
            pairs[i] = j
            taken.add(j)
    return pairs


def _block_likeness(old: Piece, new: Piece) -> float:
    headings = old.kind[:-1] == new.kind[:-1] == "heading"
    if old.kind != new.kind and not headings and not {old.kind, new.kind} <= WRAPPING_KINDS:
        return 0.0
    if old.kind == "field":
        return float(old.gist[1] == new.gist[1])
    if headings and len(old.tail) > 3 and old.tail == new.tail:
        return 1.0  # the same anchor
    return likeness(old.text, new.text) * (1.0 if old.kind == new.kind else 0.9)


def _with_splits(found: dict[int, int], old: Sequence[Piece], new: Sequence[Piece]) -> list[Step]:
    """Widens each pair by the free neighbours that were split from it, or joined to it."""
    olds, news = set(found), set(found.values())
    steps = []
    for i, j in sorted(found.items()):
        before, after = range(i, i + 1), range(j, j + 1)
        if old[i] != new[j]:
            after = _widened(after, new, lambda n: n not in news, [old[i]])
            before = _widened(before, old, lambda n: n not in olds, new[after.start : after.stop])
            olds.update(before)
            news.update(after)
        steps.append(Step(before, after))
    return steps


def _widened(
    own: range, side: Sequence[Piece], is_free: Callable[[int], bool], other: Sequence[Piece]
) -> range:
    """A neighbour belongs if most of its words continue those of the other side."""
    if any(piece.kind not in WRAPPING_KINDS for piece in (side[own.start], *other)):
        return own
    wanted = _words(_text(other))

    def shared(blocks: range) -> int:
        return LCSseq.similarity(_words(_text(side[blocks.start : blocks.stop])), wanted)

    for by in (1, -1):
        while 0 <= (n := own.stop if by > 0 else own.start - 1) < len(side) and is_free(n):
            wider = range(min(own.start, n), max(own.stop, n + 1))
            gain = shared(wider) - shared(own)
            if side[n].kind not in WRAPPING_KINDS or gain < _SPLIT * len(_words(side[n].text)):
                break
            own = wider
    return own


def _text(pieces: Sequence[Piece]) -> str:
    return " ".join(piece.text for piece in pieces)


def gaps(old: Sequence[str], new: Sequence[str]) -> Iterator[Step]:
    """The stretches that differ."""
    for (i, j), (a, b) in pairwise([(-1, -1), *in_order(old, new), (len(old), len(new))]):
        if a - i > 1 or b - j > 1:
            yield Step(range(i + 1, a), range(j + 1, b))


def compare_sentences(old: Sequence[str], new: Sequence[str]) -> list[Step]:
    """The sentences that differ, in order."""
    found = list(gaps(old, new))
    if {old[i] for gap in found for i in gap.old} & {new[j] for gap in found for j in gap.new}:
        first, last = found[0], found[-1]  # in another order, which only a translator can follow
        return [Step(range(first.old.start, last.old.stop), range(first.new.start, last.new.stop))]
    return [step for gap in found for step in _cut(gap, old, new)]


def _cut(gap: Step, old: Sequence[str], new: Sequence[str]) -> list[Step]:
    """Around the closest pair, in which a sentence may have been split or two joined."""
    if not gap.old or not gap.new or len(gap.old) * len(gap.new) > 400:
        return [gap] if gap.old or gap.new else []
    score, _, i, a, j, b = max(
        (likeness(" ".join(old[i : i + a]), " ".join(new[j : j + b])), -a - b, i, a, j, b)
        for a, b in ((1, 1), (1, 2), (2, 1))
        for i in gap.old[: len(gap.old) - a + 1]
        for j in gap.new[: len(gap.new) - b + 1]
    )
    whole = likeness(" ".join(old[n] for n in gap.old), " ".join(new[n] for n in gap.new))
    if score < max(_SENTENCE, whole):
        return [gap]
    before = Step(range(gap.old.start, i), range(gap.new.start, j))
    after = Step(range(i + a, gap.old.stop), range(j + b, gap.new.stop))
    return [*_cut(before, old, new), Step(range(i, i + a), range(j, j + b)), *_cut(after, old, new)]
