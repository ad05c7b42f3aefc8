"""Finding the counterpart of a segment anywhere in the source, by the rare things they share."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property

from enface.align.segments import Segment

_WITHIN_REACH = 4  # so few segments are all tried anyway
_VOTERS = 12
_PROPOSALS = 3


class Landmarks:
    """With `expected`, the keys of a source segment's translation, they go by the lexicon."""

    def __init__(
        self, source: Sequence[Segment], expected: Callable[[Segment], set[str]] | None = None
    ) -> None:
        self._source, self._expected = source, expected

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        places = defaultdict(list)
        for place, segment in enumerate(self._source):
            for key in self._expected(segment) if self._expected else segment.landmarks:
                places[key].append(place)
        return dict(places)

    def find(self, segment: Segment, near: int) -> list[int]:
        """The likeliest places, best first. Of equal ones, the nearest wins."""
        if len(self._source) <= _WITHIN_REACH:
            return list(range(len(self._source)))
        index = self._places
        keys = segment.key_set if self._expected else segment.landmarks
        shared = sorted([(len(index[key]), key) for key in keys if key in index])
        votes: dict[int, float] = defaultdict(float)
        for count, key in shared[:_VOTERS]:
            middle = bisect_left(index[key], near)
            for place in index[key][max(0, middle - 2) : middle + 3]:
                votes[place] += 1 / count
        return sorted(votes, key=lambda place: (-votes[place], abs(place - near)))[:_PROPOSALS]
