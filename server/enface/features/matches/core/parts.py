"""Matches for the parts of a sentence that has none as a whole, fused into one proposal."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import regex
from rapidfuzz.distance import LCSseq

from enface.languages.language import Language, get_language
from enface.languages.sentences import FINAL_STOPS, SPACED_STOPS, WIDE_STOPS
from enface.languages.words import is_alphanumeric, is_unspaced
from enface.memory.concordance import Hit
from enface.memory.search import Scored
from enface.memory.store import Unit
from enface.memory.wording import Word, reader
from enface.spans import Span
from enface.text.edits import Edit, edited
from enface.text.inline import COMMON, PROTECTED_KINDS, Syntax
from enface.text.tokens import tokenize

_CLAUSE_MARKS = FINAL_STOPS | set(",;:—–()，、；：（）")
_FINAL_MARKS = regex.compile(rf"[\s{SPACED_STOPS}{WIDE_STOPS}:;,：]+\Z")
_PAIRED_MARKS = ("[", "]", "![", "*", "**", "`")
_OPENING_MARKS = "¿¡"
_MOST_CLAUSES, _MOST_PHRASES = 6, 4
_LEAST_CLAUSE_SCORE = 0.75
_RELATED, _MOST_RELATED = 0.25, 8
_SHORTEST_UNIT, _SHORTEST_PHRASE, _SELF_EVIDENT_PHRASE = 2, 3, 6  # words
_MOST_DISPROPORTION = 1.5
_PHRASE_TRUST = 0.8  # its translation is found by word alignment


class Part(NamedTuple):
    span: Span  # of the sentence
    translation: str
    unit: Unit
    score: float | None  # None for a phrase taken out of a longer unit


class Fusion(NamedTuple):
    parts: Sequence[Part]
    text: str  # what no part covers is left in the source language
    untranslated: Sequence[Span]  # in `text`
    coverage: float  # the share of the sentence's words


class PartSources(NamedTuple):
    matches: Callable[[str, int, float], Sequence[Scored]]  # by text, limit and threshold
    examples: Callable[[str], Sequence[Hit]]
    repaired: Callable[[Unit, str], str]  # a unit's target, made to fit another source


def fuse(
    sentence: str,
    language: str,
    sources: PartSources,
    target_language: str,
    syntax: Syntax = COMMON,
) -> Fusion | None:
    words = [word.span for word in _words(sentence, language, syntax)]

    def size(part: Part) -> int:
        return sum(part.span.start <= word.start < part.span.end for word in words)

    found = [
        *_clauses(sentence, syntax, sources),
        *_shared_runs(sentence, language, syntax, sources),
    ]
    # The best choice among the parts that end by each place.
    chains: list[tuple[int, float, list[Part]]] = [(0, 0.0, [])]
    for part in sorted(found, key=lambda part: part.span.end):
        _, worth, chain = max((c for c in chains if c[0] <= part.span.start), key=lambda c: c[1])
        if (count := size(part)) >= _SHORTEST_UNIT and _keeps_markup(part, sentence, syntax):
            # Each seam is a risk.
            worth += count * (part.score or _PHRASE_TRUST) ** 2 - 0.5
            chains.append((part.span.end, worth, [*chain, part]))
    if not (parts := max(chains, key=lambda chain: chain[1])[2]):
        return None
    text, untranslated = _joined(sentence, parts, get_language(target_language))
    return Fusion(parts, text, untranslated, sum(map(size, parts)) / len(words))


def _clauses(sentence: str, syntax: Syntax, sources: PartSources) -> Iterator[Part]:
    clauses: list[Span] = []
    open_ = False
    for token in tokenize(sentence, syntax):
        if token.text in _CLAUSE_MARKS:
            open_ = False
        else:
            clauses.append(Span(clauses.pop().start if open_ else token.start, token.end))
            open_ = True
    runs = combinations(range(len(clauses) + 1), 2)
    for first, last in runs:
        if last - first < len(clauses) <= _MOST_CLAUSES or 1 == last - first < len(clauses):
            span = Span(clauses[first].start, clauses[last - 1].end)
            for unit, score in sources.matches(span.of(sentence), 1, _LEAST_CLAUSE_SCORE):
                yield Part(span, sources.repaired(unit, span.of(sentence)), unit, score)


def _shared_runs(
    sentence: str, language: str, syntax: Syntax, sources: PartSources
) -> Iterator[Part]:
    """Runs of words that stand in a related unit: all of that unit, or a phrase of it."""
    words = _words(sentence, language, syntax)
    phrases: dict[Span, int] = {}
    for unit, _ in sources.matches(sentence, _MOST_RELATED, _RELATED):
        theirs = [word.stem for word in _words(unit.source, language, unit.syntax)]
        steps = LCSseq.editops([word.stem for word in words], theirs)
        for at, _, size in steps.as_matching_blocks()[:-1]:
            span = Span(words[at].span.start, words[at + size - 1].span.end)
            if size == len(theirs) < len(words):
                for same, score in sources.matches(span.of(sentence), 1, _LEAST_CLAUSE_SCORE):
                    yield Part(span, sources.repaired(same, span.of(sentence)), same, score)
            elif _SHORTEST_PHRASE <= size < len(words):
                phrases[span] = size
    for span in sorted(phrases, key=lambda span: -phrases[span])[:_MOST_PHRASES]:
        phrase = span.of(sentence)
        found = [
            Part(span, marked[0].of(unit.target), unit, None)
            for unit, own, marked in sources.examples(phrase)
            if len(own) == len(marked) == 1
            and own[0].of(unit.source).lower() == phrase.lower()
            and _in_proportion(phrase, marked[0].of(unit.target), unit)
        ]
        # Word alignment errs at the edges, so a short phrase needs two units that agree.
        votes = Counter(part.translation.lower() for part in found)
        needed = 1 if phrases[span] >= _SELF_EVIDENT_PHRASE else 2
        sure = [part for part in found if votes[part.translation.lower()] >= needed]
        yield from sorted(sure, key=lambda part: -votes[part.translation.lower()])[:1]


def _in_proportion(phrase: str, translation: str, unit: Unit) -> bool:
    shares = len(phrase) / len(unit.source), len(translation) / len(unit.target)
    return max(shares) < _MOST_DISPROPORTION * min(shares)


def _words(text: str, language: str, syntax: Syntax) -> list[Word]:
    """Outside code and addresses, which are never cut."""
    return [word for word in reader(language, syntax).words(text) if not word.in_markup]


def _keeps_markup(part: Part, sentence: str, syntax: Syntax) -> bool:
    """Whether it has the markup of its place in the sentence, and none of its unit's besides."""
    here, text = part.span.of(sentence), part.translation
    left_over = any(span.of(text) not in here for span in part.unit.syntax.spans(text))
    return not left_over and _markup(here, syntax) == _markup(text, syntax)


