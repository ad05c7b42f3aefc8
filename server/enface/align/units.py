"""Which message of a catalogue, and which sentence of it, the cursor is translating."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from enface.align.evidence import Evidence
from enface.align.focus import Focus, Link, Stretch, Translations, Verbatim
from enface.align.leftovers import holds_source
from enface.align.passage import Passage, Progress
from enface.align.segments import Segment
from enface.align.unit_links import UnitLinks, original_of, originals_in
from enface.formats.format import UnitFormat
from enface.formats.units import Entry, Unit
from enface.languages.words import is_alphanumeric
from enface.spans import Span
from enface.text.pairs import Pair
from enface.text.sentences import Segmenter

_LONGEST_WHOLE = 120  # characters; a shorter message is one segment, however many its sentences
_MOST_ENTRIES_AHEAD = 20
_SURE_SENTENCE = 0.75
_LEAST_LENGTH = 0.5  # of the expected length, for a translation that may still be being typed


class UnitLocator:
    """`source_text` is that of the file in which keyed units find their source."""

    def __init__(
        self,
        source_text: str,
        format: UnitFormat,
        source_language: str,
        target_language: str,
        translations: Translations,
    ) -> None:
        self._format, self._originals = format, originals_in(format, source_text)
        self._evidence = Evidence(source_language, target_language, translations, format.inline)
        self._links = UnitLinks(format, self._originals)
        self._message = lru_cache(maxsize=8)(lambda text: _Message(text, self._evidence))
        self._cursor = 0

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        if not (entry := self._format.entry_at(text, cursor)):
            return None
        self._cursor, offset = cursor, cursor - entry.start

        def nearness(unit: Unit) -> int:
            starts = (value.start for value in (unit.source, unit.value) if value)
            return max((start for start in starts if start <= offset), default=-1)

        unit = max(entry.units, key=nearness)
        if not (original := self._original(entry, unit)):
            return None
        message, value = self._message(original.text), unit.value
        if (index := value.index_at(offset)) is not None and message.spans:
            before, after = value.text[:index], value.text[index:]
            if focus := message.follow(before, after, value.escapes.encode):
                return replace(focus, source_span=original.place(focus.source_span))
        return Verbatim(original.place(message.body), "")

    def next_source(self, text: str, current: Span) -> str:
        here = current.start if self._format.pairing == "bilingual" else self._cursor
        for entry in islice(self._format.entries_from(text, here), 1, 1 + _MOST_ENTRIES_AHEAD):
            is_due = any("fuzzy" in unit.flags or not unit.value.text for unit in entry.units)
            if is_due and (original := self._original(entry, entry.units[0])):
                spans = self._message(original.text).spans
                return spans[0].of(original.text) if spans else ""
        return ""

    def pairs(self, text: str, around: int | None = None) -> list[Pair]:
        format = self._format
        entries = format.entries(text, 0) if around is None else [format.entry_at(text, around)]
        pairs: list[Pair] = []
        for entry in filter(None, entries):
            for unit in entry.units:
                translation = "" if "fuzzy" in unit.flags else unit.value.text.strip()
                if translation and (original := self._original(entry, unit)):
                    pairs += _Message(original.text, self._evidence).pairs(translation)
        finished = pairs if around is None else filter(self._looks_finished, pairs)
        return [pair.written_in(format.inline) for pair in finished]

    def links(self, text: str) -> Iterator[Link]:
        return self._links.of(text)

    def _original(self, entry: Entry, unit: Unit) -> Stretch | None:
        return original_of(unit, self._originals, self._format.inline, entry.start)

    def _looks_finished(self, pair: Pair) -> bool:
        evidence = self._evidence
        if evidence.source_sentences.is_finished(pair.source):
            return evidence.target_sentences.is_finished(pair.target)
        expected = evidence.expected_length([Segment(pair.source)])
        return Segment(pair.target).length >= _LEAST_LENGTH * expected


class _Message:
    """The source of a message, cut into segments."""

    def __init__(self, text: str, evidence: Evidence) -> None:
        self._text, self._evidence = text, evidence
        start = len(text) - len(text.lstrip())
        self.body = Span(start, max(start, len(text.rstrip())))
        self.spans = segments_of(text, evidence.source_sentences)
        self._passage: Passage | None = None

    def follow(self, before: str, after: str, encode: Callable[[str], str]) -> Focus | None:
        """With a span in the message's value; None once everything has been typed."""
        tail = self._text[self.body.end :]
        if not after and self._is_closed(before.lstrip(), tail):
            return None
        if len(self.spans) == 1:
            progress = Progress(range(1), 0, before.lstrip(), self._own(before, after.rstrip()))
        else:
            progress = self._sentences().follow(before.lstrip(), after.rstrip())
        first = progress.sentences.start
        if not progress.typed:
            gap = self._text[self.spans[first - 1].end if first else 0 : self.spans[first].start]
            typed_gap = before[len(before.rstrip()) :]
            # A line break between sentences is kept; a space is for the target language to decide.
            if first == 0 or "\n" in gap:
                missing = gap.startswith(typed_gap) and not after[:1].isspace()
                progress = progress._replace(lead=gap[len(typed_gap) :] if missing else "")
        if progress.sentences.stop < len(self.spans) or after[-1:].isspace():
            tail = ""
        return Focus(
            self.spans[progress.current],
            self._source(progress.sentences),
            progress.typed,
            progress.following,
            encode(progress.lead),
            encode(tail),
            encode,
            self._evidence.syntax,
        )

    def pairs(self, translation: str) -> Iterator[Pair]:
        if not self.spans or translation == self.body.of(self._text):
            return  # a copy of the source is how some tools leave a message untranslated
        if len(self.spans) == 1:
            yield Pair(self.body.of(self._text), translation)
            return
        spans = self._evidence.target_sentences.spans(translation)
        beads = self._sentences().align([span.of(translation) for span in spans])
        in_step = len(beads) == len(spans) == len(self.spans)
        for bead in beads:
            if bead.source and bead.target and (in_step or bead.confidence >= _SURE_SENTENCE):
                target = translation[spans[bead.target[0]].start : spans[bead.target[-1]].end]
                if not holds_source(
                    source := self._source(bead.source), target, self._evidence.syntax
                ):
                    yield Pair(source, target)

    def _sentences(self) -> Passage:
        if self._passage is None:
            spans = self._evidence.source_sentences.spans(self._text)
            self._passage = Passage([span.of(self._text) for span in spans], self._evidence)
        return self._passage

    def _source(self, segments: range) -> str:
        return self._text[self.spans[segments[0]].start : self.spans[segments[-1]].end]

    def _own(self, before: str, after: str) -> str:
        """The text after the cursor, without what is left of a copy of the source."""
        body = self.body.of(self._text)
        if not after or body in (after.strip(), (before + after).strip()):
            return ""
        return self._sentences().leftovers.strip(before, after, self._evidence.source_sentences)[0]

    def _is_closed(self, typed: str, tail: str) -> bool:
        """Whether the translation ends in the tail, and not in a like space or break within."""
        if not tail or not typed.endswith(tail):
            return False
        body = self.body.of(self._text)
        if "\n" in tail:
            return typed.removesuffix(tail).count("\n") >= body.count("\n")
        return not is_alphanumeric(body[-1]) and typed.count(body[-1] + tail) > body.count(
            body[-1] + tail
        )


def segments_of(message: str, segmenter: Segmenter) -> list[Span]:
    """A message is cut up as the memory holds it."""
    start = len(message) - len(message.lstrip())
    body = Span(start, max(start, len(message.rstrip())))
    if body.end - start > _LONGEST_WHOLE:
        return segmenter.spans(message)
    return [body] if message.strip() else []
