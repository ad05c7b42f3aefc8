"""Whether the suggestions paid off: keys saved, suggestions taken, and speed with and without."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import exp, sqrt
from statistics import NormalDist
from typing import NamedTuple

from enface.features.keylog.core.events import Accepted, Log, Shown
from enface.features.keylog.core.periods import Period, periods

LEAST_BLOCKS = 4
_CONFIDENCE = 0.95


class Interval(NamedTuple):
    """It holds the true value in 95 cases of 100."""

    low: float
    high: float


@dataclass(frozen=True)
class Speed:
    per_minute: float  # characters that still stood at the end of their log
    interval: Interval | None  # None where there are too few blocks
    minutes: float
    blocks: int


@dataclass(frozen=True)
class Effort:
    characters: int  # typed or accepted, and not deleted again
    keys_saved: int  # the accepted ones among those, less one key for each acceptance
    shown: int
    taken: int  # of those shown, in whole or in part
    taken_whole: int
    with_suggestions: Speed | None
    without_suggestions: Speed | None
    ratio: float | None  # of the first speed to the second
    ratio_interval: Interval | None
    alternated: bool  # the speeds are from the alternating mode alone, and so comparable

    @property
    def share_saved(self) -> float:
        return self.keys_saved / self.characters if self.characters else 0.0

    @property
    def verdict(self) -> str:
        """In plain words, and no more than the figures bear."""
        advice = "Set `alternate-minutes` under [keylog] in enface.toml for a fair comparison."
        if self.ratio is None or self.ratio_interval is None:
            lack = (
                "There is too little to tell whether suggestions make you faster: that takes "
                f"{LEAST_BLOCKS} blocks of work of like length with them, and as many without."
            )
            return lack if self.alternated else f"{lack} {advice}"
        low, high = self.ratio_interval
        finding = "faster" if low > 1 else "slower" if high < 1 else "not clearly faster or slower"
        sentence = (
            f"With suggestions you were {finding}: {self.ratio - 1:+.0%} "
            f"({_CONFIDENCE:.0%} interval {low - 1:+.0%} to {high - 1:+.0%})."
        )
        if self.alternated:
            return sentence
        return f"{sentence} The texts and the days differed too, and may be the cause. {advice}"


class _Estimate(NamedTuple):
    per_minute: float
    variance: float  # of the logarithm
    freedom: float  # degrees of it; 0 where there are too few blocks


def effort(logs: Iterable[Log]) -> Effort:
    counts: Counter[str] = Counter()
    every: list[Period] = []
    for log in logs:
        every += periods(log)
        counts += _outcomes(log)
    worked = [period for period in every if period.minutes > 0]
    alternated = any(period.assigned for period in worked)
    groups = [
        [period for period in worked if (period.suggesting, period.assigned) == (on, alternated)]
        for on in (True, False)
    ]
    helped, alone = map(_estimate, groups)
    ratio = helped.per_minute / alone.per_minute if helped and alone else None
    return Effort(
        characters=sum(period.characters for period in every),
        keys_saved=sum(period.suggested for period in every) - counts["acceptances"],
        shown=counts["shown"],
        taken=counts["taken"],
        taken_whole=counts["whole"],
        with_suggestions=_speed(groups[0], helped),
        without_suggestions=_speed(groups[1], alone),
        ratio=ratio,
        ratio_interval=_interval(ratio, helped, alone) if ratio and helped and alone else None,
        alternated=alternated,
    )


def _outcomes(log: Log) -> Counter[str]:
    counts: Counter[str] = Counter()
    untouched = False
    for event in log.events:
        if isinstance(event, Shown):
            counts["shown"] += 1
            untouched = True
        elif isinstance(event, Accepted):
            counts.update(acceptances=1, taken=untouched, whole=event.whole)
            untouched = False
    return counts


def _speed(blocks: Sequence[Period], estimate: _Estimate | None) -> Speed | None:
    if estimate is None:
        return None
    minutes = sum(block.minutes for block in blocks)
    return Speed(
        estimate.per_minute, _interval(estimate.per_minute, estimate), minutes, len(blocks)
    )


def _estimate(blocks: Sequence[Period]) -> _Estimate | None:
    """Blocks are the samples, because the keys within one are far from independent."""
    characters = sum(block.characters for block in blocks)
    minutes = sum(block.minutes for block in blocks)
    if not characters:
        return None
    rate = characters / minutes
    # Kish's effective number: one long block and ten brief ones are little more than one.
    number = minutes**2 / sum(block.minutes**2 for block in blocks)
    if round(number) < LEAST_BLOCKS:
        return _Estimate(rate, 0, 0)
    # The jackknife: how far the rate moves when each block is left out.
    moves = [(characters - b.characters) / (minutes - b.minutes) / rate - 1 for b in blocks]
    variance = sum(move**2 for move in moves) * (len(blocks) - 1) / len(blocks)
    return _Estimate(rate, variance, number - 1)


def _interval(value: float, *parts: _Estimate) -> Interval | None:
    """For one rate, or the quotient of two, with Welch's degrees of freedom."""
    if not all(part.freedom for part in parts):
        return None
    variance = sum(part.variance for part in parts)
    spread = sum(part.variance**2 / part.freedom for part in parts)
    factor = exp(_student(variance**2 / spread) * sqrt(variance)) if spread else 1.0
    return Interval(value / factor, value * factor)


def _student(freedom: float) -> float:
    """Student's t by Fisher's expansion: within 1% from three degrees of freedom on."""
    z = NormalDist().inv_cdf((1 + _CONFIDENCE) / 2)
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
    )
    return z + sum(term / freedom**power for power, term in enumerate(terms, 1))
