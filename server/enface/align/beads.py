"""The aligner: a beam search for the best chain of beads, at any level of a document.

It takes the target one segment at a time and keeps a few places in the source, so its time is
linear. Landmarks let it find its way again after a gap of any length.
"""

from collections.abc import Callable, Mapping, Sequence
from math import exp, inf, log
from typing import NamedTuple

from enface.align.landmarks import Landmarks
from enface.align.segments import Segment

_BEAM = 10.0
_PLACES = 5
_CONVINCING = 3.0  # a match this good needs no search for a better one far away
_REMEMBERED_SCORES = 3000  # few, since they age as the lexicon grows

Match = Callable[[Sequence[Segment], Sequence[Segment]], float]


class Bead(NamedTuple):
    """`source` is empty for added text. Source segments that are in no bead are untranslated."""

    source: range
    target: range
    score: float  # log odds against unrelated text, less the cost of any jump to get here
    confidence: float  # from 0.5 to 1: against the best alignment that lacks this bead


class Costs(NamedTuple):
    """Minus the log of how often each thing happens, against a one-to-one bead."""

    shapes: Mapping[tuple[int, int], float]  # by the numbers of source and target segments
    skip: float
    added: float
    backwards: float = inf

    def of_jump(self, distance: int) -> float:
        if distance < 0:
            return self.backwards + min(0.5 * log(-distance), 2.0)
        return self.skip + min(1.2 * log(distance), 4.5) if distance else 0.0


class _Step(NamedTuple):
    """A bead, in the row of its first target segment."""

    begin: int
    sources: int
    targets: int
    score: float


class _Arrival(NamedTuple):
    total: float
    origin: int = 0  # the place in the source before the jump to `step`
    step: _Step | None = None


class _Row(NamedTuple):
    places: dict[int, _Arrival]  # by the number of source segments that lie behind
    entries: dict[int, tuple[float, int]]  # the best total with which a bead can begin, and whence
    steps: list[_Step]


