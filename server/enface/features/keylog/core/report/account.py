"""All that a report says of one log."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from enface.features.keylog.core.alternation import IDLE_MS
from enface.features.keylog.core.analysis import Analysis, Replacement
from enface.features.keylog.core.effort import Effort, effort
from enface.features.keylog.core.events import UNSEEN, Change, Log
from enface.features.keylog.core.replay import moments
from enface.features.keylog.core.report.passages import Passage, passages_of
from enface.spans import Span

_CONTEXT = 60  # characters on each side of a replacement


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


class Surroundings(NamedTuple):
    left: str
    right: str


class ReplacementInContext(NamedTuple):
    """A replacement among the words that stood around it."""

    replacement: Replacement
    before: Surroundings
    after: Surroundings


@dataclass(frozen=True)
class Account:
    log: Log
    title: str
    analysis: Analysis
    replacements: list[ReplacementInContext]
    bursts: list[Burst]
    passages: list[Passage]
    effort: Effort

    @property
    def duration(self) -> int:
        return self.log.events[-1].time if self.log.events else 0

    @property
    def working_time(self) -> int:
        """Up to the last change, without breaks."""
        return sum(b.end - b.start + b.pause * (b.pause <= IDLE_MS) for b in self.bursts)

    @property
    def inserted(self) -> int:
        return sum(burst.inserted for burst in self.bursts)

    @property
    def deleted(self) -> int:
        return sum(burst.deleted for burst in self.bursts)


def account_of(log: Log, title: str, analysis: Analysis, least_pause: int) -> Account:
    beginning, ending = defaultdict(list), defaultdict(list)
    for replacement in analysis.replacements:
        beginning[replacement.first].append(replacement)
        ending[replacement.last].append(replacement)
    before: dict[Replacement, Surroundings] = {}
    after: dict[Replacement, Surroundings] = {}
    text = log.start_text
    for index, moment in enumerate(moments(log)):
        before.update({r: _surroundings(text, r.old_span) for r in beginning.get(index, ())})
        text = moment.text
        after.update({r: _surroundings(text, r.new_span) for r in ending.get(index, ())})
    return Account(
        log,
        title,
        analysis,
        [ReplacementInContext(r, before[r], after[r]) for r in analysis.replacements],
        bursts_of(log, least_pause),
        passages_of(log, text, analysis, least_pause),
        effort([log]),
    )


def _surroundings(text: str, span: Span) -> Surroundings:
    """Within the line, and cut between words where there are spaces."""
    left = text[max(span.start - _CONTEXT, 0) : span.start].rpartition("\n")[2]
    right = text[span.end : span.end + _CONTEXT].partition("\n")[0]
    if len(left) == _CONTEXT:
        left = "…" + left[max(left.find(" "), 0) :]
    if len(right) == _CONTEXT:
        right = right[: right.rfind(" ") + 1 or None] + "…"
    return Surroundings(left, right.rstrip("\r"))
