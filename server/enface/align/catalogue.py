"""Which message of a PO catalogue, and which sentence of it, the cursor is translating."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from enface.align.catalogue_links import CatalogueLinks, original_of
from enface.align.evidence import Evidence
from enface.align.focus import Focus, Link, Translations, Verbatim
from enface.align.leftovers import holds_source
from enface.align.passage import Passage, Progress
from enface.align.segments import Segment
from enface.formats import po
from enface.languages.words import is_alphanumeric
from enface.spans import Span
from enface.text.pairs import Pair
from enface.text.sentences import is_finished, sentence_spans

_LONGEST_WHOLE = 120  # characters; a shorter message is one segment, however many its sentences
_MOST_ENTRIES_AHEAD = 20
_SURE_SENTENCE = 0.75
_LEAST_LENGTH = 0.5  # of the expected length, for a translation that may still be being typed


class CatalogueLocator:
    def __init__(
        self, source_language: str, target_language: str, translations: Translations
    ) -> None:
        self._evidence = Evidence(source_language, target_language, translations)
        self._links = CatalogueLinks()
        self._message = lru_cache(maxsize=8)(lambda text: _Message(text, self._evidence))

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        entry = po.entry_at(text, cursor)
        if entry is None or entry.obsolete or entry.is_header(text):
            return None
        here = max(
            (field for field in entry.fields.values() if field.start <= cursor),
            key=lambda field: field.start,
            default=entry.fields["msgid"],
        )
        original = original_of(entry, here, text)
        message = self._message(original.value(text))
        index = here.index_at(text, cursor) if here in entry.translations else None
        if index is not None and message.spans:
            value = here.value(text)
            if focus := message.follow(value[:index], value[index:]):
                return replace(focus, source_span=original.span_of(text, focus.source_span))
        return Verbatim(original.span_of(text, message.body), "")

    def next_source(self, text: str, current: Span) -> str:
        here = po.entry_at(text, current.start)
        for entry in islice(po.entries(text, here.end), _MOST_ENTRIES_AHEAD) if here else ():
            unfinished = entry.fuzzy or not all(field.value(text) for field in entry.translations)
            if unfinished and not entry.obsolete and "msgid" in entry.fields:
                value = entry.fields["msgid"].value(text)
                return next((span.of(value) for span in self._message(value).spans), "")
        return ""

    def pairs(self, text: str, around: int | None = None) -> list[Pair]:
        entries = po.entries(text) if around is None else [po.entry_at(text, around)]
        pairs: list[Pair] = []
        for entry in entries:
            if entry is None or entry.fuzzy or entry.obsolete or "msgid" not in entry.fields:
                continue
            for field in entry.translations:
                if translation := field.value(text).strip():
                    message = _Message(original_of(entry, field, text).value(text), self._evidence)
                    pairs += message.pairs(translation)
        return pairs if around is None else list(filter(self._looks_finished, pairs))

    def links(self, text: str) -> Iterator[Link]:
        return self._links.of(text)

    def _looks_finished(self, pair: Pair) -> bool:
        evidence = self._evidence
        if is_finished(pair.source, evidence.source_language):
            return is_finished(pair.target, evidence.target_language)
        expected = evidence.expected_length([Segment(pair.source)])
        return Segment(pair.target).length >= _LEAST_LENGTH * expected


class _Message:
    """The value of a msgid, cut into segments."""

    def __init__(self, text: str, evidence: Evidence) -> None:
        self._text, self._evidence = text, evidence
        start = len(text) - len(text.lstrip())
        self.body = Span(start, max(start, len(text.rstrip())))
        self.spans = segments_of(text, evidence.source_language)
        self._passage: Passage | None = None

    def follow(self, before: str, after: str) -> Focus | None:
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
            po.escape(progress.lead),
            po.escape(tail),
            po.escape,
        )

    def pairs(self, translation: str) -> Iterator[Pair]:
        if not self.spans or translation == self.body.of(self._text):
            return  # a copy of the source is how some tools leave a message untranslated
        if len(self.spans) == 1:
            yield Pair(self.body.of(self._text), translation)
            return
        spans = sentence_spans(translation, self._evidence.target_language)
        beads = self._sentences().align([span.of(translation) for span in spans])
        in_step = len(beads) == len(spans) == len(self.spans)
        for bead in beads:
            if bead.source and bead.target and (in_step or bead.confidence >= _SURE_SENTENCE):
                target = translation[spans[bead.target[0]].start : spans[bead.target[-1]].end]
                if not holds_source(source := self._source(bead.source), target):
                    yield Pair(source, target)

    def _sentences(self) -> Passage:
        if self._passage is None:
            spans = sentence_spans(self._text, self._evidence.source_language)
            self._passage = Passage([span.of(self._text) for span in spans], self._evidence)
        return self._passage

    def _source(self, segments: range) -> str:
        return self._text[self.spans[segments[0]].start : self.spans[segments[-1]].end]

    def _own(self, before: str, after: str) -> str:
        """The text after the cursor, without what is left of a copy of the source."""
        body = self.body.of(self._text)
        if not after or body in (after.strip(), (before + after).strip()):
            return ""
        return self._sentences().leftovers.strip(before, after, self._evidence.source_language)[0]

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


def segments_of(message: str, language: str) -> list[Span]:
    """A message is cut up as the memory holds it."""
    start = len(message) - len(message.lstrip())
    body = Span(start, max(start, len(message.rstrip())))
    if body.end - start > _LONGEST_WHOLE:
        return sentence_spans(message, language)
    return [body] if message.strip() else []
