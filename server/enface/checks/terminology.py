"""`inconsistent`: a noun that has one usual translation, and here another."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import regex

from enface.align.links import Link
from enface.checks.bitext import Bitext, finding, prose, quoted
from enface.checks.word_usage import Usual, WordUsage, is_long
from enface.checks.words import determiners, function_words, keys, noun_leads, words
from enface.learn.pair_alignment import align_pair
from enface.text.edits import Finding
from enface.text.inflection import stemmer
from enface.text.languages import primary
from enface.text.spans import Span
from enface.text.tokens import fold

_SURE_LINK = 0.25
_LEAD = 2  # over any other noun that might translate it
_LONGEST = 80  # words of a sentence
_ROOT = 5  # letters


class _Departure(NamedTuple):
    link: Link
    old: Span
    new: Span
    usual: Usual
    rival: str  # the stem of the word that stands there
    clear: bool  # both words follow a determiner, or the source's word was left as it is


def check(bitext: Bitext) -> Iterator[Finding]:
    usage = WordUsage(bitext)
    for stem in usage.places:
        bitext.give_way()
        departures = list(_departures(usage, stem))
        uses = Counter(departure.rival for departure in departures)
        for link, old, new, usual, rival, clear in departures:
            if (clear or uses[rival] > 1) and not _is_term(old, link.source.text, bitext):
                message = (
                    f"{quoted(old.of(link.source.text))} is translated as {quoted(usual.word)} "
                    f"{usual.where}, and here as {quoted(new.of(link.target.text))}."
                )
                yield finding("inconsistent", "information", link, message, source=old, target=new)


def _departures(usage: WordUsage, stem: str) -> Iterator[_Departure]:
    languages = usage.bitext.source_language, usage.bitext.target_language
    in_document = usage.in_document(stem)
    for number in usage.places[stem]:
        link, word = usage.links[number], usage.old[number][stem]
        usual = in_document or usage.in_memory(word)
        if not usual or _holds(link.target.text, usual.word):
            continue
        if _is_modifier(word, link.source.text, languages[0]):
            continue
        if (row := _translation(usage, number, word)) is None:
            continue
        old, new = keys(link.source.text), keys(link.target.text)
        column, rival = old.index(word), stemmer(languages[1])(new[row])
        # Neither a form of the usual word, nor one that goes with it in a longer term.
        beside = (usage.links[n].target.text for n in usage.places[stem] if rival in usage.new[n])
        if _holds(usual.word, new[row]) or any(_holds(text, usual.word) for text in beside):
            continue
        led = _is_led(old[:column][-2:], languages[0]) and _is_led(new[:row][-1:], languages[1])
        places = words(link.source.text)[column].span, words(link.target.text)[row].span
        yield _Departure(link, *places, usual, rival, led or _holds(word, new[row]))


def _is_led(before: Sequence[str], language: str) -> bool:
    minor = [key for key in before if key in function_words(language)]
    return not determiners(language) or (bool(minor) and minor[-1] in determiners(language))


def _holds(text: str, word: str) -> bool:
    """In any form, or within a compound."""
    root = fold(word)[: _ROOT - (len(word) <= _ROOT + 1)]
    return root in _folded(text)


@lru_cache(maxsize=1 << 13)
def _folded(text: str) -> str:
    return " ".join(map(fold, keys(text)))


def _is_modifier(word: str, text: str, language: str) -> bool:
    """In English, a word before a noun is an adjective or half a term; one before a verb is not."""
    after = regex.search(rf"(?i)\b{regex.escape(word)}[ -](\p{{L}}+)", text)
    if primary(language) != "en" or not after or after[1].lower() in function_words(language):
        return False
    return not after[1].endswith(("s", "ed"))


def _is_term(span: Span, text: str, bitext: Bitext) -> bool:
    """The glossary has the last word on its own."""
    sightings = bitext.glossary.in_source(prose(text)) if bitext.glossary else ()
    return any(start <= span.start < end for (start, end), _ in sightings)


def _translation(usage: WordUsage, number: int, word: str) -> int | None:
    """The place of the noun that is aligned with the word, if one clearly is."""
    bitext, link = usage.bitext, usage.links[number]
    old, new = keys(link.source.text), keys(link.target.text)
    if old.count(word) != 1 or not new or max(len(old), len(new)) > _LONGEST:
        return None
    languages = bitext.source_language, bitext.target_language
    content = [
        np.array([float(key not in function_words(language)) for key in side])
        for side, language in zip((old, new), languages, strict=True)
    ]
    column = old.index(word)
    links = align_pair(old, new, usage.affinities(number).__getitem__, (content[0], content[1]))
    leads = noun_leads(languages[1])
    nouns = [
        is_long(key) and (not leads or before in leads) for before, key in pairwise(["", *new])
    ]
    weights = links[:, column] * content[1] * nouns
    row = int(weights.argmax())
    if weights[row] < max(_SURE_LINK, _LEAD * (weights.sum() - weights[row])):
        return None
    return row
