"""Gathers the changes of a log into revisions: one go at one place."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from enface.features.keylog.core.events import UNSEEN, Change, Log
from enface.features.keylog.core.situation import Situation
from enface.languages.sentences import FINAL_STOPS
from enface.languages.words import inside_word, is_letter, word_end, word_start, words_in
from enface.spans import Span

_CONTEXT = 300
_LARGEST_EDIT = 2000  # characters; more than this is no wording, and is not parsed
_WIDEST_JOINT = 4
_SHORT_WORD = 3
_SENTENCE_STOPS = FINAL_STOPS | {"\n"}
_NOWHERE = Span(0, 0)


class Step(NamedTuple):
    """A change, without what it leaves as it was. Each makes one chart difference."""

    event: int
    time: int
    start: int
    removed: str
    inserted: str
    seen: bool

    def applied(self, text: str) -> str:
        return text[: self.start] + self.inserted + text[self.start + len(self.removed) :]


class Excerpt(NamedTuple):
    """A stretch in its context. `span` counts from the start of `text`, which is at `offset`."""

    text: str
    offset: int
    span: Span

    @classmethod
    def of(cls, text: str, start: int, end: int) -> "Excerpt":
        offset = max(start - _CONTEXT, 0)
        return cls(text[offset : end + _CONTEXT], offset, Span(start - offset, end - offset))

    def in_document(self, span: Span) -> Span:
        return Span(span.start + self.offset, span.end + self.offset)


class Neighbour(NamedTuple):
    first: int  # the first step of a revision within reach, which was over when this one began
    distance: int  # characters; negative if it lies to the left


class Revision(NamedTuple):
    steps: Sequence[int]
    before: Excerpt
    after: Excerpt
    typed_to: int | None  # in `before`: where the step just before it had stopped typing
    ran_on: bool  # the typing went on past the window
    neighbours: Sequence[Neighbour]
    retractions: Sequence[tuple[int, str]]  # steps that took back an unfinished word, and its text


def steps_of(log: Log) -> list[Step]:
    steps = []
    for index, event in enumerate(log.events):
        if isinstance(event, Change) and event.removed != event.inserted:
            head = len(os.path.commonprefix([event.removed, event.inserted]))
            old, new = event.removed[head:], event.inserted[head:]
            tail = len(os.path.commonprefix([old[::-1], new[::-1]]))
            if len(event.inserted) == 1:  # a key over a selection, which may end alike by chance
                head, tail, old, new = 0, 0, event.removed, event.inserted
            old, new = old[: len(old) - tail], new[: len(new) - tail]
            seen = event.cause not in UNSEEN and max(len(old), len(new)) <= _LARGEST_EDIT
            steps.append(Step(index, event.time, event.start + head, old, new, seen))
    return steps


@dataclass(eq=False)
class _Site:
    """A revision that may still go on. `start` and `end` follow the text as it changes."""

    before: str
    old: Span
    start: int
    end: int
    typed_to: int | None
    neighbours: list[Neighbour]
    after: str = ""
    new: Span = _NOWHERE
    steps: list[int] = field(default_factory=list)
    last_removal: int | None = None  # of text that stood before the site
    ran_on: bool = False
    retractions: list[tuple[int, str]] = field(default_factory=list)

    def grow(self, text: str, stretch: Span) -> bool:
        """False if another revision has changed what it would grow over."""
        start, end = min(self.start, stretch.start), max(self.end, stretch.end)
        old = Span(self.old.start - (self.start - start), self.old.end + (end - self.end))
        left, right = text[start : self.start], text[self.end : end]
        if old.start < 0 or not (
            self.before.startswith(left, old.start) and self.before.startswith(right, self.old.end)
        ):
            return False
        self.old, self.start, self.end = old, start, end
        return True

    def closed(self) -> Revision:
        before, after = Excerpt.of(self.before, *self.old), Excerpt.of(self.after, *self.new)
        typed_to = None
        if self.typed_to is not None and self.old.start <= self.typed_to <= self.old.end + 1:
            typed_to = self.typed_to - before.offset
        return Revision(
            self.steps, before, after, typed_to, self.ran_on, self.neighbours, self.retractions
        )


def revisions_of(text: str, steps: Sequence[Step], situation: Situation) -> Iterator[Revision]:
    """In the order in which they are closed."""
    sites: list[_Site] = []  # the latest first
    number, typed_to = 0, None
    while number < len(steps):
        step = steps[number]
        if not step.seen:
            yield from (site.closed() for site in sites)
            sites, text, typed_to, number = [], step.applied(text), None, number + 1
            continue
        stretch, run = _run_from(steps, number)
        site = next((s for s in sites if _adjoins(s, text, stretch, step.inserted)), None)
        own = site is not None and site.start <= stretch.start and stretch.end <= site.end
        ended = None
        if not (
            site and _goes_on(site, text, stretch, number, typed_to, situation)
        ) or not site.grow(text, stretch):
            ended, own = site, False
            neighbours = _neighbours(sites, stretch, situation.settings.reach)
            site = _Site(text, stretch, *stretch, typed_to, neighbours)
        if step.removed and not own:
            site.last_removal = run[-1]
        elif step.removed and not step.inserted:
            site.retractions.append((number, stretch.of(text)))

        inserted = steps[run[-1]].inserted
        growth = len(inserted) - (stretch.end - stretch.start)
        others, sites = [other for other in sites if other is not site], [site]
        for other in others:
            overlaps = other.start < site.end and site.start < other.end
            if other is ended or overlaps or number - other.steps[-1] > situation.settings.window:
                yield other.closed()
                continue
            if other.start >= stretch.end:
                other.start, other.end = other.start + growth, other.end + growth
            sites.append(other)
        text = text[: stretch.start] + inserted + text[stretch.end :]
        site.end += growth
        site.after, site.new = text, Span(site.start, site.end)
        site.steps += run
        number, typed_to = run.stop, stretch.start + len(inserted) if inserted else None
    yield from (site.closed() for site in sites)


def _run_from(steps: Sequence[Step], first: int) -> tuple[Span, range]:
    """The deletions that follow on from a step, and all that they remove."""
    step, stop = steps[first], first + 1
    start, length = step.start, len(step.removed)
    while not step.inserted and stop < len(steps):
        step = steps[stop]
        if not (
            step.seen and step.removed and start in (step.start, step.start + len(step.removed))
        ):
            break
        start, length, stop = step.start, length + len(step.removed), stop + 1
    return Span(start, start + length), range(first, stop)


def _adjoins(site: _Site, text: str, stretch: Span, inserted: str) -> bool:
    """Whether no whole word, and no end of a sentence, lies between the two."""
    start, end = stretch
    if start <= site.end and site.start <= end:
        return True
    if start > site.end:
        if inside_word(text, start) or is_letter(inserted, 0):
            start = word_start(text, start)
        between = Span(word_end(text, site.end) if inside_word(text, site.end) else site.end, start)
    else:
        end = word_end(text, end) if inside_word(text, end) else end
        cut = inside_word(text, site.start)
        between = Span(end, word_start(text, site.start) if cut else site.start)
    return between.end - between.start <= _WIDEST_JOINT and not (
        words_in(text, *between) or _SENTENCE_STOPS.intersection(between.of(text))
    )


def _goes_on(
    site: _Site, text: str, stretch: Span, number: int, typed_to: int | None, situation: Situation
) -> bool:
    window = situation.settings.window
    if number - site.steps[-1] > window:
        return False
    if number > site.steps[-1] + 1 and site.last_removal is not None and site.start < site.end:
        return False  # it was complete when the translator went elsewhere
    if stretch.start < stretch.end:
        return not _spoils_wording(site, text, stretch, typed_to, situation)
    if site.last_removal is None:
        return not site.start < stretch.start < site.end
    if number - site.last_removal <= window or is_letter(text, stretch.start - 1):
        return True
    site.ran_on = typed_to == site.end
    return False


def _spoils_wording(
    site: _Site, text: str, deleted: Span, typed_to: int | None, situation: Situation
) -> bool:
    """Whether a word that the site has finished is now replaced in its turn."""
    end, written = situation.written_end(text, deleted.end), Span(site.start, site.end)
    for word in words_in(text, word_start(text, deleted.start), end):
        if all(word.start < last and first < word.end for first, last in (deleted, written)):
            lost = min(word.end, deleted.end) - max(word.start, deleted.start)
            # Backspace goes through good letters on its way to a slip.
            aimed = lost == word.end - word.start or typed_to != deleted.end
            spelling = word.of(text)
            if typed_to is not None and word.start < typed_to <= word.end:
                # Typed against a word that stood there, it is a common one only by chance.
                meant = typed_to == word.end or situation.lexicon.has_seen(spelling)
                if meant and situation.looks_finished(spelling):
                    return True
            elif situation.lexicon.knows(spelling) or (aimed and lost > _SHORT_WORD):
                return True
    return False


def _neighbours(sites: Sequence[_Site], stretch: Span, reach: int) -> list[Neighbour]:
    found = []
    for site in sites:
        left, right = stretch.start - site.end, site.start - stretch.end
        if 0 < max(left, right) <= reach:
            found.append(Neighbour(site.steps[0], -left if left > 0 else right))
    return found
