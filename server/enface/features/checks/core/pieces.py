"""Pieces that a translation must carry over, and those of them that it does not."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from enface.align.focus import Link, Stretch
from enface.features.checks.core.bitext import Bitext, finding
from enface.spans import Span
from enface.text.edits import Action, Finding, Severity

_BATCH = 100  # texts that are read between two chances to give way


@dataclass(frozen=True, eq=False)
class Piece:
    text: str
    span: Span
    keys: Sequence[Hashable]  # two pieces say the same if they share one


Kind = TypeVar("Kind", bound=Piece)


class Mismatch(NamedTuple, Generic[Kind]):
    link: Link
    lost: list[Kind]  # of the source
    extra: list[Kind]  # of the translation
    # Those that the other side has too, only less often: a pronoun may stand for the rest.
    repeated: set[Kind]


def mismatches(
    bitext: Bitext,
    in_source: Callable[[Stretch], list[Kind]],
    in_target: Callable[[Stretch], list[Kind]] | None = None,
) -> Iterator[Mismatch[Kind]]:
    """Of the translated links. A piece that only moved to a neighbour is not among them."""
    links = bitext.links
    old = _pieces(bitext, in_source, [link.source for link in links])
    new = _pieces(bitext, in_target or in_source, [link.target for link in links])
    lost: dict[int, list[Kind]] = defaultdict(list)
    extra: dict[int, list[Kind]] = defaultdict(list)
    holders = [index for index in range(len(links)) if old[index] or new[index]]
    for index in holders:
        if [one.keys for one in old[index]] != [one.keys for one in new[index]]:
            lost[index], extra[index] = list(old[index]), list(new[index])
            cancel(lost[index], extra[index])
    uneven = list(lost)
    for index in uneven:
        for neighbour in bitext.around(index) if lost[index] else ():
            cancel(lost[index], extra[neighbour])
    for index in uneven:
        link = links[index]
        if link.state in ("translated", "copied") and (lost[index] or extra[index]):
            near = [index, *bitext.around(index)]
            repeated: set[Kind] = set()
            for pieces, opposite in ((lost[index], new), (extra[index], old)):
                keys = {key for n in near for piece in opposite[n] for key in piece.keys}
                repeated.update(piece for piece in pieces if not keys.isdisjoint(piece.keys))
            yield Mismatch(link, lost[index], extra[index], repeated)


def _pieces(
    bitext: Bitext, read: Callable[[Stretch], list[Kind]], texts: Sequence[Stretch]
) -> list[list[Kind]]:
    found: list[list[Kind]] = []
    for start in range(0, len(texts), _BATCH):
        bitext.check_cancelled()
        found += map(read, texts[start : start + _BATCH])
    return found


def cancel(ones: list[Kind], others: list[Kind]) -> None:
    """Takes the pieces that say the same out of both lists, pair by pair."""
    if not ones or not others:
        return
    waiting: dict[Hashable, deque[Kind]] = defaultdict(deque)
    for other in others:
        for key in other.keys:
            waiting[key].append(other)
    gone: set[Kind] = set()
    for one in ones:
        for key in one.keys:
            while waiting[key] and one not in gone:
                if (other := waiting[key].popleft()) not in gone:
                    gone |= {one, other}
    for pieces in (ones, others):
        pieces[:] = [piece for piece in pieces if piece not in gone]


def paired(
    lost: Sequence[Kind], extra: Sequence[Kind], likeness: Callable[[Kind, Kind], float]
) -> Iterator[tuple[Kind | None, Kind | None]]:
    """Each lost piece with the extra one most like it, if any is above 0; then the other extras."""
    most = 30  # beyond this many, the two texts have little to do with each other
    scores = [(likeness(old, new), old, new) for old in lost[:most] for new in extra[:most]]
    partners: dict[Kind, Kind] = {}
    for score, old, new in sorted(scores, key=lambda scored: -scored[0]):
        if score > 0 and old not in partners and new not in partners:
            partners.update({old: new, new: old})
    yield from ((old, partners.get(old)) for old in lost)
    yield from ((None, new) for new in extra if new not in partners)


def finding_at(
    rule: str,
    link: Link,
    message: str,
    old: Piece | None,
    new: Piece | None = None,
    fixes: Sequence[Action] = (),
    pattern: str = "",
    note: bool = False,
) -> Finding:
    source, target = (piece.span if piece else None for piece in (old, new))
    level: Severity = "information" if note else "warning"
    return finding(
        rule, level, link, message, source=source, target=target, fixes=fixes, pattern=pattern
    )
