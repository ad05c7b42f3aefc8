"""Completion for one pair of languages: from a focus to ghost text and alternatives."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from enface.align.focus import Focus
from enface.learn.corpus import LONGEST_SENTENCE
from enface.learn.recent import Recent
from enface.memory.retrieval import Match
from enface.predict.habits import Habits
from enface.predict.policy import Ghost, Policy, Prices, Surroundings
from enface.predict.ranker import Ranker
from enface.predict.sentence import SentenceModel, SentencePredictor
from enface.text.localisation import Localiser
from enface.text.tokens import is_unspaced, tokenize

_LONGEST_TEXT = 16 * LONGEST_SENTENCE  # characters
_LONGEST_SOURCE = 2 * LONGEST_SENTENCE  # tokens
_MOST_WORDS = 8


class Alternative(NamedTuple):
    text: str  # raw text to insert at the cursor
    detail: str


@dataclass(frozen=True)
class _Sentence:
    matches: list[Match]
    predictor: SentencePredictor | None  # none for a source that is empty or far too long


class Completer:
    def __init__(
        self,
        ranker: Ranker,
        localiser: Localiser,
        recent: Recent,
        find_matches: Callable[[str], list[Match]],
        habits: Habits | None = None,
    ) -> None:
        self.recent, self.habits, self.prices = recent, habits or Habits(), Prices()
        self._ranker, self._localiser, self._find_matches = ranker, localiser, find_matches
        self._sentences: dict[tuple[str, str, int], _Sentence] = {}

    def suggest(self, focus: Focus, insist: bool = False) -> str:
        """Raw text to show after the cursor; empty when nothing would repay the reading."""
        self.habits.saw(focus.source, focus.typed)
        if _inside_word(focus):
            return ""
        sentence, ghost = self._sentence(focus), Ghost("")
        if whole := _rest_of_exact_match(sentence.matches, focus):
            ghost = Ghost(whole, ends=not focus.following)
        elif sentence.predictor and len(focus.typed) < _LONGEST_TEXT:
            around = Surroundings(focus.typed, focus.following, focus.lead, focus.tail)
            ghost = Policy(sentence.predictor, self.habits.doubts(), self.prices).choose(
                around, insist
            )
        self.habits.showed("" if focus.lead.strip() else ghost.text)
        if not ghost.text and not focus.lead.strip() and not ghost.ends:
            return ""
        return focus.lead + focus.encode(ghost.text) + focus.tail * ghost.ends

    def alternatives(self, focus: Focus) -> list[Alternative]:
        """The likeliest next words, then the rest of each match that begins as typed."""
        sentence = self._sentence(focus)
        found: dict[str, str] = {}
        if sentence.predictor and len(focus.typed) < _LONGEST_TEXT:
            words = Policy(sentence.predictor, {}, self.prices).next_words(focus.typed)
            found = {word.text: f"{word.probability:.0%} likely" for word in words[:_MOST_WORDS]}
        for match in sentence.matches:
            if match.pair.target.startswith(focus.typed) and not focus.following:
                found[match.pair.target[len(focus.typed) :]] = f"{match.similarity:.0%} match"
        return [
            Alternative(focus.lead + focus.encode(text), detail)
            for text, detail in found.items()
            if text.strip()
        ]

    def _sentence(self, focus: Focus) -> _Sentence:
        key = focus.source, focus.following, self.recent.clock
        if key not in self._sentences:
            if len(self._sentences) > 3:
                del self._sentences[next(iter(self._sentences))]
            self._sentences[key] = self._prepare(focus.source, focus.following[:_LONGEST_TEXT])
        return self._sentences[key]

    def _prepare(self, source: str, following: str) -> _Sentence:
        if len(source) > _LONGEST_TEXT or not 0 < len(tokenize(source)) <= _LONGEST_SOURCE:
            return _Sentence([], None)
        matches = self._find_matches(source)
        model = SentenceModel(source, following, matches, self.recent, self._localiser)
        return _Sentence(matches, SentencePredictor(model, self._ranker))


def _inside_word(focus: Focus) -> bool:
    around = focus.typed[-1:] + focus.following[:1]
    return len(around) == 2 and around.isalnum() and not any(map(is_unspaced, around))


def _rest_of_exact_match(matches: list[Match], focus: Focus) -> str:
    for pair, similarity in matches:
        if similarity == 1 and pair.target.startswith(focus.typed):
            rest = pair.target[len(focus.typed) :]
            if rest.endswith(focus.following):
                return rest.removesuffix(focus.following)
    return ""
