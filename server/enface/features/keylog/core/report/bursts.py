"""Bursts of typing, and the pauses between them."""

from dataclasses import dataclass

from enface.features.keylog.core.events import UNSEEN, Change, Log


@dataclass
class Burst:
    start: int
    end: int
    pause: int  # before it; for the first, since the log began
    inserted: int = 0
    deleted: int = 0


def bursts_of(log: Log, least_pause: int) -> list[Burst]:
    """Moving the cursor does not end a pause: the translator is reading."""
    bursts: list[Burst] = []
    for event in log.events:
        if not isinstance(event, Change) or event.cause in UNSEEN:
            continue
        gap = event.time - (bursts[-1].end if bursts else 0)
        if not bursts or gap >= least_pause:
            bursts.append(Burst(event.time, event.time, gap))
        bursts[-1].end = event.time
        bursts[-1].inserted += len(event.inserted)
        bursts[-1].deleted += len(event.removed)
    return bursts
