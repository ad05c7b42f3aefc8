"""`inconsistent`: a noun that has one usual translation, and here another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import regex
from numpy.typing import NDArray

from enface.align.focus import Link, Stretch
from enface.features.checks.core.bitext import BLANK, Bitext, finding, prose, quoted, remembered
from enface.features.checks.core.word_usage import Affinities, Usual, WordUsage, is_long
from enface.features.checks.core.words import keys, keys_in, own_prose_in, without_names, words
from enface.languages.casing import fold
from enface.languages.language import get_language
from enface.languages.stems import stemmer
from enface.languages.words import LETTER, is_unspaced
from enface.learn.pair_alignment import align_pair
from enface.spans import Span
from enface.text.edits import Finding
from enface.text.inline import Syntax

_SURE_LINK = 0.25
_LEAD = 2  # over any other noun that might translate it
_LONGEST = 80  # words of a sentence
_MOST_REPORTED = 3  # of one other translation: it is one decision, however often it was made
_ROOT = 5  # letters
_NEXT_WORD = regex.compile(f"[ -]({LETTER}+)")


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
        bitext.check_cancelled()
        by_rival: dict[str, list[_Departure]] = defaultdict(list)
        for one in _departures(usage, stem):
            if not _is_term(one.old, one.link.source, bitext):
                by_rival[one.rival].append(one)
        for alike in by_rival.values():
            if len(alike) > 1 or alike[0].clear:
                yield from (_finding(one, len(alike)) for one in alike[:_MOST_REPORTED])


def _finding(departure: _Departure, count: int) -> Finding:
    link, old, new, usual, *_ = departure
    message = (
        f"{quoted(old.of(link.source.text))} is translated as {quoted(usual.word)} "
        f"{usual.where}, and here as {quoted(new.of(link.target.text))}."
    )
    if count > _MOST_REPORTED:
        message += f" That choice is made in {count} places; the first {_MOST_REPORTED} are marked."
    pattern = f"{quoted(new.of(link.target.text))} stands for {quoted(usual.word)}"
    return finding(
        "same-noun", "information", link, message, source=old, target=new, pattern=pattern
    )


def _departures(usage: WordUsage, stem: str) -> Iterator[_Departure]:
    languages = usage.bitext.source_language, usage.bitext.target_language
    in_document = usage.in_document(stem)
    if not in_document and not usage.bitext.statistics.source.total:
        return
    for number in usage.places[stem]:
        link, word = usage.links[number], usage.old[number][stem]
        usual = in_document or usage.in_memory(word)
        if not usual or _holds(link.target, usual.word):
            continue
        if not _is_plain_noun(word, link.source, languages[0]):
            continue
        if usage.is_in_a_longer_term(number, word):
            continue
        if (row := _translation(usage, number, word)) is None:
            continue
        old, new = keys(link.source), keys(link.target)
        column, rival = old.index(word), stemmer(languages[1])(new[row])
        if usual.rival not in (None, rival) or (new[row] == word and _is_cited(link, column, row)):
            continue
        # Neither a form of the usual word, nor one that goes with it in a longer term.
        beside = (usage.links[n].target for n in usage.places[stem] if rival in usage.new[n])
        if _is_derived(new[row], usual.word) or any(_holds(text, usual.word) for text in beside):
            continue
        led = _is_led(old[:column][-2:], languages[0]) and _is_led(new[:row][-1:], languages[1])
        places = words(link.source)[column].span, words(link.target)[row].span
        yield _Departure(link, *places, usual, rival, led or _root(new[row]) in fold(word))


def _is_led(before: Sequence[str], language: str) -> bool:
    known = get_language(language)
    minor = [key for key in before if key in known.function_words]
    return not known.determiners or (bool(minor) and minor[-1] in known.determiners)


def _is_derived(word: str, usual: str) -> bool:
    """As "typage" is from "type", or the other way round."""
    return _root(word) in fold(usual) or (usual[-1] in "aeo" and word.startswith(usual[:-1]))


def _holds(text: Stretch, word: str) -> bool:
    """In any form, or within a compound."""
    return _root(word) in _folded(text)


@lru_cache(maxsize=1 << 12)
def _root(word: str) -> str:
    return fold(word)[: _ROOT - (len(word) <= _ROOT + 1)]


@remembered
def _folded(text: str, syntax: Syntax) -> str:
    return fold(" ".join(keys_in(text, syntax)))


def _is_plain_noun(word: str, stretch: Stretch, language: str) -> bool:
    """Not in a name or in capitals; neither a verb nor the first half of a term."""
    text, found = stretch.text, words(stretch)
    place = next((n for n, one in enumerate(found) if one.key == word), None)
    if (
        place is None
        or not (written := found[place].span.of(without_names(prose(stretch)))).strip()
    ):
        return is_unspaced(word[0])
    if written.isupper():
        return False
    known = get_language(language)
    if place and found[place - 1].key in known.before_verbs:
        return False
    if not known.open_compounds or not (after := _NEXT_WORD.match(text, found[place].span.end)):
        return True
    return after[1].lower() in known.function_words or after[1].endswith(known.verb_endings)


def _is_cited(link: Link, column: int, row: int) -> bool:
    """Whether a word that is kept is a label, or a part of more that is kept."""
    old, new = keys(link.source), keys(link.target)
    beside = [(column + step, row + step) for step in (-1, 1)]
    if any(0 <= a < len(old) and 0 <= b < len(new) and old[a] == new[b] for a, b in beside):
        return True
    text, span = link.target.text, words(link.target)[row].span
    before, after = prose(link.target)[: span.start][-1:], prose(link.target)[span.end :][:1]
    marked = before == after == BLANK or before == "\\" or span.of(text).isupper()
    return marked or not span.of(own_prose_in(text, link.target.syntax)).strip()


def _is_term(span: Span, text: Stretch, bitext: Bitext) -> bool:
    """The glossary and the list of kept words have the last word on their own."""
    if not span.of(bitext.kept.without_listed(text.text)).strip():
        return True
    sightings = bitext.glossary.in_source(prose(text)) if bitext.glossary else ()
    return any(start <= span.start < end for (start, end), _ in sightings)


def _translation(usage: WordUsage, number: int, word: str) -> int | None:
    """The place of the noun that is aligned with the word, if one clearly is."""
    bitext, link = usage.bitext, usage.links[number]
    old, new = keys(link.source), keys(link.target)
    if old.count(word) != 1 or not new or max(len(old), len(new)) > _LONGEST:
        return None
    languages = bitext.source_language, bitext.target_language
    column = old.index(word)
    weights = _aligned(tuple(old), tuple(new), languages, usage.affinities(number))[:, column]
    target = get_language(languages[1])
    leads = target.determiners | target.before_nouns
    nouns = [
        is_long(key) and (not leads or before in leads) for before, key in pairwise(["", *new])
    ]
    if target.capital_nouns:
        capitals = (link.target.text[one.span.start].isupper() for one in words(link.target))
        nouns = [noun and capital for noun, capital in zip(nouns, capitals, strict=False)]
    weights = weights * nouns
    row = int(weights.argmax())
    if weights[row] < max(_SURE_LINK, _LEAD * (weights.sum() - weights[row])):
        return None
    return row


@lru_cache(maxsize=1 << 11)
def _aligned(
    old: Sequence[str], new: Sequence[str], languages: Sequence[str], affinities: Affinities
) -> NDArray[np.float64]:
    """The chance of a link, by the place of a content word of the target and of a source word."""
    content = [
        np.array([float(key not in get_language(language).function_words) for key in side])
        for side, language in zip((old, new), languages, strict=True)
    ]
    rows: dict[str, dict[str, float]] = defaultdict(dict)
    for source, target, affinity in affinities:
        rows[source][target] = affinity
    links = align_pair(old, new, rows.__getitem__, (content[0], content[1]))
    return np.asarray(links * content[1][:, None], np.float64)
