"""The sentences of a source paragraph, and which of them the cursor is translating."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from enface.align.beads import Aligner, Bead
from enface.align.evidence import Evidence
from enface.align.leftovers import Leftovers
from enface.align.segments import Segment
from enface.align.texts import align_sentences, match_sentences, paragraph_costs
from enface.formats.document import joiner
from enface.languages.words import is_unspaced
from enface.spans import Span

_LEFTOVER_BONUS = 2.5  # for reaching the very sentence where the untouched source resumes
_CUT_COST = 1.0  # for reading the text after the cursor as a sentence of its own
_REACH = 2500  # characters on each side of the cursor that are aligned, in a huge paragraph


class Progress(NamedTuple):
    """How far the translation of a passage has come at the cursor."""

    sentences: range  # those that are translated together
    current: int
    typed: str
    following: str = ""
    lead: str = ""


class _Reading(NamedTuple):
    """One way to cut the text around the cursor into sentences, with its alignment."""

    spans: list[Span]
    current: int
    beads: list[Bead]
    score: float


class Passage:
    def __init__(self, sentences: Sequence[str], evidence: Evidence) -> None:
        self.sentences = sentences
        self.segments = [Segment(sentence) for sentence in sentences]
        self.leftovers = Leftovers(sentences)
        self._evidence, self._segmenter = evidence, evidence.target_sentences
        self.syntax = evidence.syntax
        self._aligner = Aligner(
            self.segments, partial(match_sentences, evidence), paragraph_costs(evidence)
        )
        self._segment = lru_cache(maxsize=256)(Segment)

    def text(self, sentences: range) -> str:
        return joined(self.sentences[sentences.start : sentences.stop])

    def align(self, target: Sequence[str]) -> list[Bead]:
        """Aligns a translation that is probably finished."""
        return align_sentences(self.segments, list(map(self._segment, target)), self._evidence)

    def looks_complete(self, progress: Progress) -> bool:
        """Whether the last sentence has been translated to its end."""
        typed = progress.typed.rstrip()
        if progress.sentences.stop < len(self.sentences) or not typed:
            return False
        if self._segmenter.is_finished(typed):
            return True
        last = self.sentences[-1]
        if last.endswith((":", "：")):
            return typed.endswith((":", "："))
        if self._evidence.source_sentences.is_finished(last):
            return False
        expected = self._evidence.expected_length(self.segments[progress.sentences.start :])
        return Segment(typed).length >= 0.75 * expected - 15

    def follow(self, before: str, after: str) -> Progress:
        """`before` and `after` are the running text of the translation around the cursor."""
        before, starts = self._within_reach(before)
        after = after[:_REACH]
        text = before + after
        spans = self._segmenter.spans(text)
        if untouched := self._in_untouched_source(text, spans, len(before)):
            return untouched
        own, resumes = self.leftovers.strip(before, after, self._evidence.source_sentences)
        if (copied := self.leftovers.whole_copy(before)) and before[copied:].strip():
            before = before[copied:].lstrip()  # the translation is typed after its source
        cut_off = not after.lstrip().startswith(own.lstrip()[:20])
        if before + own != text:
            text = before + own
            spans = self._segmenter.spans(text)
        reading = self._read(text, spans, len(before), starts, resumes)
        if cut := self._cut_at_cursor(text, spans, len(before)):
            other = self._read(text, cut, len(before), starts, resumes)
            if cut_off or other.score - _CUT_COST > reading.score:
                reading = other
        return self._progress(text, len(before), reading)

    def _within_reach(self, before: str) -> tuple[str, dict[int, float] | None]:
        if len(before) <= 2 * _REACH:
            return before, None
        # Cutting at a round offset keeps the sentences, and so their cached scores, between keys.
        cut = (len(before) - _REACH) // 500 * 500
        first = self._segmenter.spans(before[cut:])[1:2]
        cut += first[0].start if first else 0
        behind = Segment(before[:cut]).length
        sample = self.segments[:: len(self.segments) // 50 + 1]
        guess = round(behind * len(sample) / max(self._evidence.expected_length(sample), 1))
        # The chain cannot go backwards, so it may also start well before the guess.
        guess = min(guess, len(self.segments) - 1)
        return before[cut:], {int(guess * 0.8): -2.0, guess - 3: -1.0, guess: 0.0}

    def _in_untouched_source(self, text: str, spans: list[Span], cursor: int) -> Progress | None:
        for number, span in enumerate(spans):
            if span.start < cursor <= span.end:
                index = self.leftovers.index(span.of(text), number)
                if index is not None:
                    return Progress(range(index, index + 1), index, text[span.start : cursor])
        return None

    def _cut_at_cursor(self, text: str, spans: list[Span], cursor: int) -> list[Span] | None:
        """A sentence typed in front of another runs into it until it has its stop."""
        rest = text[cursor:].lstrip()
        if not rest or rest[0].islower() or len(self.sentences) < 2:
            return None
        for number, span in enumerate(spans):
            if span.start < cursor < span.end and not self._segmenter.is_finished(text[:cursor]):
                halves = [Span(span.start, cursor), Span(len(text) - len(rest), span.end)]
                return [*spans[:number], *halves, *spans[number + 1 :]]
        return None

    def _read(
        self,
        text: str,
        spans: list[Span],
        cursor: int,
        starts: dict[int, float] | None,
        resumes: int | None,
    ) -> _Reading:
        current = sum(span.start < cursor for span in spans) - 1
        if current < 0 or (
            cursor >= spans[current].end and self._segmenter.is_finished(spans[current].of(text))
        ):
            current += 1
            spans = [*spans[:current], Span(cursor, cursor), *spans[current:]]
        segments = [self._segment(span.of(text)) for span in spans]
        if cursor >= spans[current].end:
            segments[current] = Segment(text[spans[current].start : cursor], partial=True)
        goes_on = current + 1 < len(spans)

        def ending(place: int) -> float:
            if resumes:
                return _LEFTOVER_BONUS * (place in (resumes, resumes + 1))
            return 2.0 * (goes_on and place == len(self.sentences))

        beads = self._aligner.align(segments, starts, ending)
        score = sum(bead.score for bead in beads) + ending(beads[-1].source.stop)
        return _Reading(spans, current, beads, score)

    def _progress(self, text: str, cursor: int, reading: _Reading) -> Progress:
        spans, current = reading.spans, reading.current
        groups = self._groups(reading)
        source, target = next(group for group in groups if current in group[1])
        start, end = min(spans[target[0]].start, cursor), spans[target[-1]].end
        typed, following = text[start:cursor], text[cursor:end]
        if not typed:
            spaced = (
                cursor > 0 and not text[cursor - 1].isspace() and not is_unspaced(text[cursor - 1])
            )
            return Progress(source, source[0], "", following, " " if spaced else "")
        index = source[-1]
        if following and len(source) > 1:
            lengths = [self.segments[n].length for n in source]
            reached = sum(lengths) * len(typed) / (len(typed) + len(following))
            index = source[sum(sum(lengths[: n + 1]) < reached for n in range(len(source) - 1))]
        return Progress(source, index, typed, following)

    def _groups(self, reading: _Reading) -> list[tuple[range, range]]:
        """The beads, each with the added sentences that belong to it."""
        groups: list[tuple[range, range]] = []
        waiting: int | None = None
        for bead in reading.beads:
            if bead.source:
                groups.append(
                    (
                        bead.source,
                        range(bead.target.start if waiting is None else waiting, bead.target.stop),
                    )
                )
                waiting = None
            elif groups and waiting is None and not self._opens_next(reading, bead):
                groups[-1] = groups[-1][0], range(groups[-1][1].start, bead.target.stop)
            elif waiting is None:
                waiting = bead.target.start
        if waiting is not None:
            place = min(reading.beads[-1].source.start, len(self.sentences) - 1)
            groups.append((range(place, place + 1), range(waiting, len(reading.spans))))
        return groups

    def _opens_next(self, reading: _Reading, bead: Bead) -> bool:
        """The bare cursor between two sentences belongs to the second, if there is one."""
        span = reading.spans[bead.target.start]
        return span.start == span.end and bead.source.start < len(self.sentences)


def joined(sentences: Sequence[str]) -> str:
    return "".join(joiner(a, b) + b for a, b in zip(["", *sentences], sentences, strict=False))
