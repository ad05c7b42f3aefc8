"""The replacements that put one term for another, and still stand at the end of their log."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from enface.align.focus import Link
from enface.features.keylog.core.analysis import Replacement
from enface.features.keylog.core.events import Log
from enface.features.keylog.core.revisions import steps_of
from enface.features.keylog.core.terms import Choice
from enface.features.keylog.core.terms.words import Word, WordReader, keys_in, span_of
from enface.languages.casing import fold
from enface.languages.words import is_unspaced
from enface.spans import Span

_MOST_WORDS = 4  # content words; twice as many characters in a script without spaces
_LEAST_CONFIDENCE = 0.5
_LEAST_LIKENESS = 80  # of a wording to what is left of it once a slip in it is mended


class _Change(NamedTuple):
    old: str
    new: str
    start: int  # of `new` in the document
    event: int  # after which it stands there


def choices_in(
    log: Log, replacements: Iterable[Replacement], links: Iterable[Link], reader: WordReader
) -> Iterator[Choice]:
    """`links` are those of the log's last text. They are not asked for unless a term changed."""
    changes = [change for one in replacements if (change := _term_change(one, reader))]
    if not changes:
        return
    sure = [
        link
        for link in links
        if link.state in ("translated", "fuzzy") and link.confidence >= _LEAST_CONFIDENCE
    ]
    sure.sort(key=lambda link: link.target.span)
    starts = [link.target.span.start for link in sure]
    for change, place in zip(changes, _last_places(log, changes), strict=True):
        number = bisect_right(starts, place) - 1
        if number >= 0 and (span := _standing(change.new, place, sure[number], reader)):
            yield Choice(change.old, sure[number].source.text, sure[number].target.text, *span)


def _term_change(replacement: Replacement, reader: WordReader) -> _Change | None:
    """Without the words that only changed their form or their order."""
    old, new = (
        [word for word in reader.read(text) if word.role == "content"]
        for text in (replacement.old, replacement.new)
    )

    def forms(word: Word) -> set[str]:
        return {word.key, *reader.lexicon.classes(word.token.text)}

    def core(words: Sequence[Word], others: Sequence[Word]) -> Span | None:
        shared = set().union(*map(forms, others))
        own = [word for word in words if shared.isdisjoint(forms(word))]
        most = _MOST_WORDS * (1 + any(word.token.kind == "character" for word in own))
        if not own or words.index(own[-1]) - words.index(own[0]) >= most:
            return None
        return span_of(own[0], own[-1])

    gone, come = core(old, new), core(new, old)
    if not gone or not come:
        return None
    terms = gone.of(replacement.old), come.of(replacement.new)
    # A typo that was once saved is in the memory, and so passes for a word.
    if not is_unspaced(terms[0][0]) and OSA.distance(*terms, processor=fold) <= 1:
        return None
    return _Change(*terms, replacement.new_span.start + come.start, replacement.last)


def _last_places(log: Log, changes: Sequence[_Change]) -> list[int]:
    """Where the later edits have moved the start of each new wording."""
    places = np.array([change.start for change in changes])
    since = np.array([change.event for change in changes])
    for event, _, start, removed, inserted, _ in steps_of(log):
        moved = (since < event) & (places >= start)
        covered = np.flatnonzero(moved & (places < start + len(removed))) if removed else ()
        olds = [(int(number), int(places[number]) - start) for number in covered]
        places[moved] += len(inserted) - len(removed)
        for number, old in olds:  # a formatter writes whole paragraphs again
            again = (found.start() for found in re.finditer(_literal(changes[number]), inserted))
            _, nearest = min(((abs(at - old), at) for at in again), default=(0, 0))
            places[number] = start + nearest
    return list(map(int, places))


def _literal(change: _Change) -> str:
    return r"\s+".join(map(re.escape, change.new.split()))


def _standing(new: str, place: int, link: Link, reader: WordReader) -> Span | None:
    """The wording in the link's translation, if some form of it still stands at this place."""
    key = reader.key(new)
    words = [word for word in reader.read(link.target.text) if word.role == "content"]
    for number, word in enumerate(words):
        start, end = link.target.place(span_of(word, word))
        if start <= place < end:
            found = words[number : number + len(key)]
            span = span_of(word, found[-1])
            alike = fuzz.ratio(span.of(link.target.text), new) >= _LEAST_LIKENESS
            return span if alike or keys_in(found) == key else None
    return None