class Aligner:
    def __init__(self, source: Sequence[Segment], match: Match, costs: Costs) -> None:
        self.source = source
        self._match, self._costs = match, costs
        self._landmarks = Landmarks(source)
        self._scores: dict[tuple[int, int, tuple[Segment, ...]], float] = {}

    def align(
        self,
        target: Sequence[Segment],
        starts: Mapping[int, float] | None = None,
        ending: Callable[[int], float] = lambda _place: 0.0,
    ) -> list[Bead]:
        """Beads that cover the target in order.

        `starts` and `ending` score the places in the source where the chain may begin and stop.
        By default it begins at the top and stops anywhere.
        """
        rows = [_Row({}, {}, []) for _ in range(len(target) + 1)]
        for place, score in (starts or {0: 0.0}).items():
            rows[0].places[max(0, min(place, len(self.source)))] = _Arrival(score)
        for index in range(len(target)):
            self._advance(rows, tuple(target[index : index + 3]), index)
        return self._trace(rows, {place: ending(place) for place in rows[-1].places})

    def _advance(self, rows: list[_Row], ahead: tuple[Segment, ...], index: int) -> None:
        row = rows[index]
        ranked = sorted(row.places, key=lambda place: -row.places[place].total)
        best, floor = ranked[0], row.places[ranked[0]].total - _BEAM
        for rank, place in enumerate(ranked):
            if rank >= _PLACES or row.places[place].total < floor:
                del row.places[place]
        for place, arrival in row.places.items():
            step = _Step(place, 0, 1, -self._cost_of_adding(ahead[0], place, arrival))
            self._take(rows, index, step, arrival.total, place)
        self._begin_at(rows, index, ahead, best, floor)
        in_place = max(step.score for step in row.steps if step.begin == best)
        # The better the obvious bead, the fewer rivals are worth scoring.
        floor += max(0.0, min(2 * in_place, _BEAM - 4.5))
        near = {place + skipped for place in row.places for skipped in range(3)}
        for begin in sorted(near | {best + 3, best + 4}):
            self._begin_at(rows, index, ahead, begin, floor)
        if in_place < _CONVINCING and ahead[0].raw:
            for begin in self._landmarks.find(ahead[0], best):
                self._begin_at(rows, index, ahead, begin, -inf)

    def _cost_of_adding(self, segment: Segment, place: int, arrival: _Arrival) -> float:
        if not segment.raw:  # only the cursor is there
            return 0.0 if place == len(self.source) else self._costs.added / 2
        in_a_run = arrival.step is not None and not arrival.step.sources
        return self._costs.added * 0.7 if in_a_run else self._costs.added

    def _begin_at(
        self, rows: list[_Row], index: int, ahead: tuple[Segment, ...], begin: int, floor: float
    ) -> None:
        row = rows[index]
        if begin in row.entries or begin >= len(self.source):
            return
        jump = self._costs.of_jump
        total, origin = max((a.total - jump(begin - p), p) for p, a in row.places.items())
        if total <= floor:
            return
        row.entries[begin] = total, origin
        for (sources, targets), cost in self._costs.shapes.items():
            fits = begin + sources <= len(self.source) and targets <= len(ahead)
            if fits and total - cost > floor:
                score = self._score(begin, sources, ahead[:targets]) - cost
                if score > -inf:
                    self._take(rows, index, _Step(begin, sources, targets, score), total, origin)

    def _score(self, begin: int, sources: int, target: tuple[Segment, ...]) -> float:
        key = begin, sources, target
        if (score := self._scores.get(key)) is None:
            if len(self._scores) > _REMEMBERED_SCORES:
                self._scores.clear()
            score = self._scores[key] = self._match(self.source[begin : begin + sources], target)
        return score

    @staticmethod
    def _take(rows: list[_Row], index: int, step: _Step, total: float, origin: int) -> None:
        rows[index].steps.append(step)
        places, place = rows[index + step.targets].places, step.begin + step.sources
        if place not in places or total + step.score > places[place].total:
            places[place] = _Arrival(total + step.score, origin, step)

    def _trace(self, rows: list[_Row], endings: dict[int, float]) -> list[Bead]:
        through = self._best_through(rows, endings)
        place = max(endings, key=lambda p: rows[-1].places[p].total + endings[p])
        index, beads = len(rows) - 1, []
        while (arrival := rows[index].places[place]).step is not None:
            step, place = arrival.step, arrival.origin
            index -= step.targets
            rivals = through[index]
            own = rivals[index, step]
            rival = max(
                (total for key, total in rivals.items() if key != (index, step)), default=-inf
            )
            beads.append(
                Bead(
                    range(step.begin, step.begin + step.sources),
                    range(index, index + step.targets),
                    arrival.total - rows[index].places[place].total,
                    1 / (1 + exp(min(rival - own, 0.0))),
                )
            )
        return beads[::-1]

    def _best_through(
        self, rows: list[_Row], endings: dict[int, float]
    ) -> list[dict[tuple[int, _Step], float]]:
        """For each target segment, the total of the best chain through each bead that holds it."""
        through: list[dict[tuple[int, _Step], float]] = [{} for _ in rows]
        remaining: list[dict[int, float]] = [{} for _ in rows[1:]] + [endings]
        jump = self._costs.of_jump
        for index in reversed(range(len(rows) - 1)):
            row, here = rows[index], remaining[index]
            exits: dict[int, float] = {}
            for step in row.steps:
                rest = step.score + remaining[index + step.targets].get(
                    step.begin + step.sources, -inf
                )
                if step.sources:
                    total = row.entries[step.begin][0] + rest
                    exits[step.begin] = max(rest, exits.get(step.begin, -inf))
                else:
                    total = row.places[step.begin].total + rest
                    here[step.begin] = rest
                for covered in range(index, index + step.targets):
                    through[covered][index, step] = total
            for begin, rest in exits.items():
                if rest > -inf:
                    for place in here:
                        here[place] = max(here[place], rest - jump(begin - place))
        return through
