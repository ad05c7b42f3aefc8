"""The aligner: a beam search for the best chain of beads, at any level of a document.

It takes the target one segment at a time and keeps a few places in the source, so its time is
linear. Landmarks let it find its way again after a gap of any length.
"""

from collections.abc import Callable, Mapping, Sequence
from math import exp, inf, log
from typing import NamedTuple

from cachetools import FIFOCache

from enface.align.landmarks import Landmarks
from enface.align.segments import MARK, Segment
from enface.priority import yield_to_keys

_CONVINCING = 3.0  # a match this good needs no search for a better one far away
_REMEMBERED_SCORES = 3000  # few, since they age as the lexicon grows
_NEAREST_RIVAL = 4.5  # the beam is never narrower
_TEMPERATURE = 1.0

Match = Callable[[Sequence[Segment], Sequence[Segment]], float]
# From the length of some target segments, the least and the greatest length of their source.
Bounds = Callable[[float], tuple[float, float]]
Progress = Callable[[float], None]  # takes the share that is done


def unreported(_share: float) -> None:
    pass


class Bead(NamedTuple):
    """`source` is empty for added text. Source segments that are in no bead are untranslated."""

    source: range
    target: range
    score: float  # log odds against unrelated text, less the cost of any jump to get here
    confidence: float  # the chance that it is right, against every other bead for its target

    def shifted(self, sources: int, targets: int) -> "Bead":
        source = range(self.source.start + sources, self.source.stop + sources)
        target = range(self.target.start + targets, self.target.stop + targets)
        return Bead(source, target, self.score, self.confidence)


class Costs(NamedTuple):
    """Minus the log of how often each thing happens, against a one-to-one bead."""

    shapes: Mapping[tuple[int, int], float]  # by the numbers of source and target segments
    skip: float
    added: float
    backwards: float = inf
    added_again: float = 0.7  # the share of `added` that each further segment costs
    stray: float = 1.0  # the share of either cost for what looks like a caption
    beam: float = 10.0
    places: int = 5

    def of_jump(self, distance: int) -> float:
        if distance < 0:
            return self.backwards + min(0.5 * log(-distance), 2.0)
        return self.skip + min(1.2 * log(distance), 4.5) if distance else 0.0


# Plain tuples, since millions are made. A step is a bead in the row of its first target segment.
_Step = tuple[int, int, int, float]  # first source segment, sources, targets, score
_Arrival = tuple[float, int, _Step | None]  # total, the place before the jump to the step, step


class _Row:
    __slots__ = ("entries", "places", "steps")

    def __init__(self) -> None:
        self.places: dict[int, _Arrival] = {}  # by the number of source segments that lie behind
        self.entries: dict[int, float] = {}  # the best total with which a bead can begin
        self.steps: list[_Step] = []


