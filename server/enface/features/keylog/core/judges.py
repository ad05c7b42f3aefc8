"""Equivalence judges, which say whether one structure has replaced another."""

import os
from collections.abc import Callable
from typing import Literal, NamedTuple

from rapidfuzz.distance import OSA

from enface.features.keylog.core.contrast import Contrast
from enface.features.keylog.core.letters import plain
from enface.features.keylog.core.signs import Sign
from enface.features.keylog.core.situation import Situation
from enface.languages.casing import fold
from enface.languages.stems import crude_stem
from enface.languages.words import spellings_in, words_in
from enface.spans import Span

# Where the new words stand: in the place of the old, a few words off, or where none were removed.
Relation = Literal["in place", "nearby", "added"]

_SHORTEST_SOURCE_WORD = 4
_LEAST_LIKENESS = 0.5
_SHORTEST_ROOT = 4
_MOST_PASSED = 2
_MOST_WORDS = 12


class Structure(NamedTuple):
    """One reading of a stretch of a chart."""

    text: str
    span: Span  # in its wording's excerpt
    sign: Sign
    is_word: bool  # one written word, of however many grammatical ones


def _is_any(structure: Structure, situation: Situation) -> bool:
    return True


def _is_word(structure: Structure, situation: Situation) -> bool:
    return structure.is_word


def _is_thing(structure: Structure, situation: Situation) -> bool:
    """A nominal group with a noun for its head."""
    return structure.sign.is_nominal and structure.sign.meaning.kind == "Thing"


class StructurePair(NamedTuple):
    old: Structure
    new: Structure
    contrast: Contrast  # all the words that changed there
    relation: Relation
    passed: int = 0  # the unchanged words between the two, if they are nearby


class Judge(NamedTuple):
    name: str
    accepts: Callable[[StructurePair, Situation], bool]
    relations: tuple[Relation, ...] = ("in place", "nearby")
    overrules_slips: bool = False  # it is asked even if the two look like a slip and its repair
    # It is asked only about pairs of such structures.
    old: Callable[[Structure, Situation], bool] = _is_any
    new: Callable[[Structure, Situation], bool] = _is_any


def _source_spelling(pair: StructurePair, situation: Situation) -> bool:
    """A word that was first spelt as in the source: `Energy`, then `Energie`."""
    old, new, source = plain(pair.old.text), plain(pair.new.text), situation.source_words
    return (
        len(old) >= _SHORTEST_SOURCE_WORD
        and old in source
        and new not in source
        and not situation.lexicon.is_listed(old)
        and situation.lexicon.knows(pair.new.text)
        and not (pair.contrast.doubtful and new.startswith(old))
        and OSA.normalized_similarity(old, new) >= _LEAST_LIKENESS
    )


def _lacks_noun(structure: Structure, situation: Situation) -> bool:
    sign = structure.sign
    return sign.is_nominal and not sign.meaning.head and bool(sign.meaning.parts)


def _ellipsis(pair: StructurePair, situation: Situation) -> bool:
    """A group that had no noun gets one from earlier in the text: `kleinere`, `kleinere Kanten`."""
    old, new, lexicon = pair.old.sign, pair.new.sign, situation.lexicon
    if old.meaning.parts != new.meaning.parts:
        return False
    text, head = pair.contrast.new.excerpt.text, new.meaning.head
    if not any(head in lexicon.classes(word) for word in pair.contrast.new.words):
        return False
    # Before a noun, the old words were no group of their own.
    end = pair.new.span.end
    for word in words_in(text, end)[:1] if pair.relation == "added" else ():
        parts = {part.name for part, _ in lexicon.readings(word.of(text))}
        if text[end : word.start].isspace() and parts == {"noun"}:
            return False
    return any(head in lexicon.classes(word) for word in spellings_in(text[: pair.new.span.start]))


def _is_nominalised(structure: Structure, situation: Situation) -> bool:
    is_noun = structure.is_word and structure.sign.meaning.kind == "Thing"
    return is_noun and plain(structure.text).endswith(situation.lexicon.grammar.table.nominalisers)


def _is_process(structure: Structure, situation: Situation) -> bool:
    return structure.sign.meaning.kind == "Process"


def _unpacking(pair: StructurePair, situation: Situation) -> bool:
    """What a noun said is now said by a verb: `die Erklärung`, then `zu erklären`."""
    new, grammar = pair.new.sign, situation.lexicon.grammar
    noun = plain(pair.old.text)
    roots = [
        fold(noun.removesuffix(end)) for end in grammar.table.nominalisers if noun.endswith(end)
    ]
    verbs = [
        fold(base)
        for word in spellings_in(pair.new.text)
        if new.meaning.head in situation.lexicon.classes(word) and plain(word) != noun
        for base in (new.meaning.head, *grammar.parts["verb"].bases_of(plain(word)))
    ]
    # A root may lose or change its last letters: explanation, explain.
    return any(
        len(os.path.commonprefix([root, verb])) >= max(_SHORTEST_ROOT, len(root) - 1)
        for root in roots
        for verb in verbs
    )


