"""Finds the replacements and the typing slips in a log."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from math import inf
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from enface.features.keylog.core.contrast import Contrast, Wording, contrast_of, is_slip
from enface.features.keylog.core.events import Change, Log
from enface.features.keylog.core.judges import JUDGES, Judge, StructurePair
from enface.features.keylog.core.lexicon import Lexicon
from enface.features.keylog.core.markup import is_markup, unmasked, with_masked_escapes
from enface.features.keylog.core.pairing import ChangedStructures, changed_structures, verdict
from enface.features.keylog.core.replay import moments, replayed
from enface.features.keylog.core.revisions import Revision, Step, revisions_of, steps_of
from enface.features.keylog.core.situation import Settings, Situation, Translations
from enface.languages.guess import guess_language
from enface.languages.stems import stemmer
from enface.languages.tags import UNDETERMINED
from enface.languages.words import spellings_in, word_start, words_in
from enface.spans import Span

_SHORTEST_COPY = 3  # words; so many from the source were waiting to be translated
_SHORTEST_TYPO = 5  # letters; a shorter word is one key from many others


class Replacement(NamedTuple):
    time: int  # of its first change
    old: str
    new: str
    judge: str
    first: int  # indices into the log's events
    last: int
    old_span: Span  # in the text just before event `first`
    new_span: Span  # in the text just after event `last`


class Slip(NamedTuple):
    time: int
    typed: str
    event: int  # the change that began to mend it


class Analysis(NamedTuple):
    language: str
    replacements: list[Replacement]  # in order of time
    slips: list[Slip]


def language_of(log: Log) -> str:
    return log.target_language or guess_language(replayed(log)) or UNDETERMINED


def vocabulary_of(log: Log) -> set[str]:
    """The words of the final text, of accepted suggestions, and of the first text.

    Those of the first are left out if they are the source's, or typos that were mended.
    """
    last, stem = set(spellings_in(replayed(log))), stemmer(language_of(log))
    first = set(spellings_in(log.start_text))
    new = list(last - first)

    def was_mended(word: str) -> bool:
        near = process.extract(word, new, scorer=OSA.distance, score_cutoff=1)
        return bool(near) and all(stem(other) != stem(word) for other, *_ in near)

    gone = first - last - set(spellings_in(log.source_text))
    sound = {word for word in gone if len(word) < _SHORTEST_TYPO or not was_mended(word)}
    for event, text, _, _ in moments(log):
        if isinstance(event, Change) and event.cause == "suggestion":
            sound.update(spellings_in(text[word_start(text, event.start) : event.end]))
    return last | sound


def analyse(
    log: Log,
    language: str = "",
    settings: Settings | None = None,
    vocabulary: Iterable[str] = (),
    translations: Translations | None = None,
    progress: Callable[[float], None] = lambda done: None,
    dictionary: Container[str] = (),
) -> Analysis:
    """`vocabulary` holds further words of the language, from other texts or a memory."""
    language, log = language or language_of(log), with_masked_escapes(log)
    lexicon = Lexicon(language, {*vocabulary, *vocabulary_of(log)}, dictionary)
    situation = Situation(settings or Settings(), lexicon, log.source_text, translations)
    finder = _Finder(log, situation)
    finder.run(progress)
    return Analysis(
        language, sorted(finder.replacements, key=lambda r: r.first), sorted(finder.slips)
    )


class _Case(NamedTuple):
    revision: Revision
    contrast: Contrast
    sides: ChangedStructures


class _Finder:
    def __init__(self, log: Log, situation: Situation) -> None:
        self.replacements: list[Replacement] = []
        self.slips: list[Slip] = []
        self._log, self._situation = log, situation
        self._steps: Sequence[Step] = steps_of(log)
        chosen = situation.settings.judges
        self._judges = [judge for judge in JUDGES if chosen is None or judge.name in chosen]
        # Plain additions and deletions by their first step: a later one nearby may complete them.
        self._halves: dict[int, _Case] = {}

    def run(self, progress: Callable[[float], None]) -> None:
        worded = list(self._worded_revisions())
        contrasts = [(revision.steps, contrast) for revision, contrast in worded]
        text = self._log.start_text
        for index, sides in changed_structures(text, self._steps, contrasts, self._situation):
            case = _Case(*worded[index], sides)
            progress(case.revision.steps[-1] / len(self._steps))
            if case.contrast.old.places and case.contrast.new.places:
                self._judge_in_place(case)
            elif not self._judge_addition(case) and not self._judge_nearby(case):
                self._halves[case.revision.steps[0]] = case

    def _worded_revisions(self) -> Iterator[tuple[Revision, Contrast]]:
        """Those that changed words. The slips that need no chart are counted on the way."""
        for revision in revisions_of(self._log.start_text, self._steps, self._situation):
            for number, typed in revision.retractions:
                self._count_slip(number, typed)
            first = revision.steps[0]
            previous = self._steps[max(first - 1, 0)]
            # What one key put in, as a suggestion or a paste, was finished at once.
            pause = inf if len(previous.inserted) > 1 else self._steps[first].time - previous.time
            contrast = contrast_of(revision, pause, self._situation)
            removed = revision.before.span.of(revision.before.text)
            if not contrast.old.places and (contrast.fresh or not contrast.new.places):
                if removed:
                    self._count_slip(first, removed)
            elif not self._is_left_out(contrast):
                yield revision, contrast

    def _is_left_out(self, contrast: Contrast) -> bool:
        old, situation = contrast.old, self._situation
        if len(old.places) >= _SHORTEST_COPY and old.text in situation.source_text:
            return True
        if is_markup(old):
            return True
        words = old.words + contrast.new.words[: 1 if contrast.open_ended else None]
        return bool(situation.blacklist) and any(
            situation.blacklist & situation.lexicon.classes(word) for word in words
        )

    def _judge_in_place(self, case: _Case) -> None:
        revision, contrast, sides = case
        if self._was_moved(contrast.old, revision.steps[-1]):
            return
        slip = is_slip(contrast, self._situation.lexicon)
        judges = [judge for judge in self._judges if judge.overrules_slips or not slip]
        if found := verdict(contrast, sides, "in place", judges, self._situation):
            new, last = contrast.new, revision.steps[-1]
            if contrast.open_ended:
                new = _up_to(new, found[1], len(contrast.old.places))
                last = self._completing_step(sides, new, last)
            self._add(found[0], revision.steps[0], last, contrast.old, new)
        elif slip or contrast.doubtful:
            self._count_slip(revision.steps[0], contrast.old.text)

    def _completing_step(self, sides: ChangedStructures, new: Wording, last: int) -> int:
        """The step after which the typing only ran on."""
        steps = {structure.span: step for structure, step in sides.added}
        done = max(steps.get(place, last) for place in new.places)
        end = new.excerpt.in_document(new.span).end
        return done if all(step.start >= end for step in self._steps[done + 1 : last + 1]) else last

    def _was_moved(self, old: Wording, last: int) -> bool:
        """Whether the words were soon pasted somewhere else."""
        later = self._steps[last + 1 : last + 1 + self._situation.settings.window]
        return len(old.places) > 1 and any(step.inserted.strip() == old.text for step in later)

    def _judge_addition(self, case: _Case) -> bool:
        revision, contrast, sides = case
        after = revision.after
        if contrast.old.places or not after.text[after.span.end :].partition("\n")[0].strip():
            return False
        if found := verdict(contrast, sides, "added", self._judges, self._situation):
            judge, pair = found
            old = Wording(revision.before, [pair.old.span])
            new = Wording(revision.after, [pair.new.span])
            self._add(judge, revision.steps[0], revision.steps[-1], old, new)
        return found is not None

    def _judge_nearby(self, later: _Case) -> bool:
        for first, distance in later.revision.neighbours:
            earlier = self._halves.get(first)
            if not earlier or bool(earlier.contrast.old.places) == bool(later.contrast.old.places):
                continue
            gone, come = (earlier, later) if earlier.contrast.old.places else (later, earlier)
            contrast = Contrast(gone.contrast.old, come.contrast.new)
            sides = ChangedStructures(gone.sides.removed, come.sides.added)
            text, _, span = later.revision.before
            edge = span.start if distance < 0 else span.end
            passed = len(words_in(text, *sorted((edge, min(max(edge + distance, 0), len(text))))))
            found = verdict(contrast, sides, "nearby", self._judges, self._situation, passed)
            if found and (wordings := _spanning(earlier, later, distance)):
                del self._halves[first]
                self._add(found[0], first, later.revision.steps[-1], *wordings)
                return True
        return False

    def _add(self, judge: Judge, first: int, last: int, old: Wording, new: Wording) -> None:
        began, ended = self._steps[first], self._steps[last]
        texts = unmasked(old.text), unmasked(new.text)
        spans = old.excerpt.in_document(old.span), new.excerpt.in_document(new.span)
        self.replacements.append(
            Replacement(began.time, *texts, judge.name, began.event, ended.event, *spans)
        )

    def _count_slip(self, number: int, typed: str) -> None:
        step = self._steps[number]
        self.slips.append(Slip(step.time, unmasked(typed), step.event))


def _up_to(new: Wording, pair: StructurePair, least: int) -> Wording:
    """Of words that run on: those up to the end of the pair, and as many as were removed."""
    count = sum(place.start < pair.new.span.end for place in new.places)
    return Wording(new.excerpt, new.places[: max(count, least)])


def _spanning(earlier: _Case, later: _Case, distance: int) -> tuple[Wording, Wording] | None:
    """Two revisions and the words between them, as they stood before both and after both."""
    before, after = earlier.revision.before, later.revision.after
    more_old = abs(distance) + later.revision.before.span.end - later.revision.before.span.start
    more_new = abs(distance) + earlier.revision.after.span.end - earlier.revision.after.span.start
    if distance < 0:
        old = Span(before.span.start, before.span.end + more_old)
        new = Span(after.span.start - more_new, after.span.end)
    else:
        old = Span(before.span.start - more_old, before.span.end)
        new = Span(after.span.start, after.span.end + more_new)
    if min(old.start, new.start) < 0 or old.end > len(before.text) or new.end > len(after.text):
        return None
    return Wording(before, words_in(before.text, *old)), Wording(after, words_in(after.text, *new))
