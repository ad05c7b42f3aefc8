"""Finds runs of source-language words in a sentence of the target language.

Each word and each pair of neighbours is evidence, in nats, for the source language. A run is a
stretch whose evidence outweighs the cost of switching languages.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from math import inf, log

import regex

from enface.features.fragments.core.language import Usage
from enface.features.fragments.core.spelling import Spelling
from enface.learn.keys import capitalized, first_word, keys_in, keys_of, spelling
from enface.learn.statistics import Statistics
from enface.learn.suffixes import SuffixArray
from enface.spans import Span
from enface.text.inline import COMMON, Syntax
from enface.text.tokens import Token, tokenize

LONGEST_FRAGMENT = 8  # words
_SWITCH, _SWITCH_WHEN_ASKED = 4.0, 1.5
_UNLISTED = 3e-7  # about the frequency of a word that no list has
_MOST_FROM_SPELLING = 3.5
_PAIR_WEIGHT, _MOST_FROM_A_PAIR = 0.6, 3.0
_NAME_PARTICLE = 2e-4  # the frequency from which a word may join two parts of a name
_AFTER_AN_ARTICLE = 2.0  # a word of both languages, as in `the hotel`, belongs to its article
_PLAINLY_TARGET = -3.0
_WORDS = ("word", "character")
_TRANSLATED = -1.5  # the evidence of a word that is surely in the target language
_SHARED_UP_TO = 12  # times as common in the source language
_LIKELY_A_NAME = 1e-5  # the frequency below which an opening capital says more than the word
_OPENING = frozenset([*"\"“”„«»‘'*_([（「『‹›", "**", "__", "‹tag›"])
_CLOSING = frozenset([*"\"“”«»’'*_)]）」』‹›", "**", "__", "‹close-tag›", "‹link›"])
# A word in a path, a file name, an option, a call, an assignment or a list of values.
_CODE_BEFORE = regex.compile(r"(?:[/\\@#$=<|]|\w[.:\]]|(?<!\w)[.:-])\Z")
_CODE_AFTER = regex.compile(r"[/\\=(@>|]|[.:][\w/]")
# The first column of a help text.
_COLUMN_BEFORE, _COLUMN_AFTER = regex.compile(r"(?r)(?:\A|\n|  ) *\Z"), regex.compile(r"  |\t|\n ")


def size_of(tokens: Sequence[Token]) -> float:
    """In words. A character of a script without spaces is half of one, and so is a mark."""
    return sum(1 if token.kind == "word" else 0.5 for token in tokens)


class Finder:
    def __init__(self, statistics: Statistics, source: Usage, target: Usage) -> None:
        self._statistics, self._source, self._target = statistics, source, target
        self._evidence = lru_cache(maxsize=1 << 14)(self._evidence_of)
        self._leaning = lru_cache(maxsize=1 << 14)(self._leaning_of)

    @cached_property
    def spellings(self) -> tuple[Spelling, Spelling] | None:
        source, target = (
            u.language.words or u.vocabulary.keys for u in (self._source, self._target)
        )
        return (Spelling(source), Spelling(target)) if source and target else None

    def _leaning_of(self, word: str) -> float:
        """By its frequency in the two languages, and by its letters."""
        source, target = self._source.frequency(word.lower()), self._target.frequency(word)
        evidence = log((source + _UNLISTED) / (target + _UNLISTED))
        if not (self._target.language.frequencies or self._target.vocabulary.total > 1000):
            evidence = min(evidence, 2.0)  # every word is missing from a list that does not exist
        if target < 10 * _UNLISTED and self.spellings:
            as_source, as_target = (one.log_probability(word) for one in self.spellings)
            looks = 0.5 * (as_source - as_target)
            evidence += max(min(looks, _MOST_FROM_SPELLING), -_MOST_FROM_SPELLING)
        return evidence

    def _evidence_of(self, word: str) -> float:
        """Less for a word that the memory's translators left as it was."""
        lower, evidence = word.lower(), self._leaning(word)
        if evidence > 0 and self._statistics.source.count(lower) > 1:
            translations = self._statistics.words.entry(lower).forward
            kept = sum(translations.get(form, 0) for form in {lower, word, capitalized(lower)})
            evidence += sum(translations.values()) - 5 * kept
        return evidence

    def is_target_language(self, text: str, syntax: Syntax = COMMON) -> bool:
        words = [key for key in keys_in(text, syntax) if key[0].isalpha()]
        known = self._statistics.bitext.source.count([word.lower() for word in words])
        return sum(map(self._evidence, words)) < _PLAINLY_TARGET - log(1 + known) / 2

    def runs(
        self, sentence: str, source: str = "", asked: bool = False, syntax: Syntax = COMMON
    ) -> list[Span]:
        """When the writer has `asked`, less evidence will do, and a run may be quoted or alone."""
        tokens = tokenize(sentence, syntax)
        keys = keys_of(tokens)
        cost = _SWITCH_WHEN_ASKED if asked else _SWITCH
        evidence = [
            self._evidence(k) if t.kind in _WORDS else 0.0
            for t, k in zip(tokens, keys, strict=True)
        ]
        if sum(one for one in evidence if one > 0) < cost / 2:
            return []
        weights = list(self._weights(sentence, tokens, keys, evidence))
        found = self._best_runs(keys, weights, cost, source.lower())
        found = [run for run in (_trimmed(run, tokens) for run in found) if run]
        if any(size_of(tokens[run.start : run.stop]) > LONGEST_FRAGMENT for run in found):
            return []
        spans = [Span(tokens[run.start].start, tokens[run[-1]].end) for run in found]
        if asked:
            return spans
        leanings = [
            self._leaning(key) if token.kind in _WORDS else 0.0
            for token, key in zip(tokens, keys, strict=True)
        ]
        others = (one for at, one in enumerate(leanings) if not any(at in run for run in found))
        if sum(one for one in others if one < 0) > _TRANSLATED:  # nothing is translated yet
            return []
        return [
            span
            for run, span in zip(found, spans, strict=True)
            if not (_is_enclosed(run, keys, leanings) or self._is_a_label(sentence, span))
            and not (len(run) == 1 and self._is_shared(keys[run.start]))
        ]

    def _is_shared(self, word: str) -> bool:
        """Like `conception`, which French merely uses more than English does."""
        source, target = self._source.language, self._target.language
        theirs, ours = source.frequency(word), target.frequency(word)
        return source.is_content(word) and theirs < _SHARED_UP_TO * ours

    def _is_a_label(self, sentence: str, span: Span) -> bool:
        """The name of a product or of a command, or half of a compound."""
        text, before = span.of(sentence), sentence[max(span.start - 9, 0) : span.start]
        if before.endswith("-") or sentence.startswith("-", span.end):
            return True
        if text[-1] in "'’" and sentence[span.end : span.end + 1].isupper():  # d'Artagnan
            return True
        if _COLUMN_BEFORE.search(before) and _COLUMN_AFTER.match(sentence, span.end):
            return True
        if " " in text or not self._source.language.lends_names:
            return False
        if "-" in text or (len(text) > 1 and text.isupper()):
            return True
        rare = self._source.frequency(text) < _LIKELY_A_NAME
        return text[0].isupper() and rare and not self._statistics.source.count(text.lower())

    def _weights(
        self,
        sentence: str,
        tokens: Sequence[Token],
        keys: Sequence[str],
        evidence: Sequence[float],
    ) -> Iterator[float]:
        """The evidence, without that of names, code and loanwords."""
        first = first_word(keys)
        names = self._names(tokens, evidence, first)
        for at, (token, weight) in enumerate(zip(tokens, evidence, strict=True)):
            text = token.text
            if token.kind not in _WORDS:
                joins = text in ("-", "'", "’") and keys[at] in ("-", "'")
                yield 0.0 if joins else -1.5 if text == "," or token.kind == "number" else -inf
            elif _is_code(sentence, token):
                yield -inf
            elif at in names:
                yield names[at]
            else:
                yield weight - 1.0 * (at == first and text[0].isupper())

    def _names(
        self, tokens: Sequence[Token], evidence: Sequence[float], first: int | None
    ) -> dict[int, float]:
        """A word with a capital may be in a run, as in `the Middle Ages`, but never makes one."""
        capitals = [at for at, t in enumerate(tokens) if t.kind == "word" and t.text[0].isupper()]
        capitals = [
            at for at in capitals if tokens[at].text not in self._source.language.capital_words
        ]
        names = {}
        for at in capitals:
            beside = (at + 1 in capitals and evidence[at + 1] > -1) or at - 1 in capitals[1:]
            noun = self._source.language.capital_nouns and not tokens[at].text.isupper()
            if beside or not (at == first or noun):
                names[at] = 0.1 if evidence[at] > 1.5 else min(evidence[at], -1.0)
        if self._source.language.capital_nouns:
            return names
        for start, end in pairwise(capitals):
            between = [token.text for token in tokens[start + 1 : end]]
            if not 0 < len(between) <= 2 or (start == first and evidence[start] < 0):
                continue
            joined = all(w in "-'’" or self._source.frequency(w) > _NAME_PARTICLE for w in between)
            if joined and min(evidence[start], evidence[end]) > _TRANSLATED:
                names.update(dict.fromkeys(range(start, end + 1), -inf))
        return names

    def _best_runs(
        self, keys: Sequence[str], weights: Sequence[float], cost: float, source: str
    ) -> list[range]:
        """Viterbi over two states. Each is a score, and the runs that lead to it."""
        bitext = self._statistics.bitext
        outside: tuple[float, list[range]] = 0.0, []
        inside: tuple[float, list[range]] = -inf, []
        for at, weight in enumerate(weights):
            as_source = as_target = 0.0
            if at and max(weight, weights[at - 1]) > -2:
                pair = keys[at - 1].lower(), keys[at].lower()
                as_source = 2.0 if " ".join(pair) in source else _affinity(bitext.source, *pair)
                as_target = _affinity(bitext.target, keys[at - 1], keys[at])
            entering = outside[0] - cost + weight, [*outside[1], range(at, at + 1)]
            unfinished = at > 0 and keys[at - 1].lower() in self._source.language.edges.articles
            leaving = inside[0] - _AFTER_AN_ARTICLE * (unfinished and weight > -1.5), inside[1]
            outside = max((outside[0] + as_target, outside[1]), leaving, key=lambda path: path[0])
            if (staying := inside[0] + weight + as_source) > entering[0]:
                inside = staying, [*inside[1][:-1], range(inside[1][-1].start, at + 1)]
            else:
                inside = entering
        best = max(outside, inside, key=lambda path: path[0])[1]
        return [run for run in best if max(weights[run.start : run.stop]) > 1]


