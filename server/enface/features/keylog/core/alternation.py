"""Blocks of work with and without suggestions, for a fair comparison of the two."""

from random import Random

IDLE_MS = 60_000  # a longer gap is a break, and not time spent translating


class Alternation:
    """Blocks come in pairs, one of each kind in random order.

    So neither kind gets the fresher mind or the easier part of a text, and both get equal time.
    """

    def __init__(self, minutes: float, chance: Random) -> None:
        self._length = minutes * 60_000
        self._chance = chance
        self._worked = 0
        self._last: int | None = None
        self.block = 0
        self.suggesting = chance.random() < 0.5

    def work(self, now: int) -> None:
        """To be called at each edit, with the time in milliseconds."""
        if self._last is not None and 0 < now - self._last <= IDLE_MS:
            self._worked += now - self._last
        self._last = now
        if self._worked >= self._length:
            self._worked = 0
            self.block += 1
            is_second = self.block % 2 == 1
            self.suggesting = not self.suggesting if is_second else self._chance.random() < 0.5