def _markup(text: str, syntax: Syntax) -> list[str]:
    tokens = tokenize(text, syntax)
    return sorted(t.text for t in tokens if t.kind in PROTECTED_KINDS or t.text in _PAIRED_MARKS)


def _joined(sentence: str, parts: Sequence[Part], target: Language) -> tuple[str, list[Span]]:
    edits, untranslated = [], []
    done = shift = 0
    for part in [*parts, Part(Span(len(sentence), len(sentence)), "", parts[0].unit, None)]:
        start, end = part.span
        if left := regex.search(r"[\w`<\[](?:.*[\w`>)])?", sentence[done:start], regex.DOTALL):
            untranslated.append(Span(done + shift + left.start(), done + shift + left.end()))
        text = _fitted(part, sentence, target)
        if text and _needs_space(sentence[:start][-1:], text[0]):
            text = " " + text
        if text and _needs_space(sentence[end : end + 1], text[-1]):
            text += " "
        edits.append(Edit(part.span, text))
        done, shift = end, shift + len(text) - (end - start)
    return edited(sentence, edits), untranslated


def _needs_space(source_letter: str, target_letter: str) -> bool:
    return is_alphanumeric(source_letter) and not is_unspaced(target_letter)


def _fitted(part: Part, sentence: str, target: Language) -> str:
    """Without the capital and the stop that it had as a sentence of its own."""
    text = _FINAL_MARKS.sub("", part.translation).lstrip(_OPENING_MARKS)
    first, gap, rest = text.partition(" ")
    here = part.span.of(sentence)
    if part.span.start == 0 and not here[:1].islower():
        first = target.casing.capitalized(first) if first.islower() else first
    elif here[:1].islower() and part.unit.target.lstrip(_OPENING_MARKS).startswith(first):
        keeps = first in target.capital_words or part.unit.source[:1].islower()
        first = first if keeps else target.casing.uncapitalized(first)
    return first + gap + rest
