"""Tells the source-language words that a document uses on purpose: its jargon and its names."""

from collections import Counter
from functools import cached_property

import regex

from enface.features.fragments.core.language import Usage
from enface.languages.words import LETTER, MARKS, SCRIPT_RUN
from enface.learn.lexicon import Lexicon
from enface.learn.statistics import Statistics
from enface.text.kept import telling_words

_HABIT = 3  # occurrences
_EVERYDAY = 7e-4  # the frequency of words that nobody borrows
_OFTEN_KEPT = 0.15  # of a word's occurrences in the memory's sources
_LIKELY_TRANSLATION = 0.05
_FEW = 4  # a document with more single words of the source keeps them on purpose
# Not across scripts, so that `state` is a word in `のstateを`.
_WORD = regex.compile(
    rf"\p{{Latin}}[\p{{Latin}}{MARKS}]*(?:['’](?=\w))?|[{LETTER}--\p{{Latin}}]+", regex.VERSION1
)
_NO_PHRASE = regex.compile(r",|^\p{Lu}\S* \p{Ll}+ \p{Lu}\S*$")  # a list, or two names
_INNER_CAPITAL = regex.compile(r"(?<=[\p{Ll}\p{Lo},] [\[*_]{0,3})\p{Lu}\p{Ll}+")


class Slips:
    """Tells what a translator has left by mistake, where most source words are terms or names."""

    def __init__(self, languages: tuple[str, str], statistics: Statistics) -> None:
        self._telling, self._statistics = telling_words(*languages), statistics

    def may_be_in(self, text: str) -> bool:
        """Far quicker than looking for runs."""
        words = SCRIPT_RUN.findall(text.lower())
        return not self._telling.isdisjoint(words) or any(map(self._is_translated, words))

    def among(self, runs: set[str]) -> set[str]:
        """Phrases that have a small word, and a few words that the memory always translates."""
        words = {run: run.lower().split() for run in runs if not _NO_PHRASE.search(run)}
        phrases = {run for run, own in words.items() if len(own) > 1 and self._telling & {*own}}
        known = {run for run, own in words.items() if all(map(self._is_translated, own))} - phrases
        return phrases | known if len(known) <= _FEW else phrases

    def _is_translated(self, word: str) -> bool:
        # The memory may hold the very sentence that is in question.
        return self._statistics.source.count(word) > 1 >= self._statistics.target.count(word)


class Borrowings:
    """Of one document. `text` is its prose, with the inline code."""

    def __init__(self, text: str, lexicon: Lexicon, source: Usage, target: Usage) -> None:
        self._text, self._lexicon, self._source = text, lexicon, source
        self._target, self._articles = target, target.language.edges.articles

    def cover(self, fragment: str) -> bool:
        return all(
            word.lower() not in self._source.language.edges.articles
            and (self._is_name(word) or self._is_jargon(word.lower()))
            for word in _WORD.findall(fragment)
        )

    def _is_name(self, word: str) -> bool:
        if not word[0].isupper() or self._source.language.capital_nouns:
            return False
        return word in self._inner_capitals

    def _is_jargon(self, word: str) -> bool:
        """A writer who keeps lacking `although` does not put an article before it."""
        if f"`{word}`" in self._text:
            return True
        forms = {word, word + "s", word.removesuffix("s")}
        if self._source.language.frequencies.get(word, 0) > _EVERYDAY:
            return False
        kept, met = (sum(map(u.vocabulary.count, forms)) for u in (self._target, self._source))
        if kept >= max(_HABIT, _OFTEN_KEPT * met):
            return True
        if (times := sum(self._counts[form] for form in forms)) < _HABIT:
            return False
        translated = sum(
            self._counts[key.lower()]
            for key, share in self._lexicon.entry(word).forward.items()
            if share > _LIKELY_TRANSLATION and key.lower() not in forms and len(key) > 3
        )
        return translated < times and not (self._articles and forms.isdisjoint(self._nouns))

    @cached_property
    def _in_order(self) -> list[str]:
        return _WORD.findall(self._text.lower().replace("’", "'"))

    @cached_property
    def _counts(self) -> Counter[str]:
        return Counter(self._in_order)

    @cached_property
    def _nouns(self) -> set[str]:
        words = self._in_order
        return {words[at] for at in range(1, len(words)) if words[at - 1] in self._articles}

    @cached_property
    def _inner_capitals(self) -> set[str]:
        return set(_INNER_CAPITAL.findall(self._text))