def _same_class(pair: StructurePair, situation: Situation) -> bool:
    """Two nominal groups with one semantic structure: `Balls Papier` and `Papierballs`."""
    old, new = pair.old, pair.new
    return old.sign.meaning == new.sign.meaning and plain(old.text) != plain(new.text)


def _is_grouped(structure: Structure, situation: Situation) -> bool:
    return any(group & structure.sign.meaning.classes for group in situation.groups)


def _interchangeable_class(pair: StructurePair, situation: Situation) -> bool:
    """Two classes that the analyst has put in one group: `Papierkugel` and `Papierball`."""
    old, new = pair.old.sign.meaning.classes, pair.new.sign.meaning.classes
    return any(group & (old - new) and group & (new - old) for group in situation.groups)


def _word_form(pair: StructurePair, situation: Situation) -> bool:
    """Two forms of one word: `debe` and `deben`, `der` and `des`."""
    old, new, lexicon = pair.old, pair.new, situation.lexicon
    if plain(old.text) == plain(new.text):
        return False
    if lexicon.classes(old.text).isdisjoint(lexicon.classes(new.text)):
        return False
    if lexicon.is_content(old.text):
        return True
    # Articles and the like come so often that two of them say nothing unless they share a place,
    # and an article that only follows its new noun is not what changed.
    gone, come = pair.contrast.old, pair.contrast.new
    kept = set().union(*map(lexicon.classes, come.words))
    return (
        pair.relation == "in place"
        and new.span.start == come.span.start
        and all(kept & lexicon.classes(word) for word in gone.words if lexicon.is_content(word))
    )


def _translates(structure: Structure, situation: Situation) -> bool:
    return (
        structure.is_word
        and crude_stem(structure.text) in situation.sources_of
        and situation.lexicon.is_content(structure.text)
    )


def _same_source(pair: StructurePair, situation: Situation) -> bool:
    """Two words that, by the project's memory, translate one word of the source text."""
    old, new, sources = crude_stem(pair.old.text), crude_stem(pair.new.text), situation.sources_of
    return old != new and not sources[old].isdisjoint(sources[new])


def _word_order(pair: StructurePair, situation: Situation) -> bool:
    """The same words, moved past one or two others."""
    old, new = pair.contrast.old.spellings, pair.contrast.new.spellings
    if pair.relation == "nearby":
        return old == new and pair.passed <= _MOST_PASSED
    return len(old) == len(new) and old != new and sorted(old) == sorted(new)


def _same_category(pair: StructurePair, situation: Situation) -> bool:
    """A structure gives way to another of its category, in its place: `Durch`, then `Während`."""
    old, new = pair.contrast.old.span, pair.contrast.new.span
    return (
        pair.old.sign.category is pair.new.sign.category
        and pair.old.span == old
        and pair.new.span.start == new.start
        and (pair.contrast.open_ended or pair.new.span.end == new.end)
        and not pair.contrast.doubtful
    )


def _same_place(pair: StructurePair, situation: Situation) -> bool:
    """Finished words give way to others in the very same place, whatever their structure."""
    old, new = pair.contrast.old, pair.contrast.new
    return (
        not pair.contrast.doubtful
        and len(old.places) <= _MOST_WORDS
        and (pair.contrast.open_ended or len(new.places) <= _MOST_WORDS)
        and pair.new.span.start == new.span.start
    )


# The first that accepts a pair names the replacement.
JUDGES = (
    Judge(
        "source-spelling",
        _source_spelling,
        ("in place",),
        overrules_slips=True,
        old=_is_word,
        new=_is_word,
    ),
    Judge("ellipsis", _ellipsis, ("in place", "added"), old=_lacks_noun, new=_is_thing),
    Judge("unpacking", _unpacking, old=_is_nominalised, new=_is_process),
    Judge("same-class", _same_class, old=_is_thing, new=_is_thing),
    Judge("interchangeable-class", _interchangeable_class, old=_is_grouped, new=_is_grouped),
    Judge("word-form", _word_form, old=_is_word, new=_is_word),
    Judge("same-source", _same_source, old=_translates, new=_translates),
    Judge("word-order", _word_order, old=_is_word, new=_is_word),
    Judge("same-category", _same_category, ("in place",)),
    Judge("same-place", _same_place, ("in place",)),
)
