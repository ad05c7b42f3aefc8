"""Completion for one pair of languages: from a focus to ghost text and alternatives."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple
from unicodedata import normalize

from cachetools import FIFOCache

from enface.align.focus import Focus
from enface.languages.localisation import Localiser
from enface.languages.words import inside_word
from enface.learn.corpus import LONGEST_SENTENCE
from enface.learn.recent import Recent
from enface.memory.glossary import Glossary
from enface.memory.retrieval import Match, similarity
from enface.memory.templates import repair
from enface.predict.drafting import draft
from enface.predict.habits import Habits
from enface.predict.policy import Ghost, Hurry, Policy, Prices, Surroundings, unhurried
from enface.predict.predictor import NeuralSide, Option, SentencePredictor
from enface.predict.ranker import Ranker
from enface.predict.sentence import SentenceModel
from enface.predict.subwords import AbandonedError
from enface.text.inline import Syntax
from enface.text.pairs import Pair
from enface.text.tokens import tokenize

_LONGEST_TEXT = 16 * LONGEST_SENTENCE  # characters
_LONGEST_SOURCE = 2 * LONGEST_SENTENCE  # tokens
_MOST_WORDS, _LEAST_LISTED = 8, 0.01
_MOST_FORESEEN = 5
_LEAST_REPAIRED = 0.5
_WORTH_FORESEEING = (0.2, 0.08, 0.03)  # rounds of working ahead, by the chance that it pays


class Alternative(NamedTuple):
    text: str  # raw text to insert at the cursor
    detail: str


class _Sentence(NamedTuple):
    matches: list[Match]
    predictor: SentencePredictor | None  # none for a source that is empty or far too long


class Completer:
    def __init__(
        self,
        ranker: Ranker,
        localiser: Localiser,
        recent: Recent,
        find_matches: Callable[[str, Syntax], list[Match]],
    ) -> None:
        self.recent, self.habits, self.prices = recent, Habits(), Prices()
        self._ranker, self._localiser, self._find_matches = ranker, localiser, find_matches
        self._neural: NeuralSide | None = None
        self._sentences = FIFOCache[tuple[str, str, Syntax, int, Pair | None], _Sentence](4)
        self._glossary: Glossary | None = None
        self._earlier: Pair | None = None
        self._last: tuple[SentencePredictor, Focus, Ghost] | None = None

    def use_neural(self, neural: NeuralSide | None) -> None:
        self._neural = neural
        self._start_afresh()

    def guide(self, glossary: Glossary | None, earlier: Pair | None) -> None:
        """`earlier` is the sentence at hand as it was before its source changed."""
        self._earlier = earlier
        if glossary is not self._glossary:
            self._glossary = glossary
            self._start_afresh()

    def learn(self, pair: Pair) -> None:
        for (source, *_), (_, predictor) in self._sentences.items():
            if predictor and source == pair.source:
                predictor.review(pair.target)
        self.recent.learn(pair)

    def forget(self, pair: Pair) -> None:
        if pair in self.recent.pairs():
            self.recent.forget(pair.source)
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._sentences.clear()
        self._last = None

    def suggest(self, focus: Focus, insist: bool = False, hurry: Hurry = unhurried) -> str:
        """Raw text to show after the cursor; empty when nothing would repay the reading."""
        focus = _composed(focus)
        self.habits.saw(focus.source, focus.typed)
        self._last = None
        if _inside_word(focus):
            return ""
        (matches, predictor), ghost = self._sentence(focus), Ghost("")
        if whole := _rest_of_exact_match(matches, focus):
            ghost = Ghost(whole, ends=not focus.following)
        elif predictor:
            around = Surroundings(focus.typed, focus.following, focus.lead, focus.tail)
            ghost = Policy(predictor, self.habits.doubts(), self.prices, hurry).choose(
                around, insist
            )
            self._last = predictor, focus, ghost
        self.habits.showed("" if focus.lead.strip() else ghost.text)
        if not ghost.text and not focus.lead.strip() and not ghost.ends:
            return ""
        return focus.lead + focus.encode(ghost.text) + focus.tail * ghost.ends

    def work_ahead(self, focus: Focus, interrupted: Callable[[], bool]) -> None:
        """Works out the answers to the likeliest next keys, the surest parts first."""
        focus = _composed(focus)
        if not self._last or self._last[1] != focus:
            return
        predictor, _, ghost = self._last
        steps = Policy(predictor, self.habits.doubts(), self.prices).next_keys(focus.typed, ghost)
        for least in _WORTH_FORESEEING:
            for likelihood, added in steps[:_MOST_FORESEEN]:
                if interrupted():
                    return
                if likelihood < least:
                    break

                def hurry(chance: float, enough: float = least / likelihood) -> bool:
                    if interrupted():
                        raise AbandonedError  # even a hurried last step would delay the next key
                    return chance < enough

                habits = deepcopy(self.habits)
                habits.saw(focus.source, focus.typed + added)
                around = Surroundings(focus.typed + added, focus.following, "", focus.tail)
                with suppress(AbandonedError):
                    Policy(predictor, habits.doubts(), self.prices, hurry).choose(around)

    def draft(self, focus: Focus) -> str:
        """Raw text for the whole rest of the sentence, however unsure."""
        focus = _composed(focus)
        matches, predictor = self._sentence(focus)
        text, ends = _rest_of_exact_match(matches, focus), True
        if not text and predictor and not _inside_word(focus):
            policy = Policy(predictor, {}, self.prices)
            text, ends = draft(policy, focus.typed, focus.following)
        return text and focus.lead + focus.encode(text) + focus.tail * (
            ends and not focus.following
        )

    def alternatives(self, focus: Focus) -> list[Alternative]:
        """The likeliest next words, then the rest of each match that begins as typed."""
        focus = _composed(focus)
        matches, predictor = self._sentence(focus)
        found: dict[str, str] = {}
        if predictor:
            words = Policy(predictor, {}, self.prices).next_words(focus.typed)
            found = {
                word.text: f"{word.probability:.0%} likely"
                for word in words[:_MOST_WORDS]
                if _worth_listing(word, focus)
            }
        for match in matches:
            if match.pair.target.startswith(focus.typed) and not focus.following:
                found[match.pair.target[len(focus.typed) :]] = (
                    f"{match.similarity:.0%} match" + ", repaired" * match.repaired
                )
        return [
            Alternative(focus.lead + focus.encode(text), detail)
            for text, detail in found.items()
            if text.strip()
        ]

    def _sentence(self, focus: Focus) -> _Sentence:
        if len(focus.typed) > _LONGEST_TEXT:
            return _Sentence([], None)
        key = focus.source, focus.following, focus.syntax, self.recent.clock, self._earlier
        if key not in self._sentences:
            self._sentences[key] = self._prepare(focus)
        return self._sentences[key]

    def _prepare(self, focus: Focus) -> _Sentence:
        source, following, syntax = focus.source, focus.following[:_LONGEST_TEXT], focus.syntax
        if len(source) > _LONGEST_TEXT or not 0 < len(tokenize(source, syntax)) <= _LONGEST_SOURCE:
            return _Sentence([], None)
        matches = self._matches(source, syntax)
        terms = self._glossary.in_source(source, syntax) if self._glossary else []
        model = SentenceModel(
            source, following, matches, self.recent, self._localiser, terms, syntax
        )
        return _Sentence(matches, SentencePredictor(model, self._ranker, self._neural))

    def _matches(self, source: str, syntax: Syntax) -> list[Match]:
        matches = self._find_matches(source, syntax)
        if self._earlier:
            earlier = self._earlier.written_in(syntax)
            # The old translation is no exact match, even if it was saved beside the new source.
            others = [match for match in matches if match.pair.target != earlier.target]
            # It is of this very passage, so it says more than its resemblance does.
            own = Match(earlier, similarity(source, syntax, earlier) ** 0.5)
            matches = sorted([own, *others], key=lambda m: (m.similarity < 1, m is not own))
        return [self._repaired(source, syntax, match) for match in matches]

    def _repaired(self, source: str, syntax: Syntax, match: Match) -> Match:
        if not _LEAST_REPAIRED <= match.similarity < 1:
            return match
        (old, target), localiser = match.pair, self._localiser
        text, changes, complete = repair(
            old, source, target, localiser, self._glossary, syntax, match.pair.syntax
        )
        repaired = Pair(old, text).written_in(syntax)
        return Match(repaired, match.similarity, complete) if changes else match


def _worth_listing(word: Option, focus: Focus) -> bool:
    loose_mark = focus.typed[-1:].isspace() and word.text in (",", ".", ")")
    return word.probability >= _LEAST_LISTED and not loose_mark


def _composed(focus: Focus) -> Focus:
    """With accents as the memory has them. A suggestion only goes on, so no offset is upset."""
    typed, following = (normalize("NFC", text) for text in (focus.typed, focus.following))
    return replace(focus, typed=typed, following=following)


def _inside_word(focus: Focus) -> bool:
    return inside_word(focus.typed[-1:] + focus.following[:1], 1)


def _rest_of_exact_match(matches: list[Match], focus: Focus) -> str:
    for pair, resemblance, repaired in matches:
        if (resemblance == 1 or repaired) and pair.target.startswith(focus.typed):
            rest = pair.target[len(focus.typed) :]
            if rest.endswith(focus.following):
                return rest.removesuffix(focus.following)
    return ""
