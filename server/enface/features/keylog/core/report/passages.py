"""The work that went into each sentence of a log's final text."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from enface.align.focus import Locator, no_translations
from enface.align.locators import locator_for
from enface.features.keylog.core.alternation import IDLE_MS
from enface.features.keylog.core.analysis import Analysis, Replacement
from enface.features.keylog.core.events import UNSEEN, Change, Log
from enface.formats.table import format_of
from enface.languages.guess import guess_language
from enface.languages.tags import UNDETERMINED
from enface.spans import Span


@dataclass
class Passage:
    source: str  # empty for what the translator added
    target: str  # empty for what was left out
    source_span: Span
    time: int = 0  # from the change before each of its own, without breaks
    pauses: int = 0
    inserted: int = 0
    deleted: int = 0
    replacements: list[Replacement] = field(default_factory=list)
    changes: list[int] = field(default_factory=list)  # indices into the log's events


def source_language_of(log: Log) -> str:
    return log.source_language or guess_language(log.source_text) or UNDETERMINED


def passages_of(log: Log, final_text: str, analysis: Analysis, least_pause: int) -> list[Passage]:
    """In the order of the translation."""
    links = list(_locator(log, analysis.language).links(final_text))
    passages = [Passage(link.source.text, link.target.text, link.source.span) for link in links]
    written = [number for number, link in enumerate(links) if link.target.text]
    if not written:
        return passages
    owners = _owners(log, [0, *(links[number].target.span.start for number in written[1:])])
    previous = 0
    for index, event in enumerate(log.events):
        if isinstance(event, Change) and event.cause not in UNSEEN:
            passage, gap = passages[written[owners[index]]], event.time - previous
            passage.time += gap if gap <= IDLE_MS else 0
            passage.pauses += gap >= least_pause
            passage.inserted += len(event.inserted)
            passage.deleted += len(event.removed)
            passage.changes.append(index)
            previous = event.time
    for replacement in analysis.replacements:
        passages[written[owners[replacement.last]]].replacements.append(replacement)
    return passages


def _locator(log: Log, language: str) -> Locator:
    format = format_of(log.document, lambda: log.start_text)
    languages = source_language_of(log), language
    return locator_for(format, log.source_text or None, languages, no_translations)


def _owners(log: Log, final_starts: Sequence[int]) -> dict[int, int]:
    """The passage of each change, found by undoing the log and moving the passages' starts."""
    starts = np.array(final_starts)
    owners: dict[int, int] = {}
    owner = len(starts) - 1
    for index in reversed(range(len(log.events))):
        change = log.events[index]
        if not isinstance(change, Change):
            continue
        latest = int(starts.searchsorted(change.start, "right")) - 1
        if change.inserted:
            owner = latest
        else:
            # Passages that are not written yet all start here. The next change tells which it is.
            owner = min(max(owner, int(starts.searchsorted(change.start)) - 1, 0), latest)
        later = np.maximum(starts[owner + 1 :] - len(change.inserted), change.start)
        starts[owner + 1 :] = later + len(change.removed)
        owners[index] = owner
    return owners
