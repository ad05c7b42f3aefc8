"""`inconsistent`: a noun that has one usual translation, and here another."""

from collections.abc import Iterator

import numpy as np
import regex

from enface.checks.bitext import Bitext, finding, prose, quoted
from enface.checks.word_usage import Usual, WordUsage, is_long, is_noun
from enface.checks.words import function_words, keys, words
from enface.learn.pair_alignment import align_pair
from enface.text.edits import Finding
from enface.text.inflection import stemmer
from enface.text.languages import primary
from enface.text.spans import Span
from enface.text.tokens import fold

_SURE_LINK = 0.3
_LEAD = 2  # over any other noun that might translate it
_LONGEST = 80  # words of a sentence
_ROOT = 5  # letters


def check(bitext: Bitext) -> Iterator[Finding]:
    usage = WordUsage(bitext)
    for stem, places in usage.places.items():
        bitext.give_way()
        in_document = usage.in_document(stem)
        for number in places:
            link, word = usage.links[number], usage.old[number][stem]
            sentence = keys(link.source.text)
            if not is_noun(sentence, sentence.index(word), bitext.source_language, reach=2):
                continue
            usual = in_document or usage.in_memory(word)
            if not usual or _holds(link.target.text, usual.word):
                continue
            if not in_document and _is_modifier(word, link.source.text, bitext.source_language):
                continue
            if not (found := _translation(usage, number, word)):
                continue
            old, new = found
            if _is_rival(new.of(link.target.text), usual, usage, stem) and not _is_term(
                old, link.source.text, bitext
            ):
                message = (
                    f"{quoted(old.of(link.source.text))} is translated as {quoted(usual.word)} "
                    f"{usual.where}, and here as {quoted(new.of(link.target.text))}."
                )
                yield finding("inconsistent", "information", link, message, source=old, target=new)


def _holds(text: str, word: str) -> bool:
    """In any form, or within a compound."""
    root = fold(word)[: _ROOT - (len(word) <= _ROOT + 1)]
    return any(root in fold(key) for key in keys(text))


def _is_modifier(word: str, text: str, language: str) -> bool:
    """In English, a word before a noun is an adjective or half a term; one before a verb is not."""
    after = regex.search(rf"(?i)\b{regex.escape(word)}[ -](\p{{L}}+)", text)
    if primary(language) != "en" or not after or after[1].lower() in function_words(language):
        return False
    return not after[1].endswith(("s", "ed"))


def _is_rival(word: str, usual: Usual, usage: WordUsage, stem: str) -> bool:
    """Not a form of the usual word, nor one that goes with it in a longer term."""
    other = stemmer(usage.bitext.target_language)(word)
    beside = (usage.links[n].target.text for n in usage.places[stem] if other in usage.new[n])
    return not _holds(usual.word, word) and not any(_holds(text, usual.word) for text in beside)


def _is_term(span: Span, text: str, bitext: Bitext) -> bool:
    """The glossary has the last word on its own."""
    sightings = bitext.glossary.in_source(prose(text)) if bitext.glossary else ()
    return any(start <= span.start < end for (start, end), _ in sightings)


def _translation(usage: WordUsage, number: int, word: str) -> tuple[Span, Span] | None:
    """The word's place, and that of the noun which is aligned with it, if one clearly is."""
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
    nouns = [is_long(key) and is_noun(new, n, languages[1]) for n, key in enumerate(new)]
    weights = links[:, column] * content[1] * nouns
    row = int(weights.argmax())
    if weights[row] < max(_SURE_LINK, _LEAD * (weights.sum() - weights[row])):
        return None
    return words(link.source.text)[column].span, words(link.target.text)[row].span