def _affinity(text: SuffixArray, first: str, second: str) -> float:
    count = text.vocabulary.count
    expected = count(first) * count(second) / (text.vocabulary.total + 1)
    lift = log((text.count((first, second)) + 0.5) / (expected + 0.5))
    return _PAIR_WEIGHT * max(min(lift, _MOST_FROM_A_PAIR), -_MOST_FROM_A_PAIR)


def _trimmed(run: range, tokens: Sequence[Token]) -> range:
    words = [at for at in run if tokens[at].kind in _WORDS]
    return range(words[0], words[-1] + 1) if words else range(0)


def _is_code(sentence: str, token: Token) -> bool:
    text = token.text
    if token.kind != "word":
        return False
    if any(c.isdigit() or c == "_" for c in text) or (text[0].islower() and not text.islower()):
        return True
    before = _CODE_BEFORE.search(sentence, max(token.start - 2, 0), token.start)
    return bool(before or _CODE_AFTER.match(sentence, token.end))


def _is_enclosed(run: range, keys: Sequence[str], leanings: Sequence[float]) -> bool:
    """A quotation, or a gloss in brackets, with nothing translated in it is foreign on purpose."""

    def reaches(marks: frozenset[str], places: range) -> bool:
        ends = (at for at in places if spelling(keys[at]) in marks or leanings[at] < _TRANSLATED)
        return (end := next(ends, None)) is not None and spelling(keys[end]) in marks

    return reaches(_OPENING, range(run.start)[::-1]) and reaches(
        _CLOSING, range(run.stop, len(keys))
    )