class Aligner:
    def __init__(
        self,
        source: Sequence[Segment],
        match: Match,
        costs: Costs,
        bounds: Bounds | None = None,
        landmarks: Landmarks | None = None,
    ) -> None:
        self.source = source
        self._match, self._costs, self._bounds = match, costs, bounds
        self._shapes = sorted((cost, *shape) for shape, cost in costs.shapes.items())
        self._widest = max(targets for _, targets in costs.shapes)
        self._landmarks = landmarks or Landmarks(source)
        self._scores = FIFOCache[tuple[int, int, tuple[Segment, ...]], float](_REMEMBERED_SCORES)
        self._jumps: dict[int, float] = {}

    def align(
        self,
        target: Sequence[Segment],
        starts: Mapping[int, float] | None = None,
        ending: Callable[[int], float] = lambda _place: 0.0,
        whole: bool = False,
        progress: Progress = unreported,
    ) -> list[Bead]:
        """Beads that cover the target in order.

        `starts` and `ending` score the places in the source where the chain may begin and stop.
        By default it begins at the top and stops anywhere; if `whole`, it stops at the end.
        """
        rows, size = [_Row() for _ in range(len(target) + 1)], len(self.source)
        for place, score in (starts or {0: 0.0}).items():
            rows[0].places[max(0, min(place, size))] = score, 0, None
        for index in range(len(target)):
            yield_to_keys()
            if index % 256 == 255:
                progress(index / len(target))
            from_the_end = size - len(target) + index if whole else None
            self._advance(rows, tuple(target[index : index + self._widest]), index, from_the_end)
        endings = {p: -self._jump(p, size) if whole else ending(p) for p in rows[-1].places}
        return self._trace(rows, endings)

    def _advance(
        self, rows: list[_Row], ahead: tuple[Segment, ...], index: int, from_the_end: int | None
    ) -> None:
        row, costs = rows[index], self._costs
        ranked = sorted([(-arrival[0], place) for place, arrival in row.places.items()])
        best, floor = ranked[0][1], -ranked[0][0] - costs.beam
        row.places = {p: row.places[p] for lack, p in ranked[: costs.places] if -lack >= floor}
        for place, (total, _, step) in row.places.items():
            added = place, 0, 1, -self._cost_of_adding(ahead[0], place, step)
            self._take(rows, index, added, total, place)
        reach = self._reach(ahead)
        self._begin_at(rows, index, ahead, reach, best, floor)
        in_place = max([step[3] for step in row.steps if step[0] == best])
        # The better the obvious bead, the fewer rivals are worth scoring.
        floor += max(0.0, min(2 * in_place, costs.beam - _NEAREST_RIVAL))
        near = {best + 3, best + 4}
        for place, arrival in row.places.items():
            if arrival[0] > floor:
                near.update((place, place + 1, place + 2))
        if -ranked[0][0] - costs.skip * costs.stray <= floor:
            near.intersection_update(row.places)
        for begin in sorted(near):
            self._begin_at(rows, index, ahead, reach, begin, floor)
        if in_place < _CONVINCING and ahead[0].raw:
            for begin in self._landmarks.find(ahead[0], best):
                self._begin_at(rows, index, ahead, reach, begin, -inf)
            if from_the_end is not None and from_the_end > best:
                for begin in range(from_the_end - 1, from_the_end + 2):
                    self._begin_at(rows, index, ahead, reach, begin, -inf)

    def _reach(self, ahead: tuple[Segment, ...]) -> list[tuple[float, float]] | None:
        """The bounds of the source's length, for each number of target segments."""
        if self._bounds is None:
            return None
        reach, length = [], 0.0
        for segment in ahead:
            length += segment.length
            reach.append(self._bounds(length))
        return reach

    def _cost_of_adding(self, segment: Segment, place: int, last: _Step | None) -> float:
        costs = self._costs
        if segment.kind == MARK:
            return 0.0
        if not segment.raw:  # only the cursor is there
            return 0.0 if place == len(self.source) else costs.added / 2
        cost = costs.added * costs.added_again if last and not last[1] else costs.added
        return cost * costs.stray if costs.stray < 1 and segment.is_stray else cost

    def _jump(self, place: int, begin: int) -> float:
        if (cost := self._jumps.get(distance := begin - place)) is None:
            cost = self._jumps[distance] = self._costs.of_jump(distance)
        if 0 < distance < 4 and self._costs.stray < 1:
            strays = sum([segment.is_stray for segment in self.source[place:begin]])
            return cost * (1 - (1 - self._costs.stray) * strays / distance)
        return cost

    def _begin_at(
        self,
        rows: list[_Row],
        index: int,
        ahead: tuple[Segment, ...],
        reach: list[tuple[float, float]] | None,
        begin: int,
        floor: float,
    ) -> None:
        row = rows[index]
        if begin in row.entries or begin >= len(self.source):
            return
        total, origin = floor, -1
        for place, arrival in row.places.items():
            if arrival[0] > total and (here := arrival[0] - self._jump(place, begin)) > total:
                total, origin = here, place
        if origin < 0:
            return
        row.entries[begin] = total
        for cost, sources, targets in self._shapes:
            if total - cost <= floor:
                break
            if begin + sources > len(self.source) or targets > len(ahead):
                continue
            source = self.source[begin : begin + sources]
            if reach and (cost or begin != origin):
                least, most = reach[targets - 1]
                if not least < sum([segment.length for segment in source]) < most:
                    continue
            key = begin, sources, ahead[:targets]
            if (score := self._scores.get(key)) is None:
                score = self._scores[key] = self._match(source, key[2])
            if score > -inf:
                self._take(rows, index, (begin, sources, targets, score - cost), total, origin)

    @staticmethod
    def _take(rows: list[_Row], index: int, step: _Step, total: float, origin: int) -> None:
        begin, sources, targets, score = step
        rows[index].steps.append(step)
        places, place = rows[index + targets].places, begin + sources
        if place not in places or total + score > places[place][0]:
            places[place] = total + score, origin, step

    def _trace(self, rows: list[_Row], endings: dict[int, float]) -> list[Bead]:
        best, place = max(((rows[-1].places[p][0] + e, p) for p, e in endings.items()), key=_first)
        weights = self._weights(rows, endings, best)
        index = len(rows) - 1
        beads: list[Bead] = []
        while True:
            total, place, step = rows[index].places[place]
            if step is None:
                return beads[::-1]
            begin, sources, targets, _ = step
            stop, index = index, index - targets
            score = total - rows[index].places[place][0]
            confidence = 1 / max(1.0, *weights[index:stop])
            beads.append(Bead(range(begin, begin + sources), range(index, stop), score, confidence))

    def _weights(self, rows: list[_Row], endings: dict[int, float], best: float) -> list[float]:
        """For each target segment, the summed odds of the best chain through each of its beads."""
        weights = [0.0] * len(rows)
        remaining: list[dict[int, float]] = [{} for _ in rows[1:]] + [endings]
        for index in reversed(range(len(rows) - 1)):
            row, here = rows[index], remaining[index]
            exits: dict[int, float] = {}
            alone = -inf  # to be added is one outcome, at whatever place
            for begin, sources, targets, score in row.steps:
                rest = score + remaining[index + targets].get(begin + sources, -inf)
                if not sources:
                    here[begin] = rest
                    alone = max(alone, row.places[begin][0] + rest)
                elif rest > -inf:
                    if rest > exits.get(begin, -inf):
                        exits[begin] = rest
                    weight = exp((row.entries[begin] + rest - best) / _TEMPERATURE)
                    for covered in range(index, index + targets):
                        weights[covered] += weight
            weights[index] += exp((alone - best) / _TEMPERATURE)
            for begin, rest in exits.items():
                for place, known in here.items():
                    if rest > known:
                        here[place] = max(known, rest - self._jump(place, begin))
        return weights


def _first(pair: tuple[float, int]) -> float:
    return pair[0]
