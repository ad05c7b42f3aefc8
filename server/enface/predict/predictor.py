"""The probability of each next word, for one sentence. What was worked out is remembered."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from enface.languages.words import is_alphanumeric
from enface.learn.arrays import Floats
from enface.learn.keys import END
from enface.predict.corrections import Corrections, hand_over
from enface.predict.features import describe
from enface.predict.generator import Candidate, generate
from enface.predict.mixing import NEURAL, Trust, describe_opinion, mixer_input, proposals
from enface.predict.prefix import Prefix, read_prefix
from enface.predict.ranker import Ranker
from enface.predict.sentence import SentenceModel
from enface.predict.subwords import Guess
from enface.predict.terms import due_words, prefer_terms
from enface.text.inline import Syntax

_REMEMBERED = 1024
_CONFIDENT = 0.3
_IMPOSSIBLE = 1e-12
_MIXED = 12  # of the statistical side's candidates; the rest have no chance


class Ask(Protocol):
    def __call__(
        self, source: str, typed: str, in_word: bool, *, syntax: Syntax
    ) -> Sequence[Guess] | None:
        """`in_word`: the last word typed may go on. None if it took too long."""


@dataclass(frozen=True)
class NeuralSide:
    ask: Ask
    mixer: Ranker
    trust: Trust = field(default_factory=Trust)
    corrections: Corrections = field(default_factory=Corrections)


class Option(NamedTuple):
    """One way for the text to go on, to the end of a word or mark."""

    text: str  # still to be typed; empty where the word is complete, or the translation
    probability: float
    ends: bool = False  # the translation is complete


class Opinions(NamedTuple):
    candidates: list[Candidate]
    remainders: list[str]
    statistical: Floats
    neural: Floats | None = None
    for_mixer: Floats | None = None


class SentencePredictor:
    def __init__(
        self, model: SentenceModel, ranker: Ranker, neural: NeuralSide | None = None
    ) -> None:
        self._model, self._ranker, self._neural = model, ranker, neural
        self.active = model.active
        self._prefixes: dict[tuple[str, bool], Prefix] = {}
        self._options: dict[tuple[Prefix, bool], list[Option]] = {}
        self._foreseen: dict[tuple[str, ...], dict[str, Floats]] = {}

    def knows(self, typed: str, closed: bool) -> bool:
        """Whether `options` would answer at once."""
        return (self._prefix(typed, closed), self._neural is not None) in self._options

    def options(self, typed: str, closed: bool = False, quick: bool = False) -> list[Option]:
        """The likeliest first. With `closed`, the last word typed is taken as complete.

        With `quick`, or if the neural model is late, the statistical side answers alone.
        """
        prefix, neural = self._prefix(typed, closed), None if quick else self._neural
        guesses = None
        if neural and (prefix, True) not in self._options:
            guesses = self.guesses(neural.ask, typed, prefix)
            neural = None if guesses is None else neural
        key = prefix, neural is not None
        if key not in self._options:
            self._options[key] = self._weigh(prefix, self.opinions(prefix, guesses or ()))
        return self._options[key]

    def guesses(self, ask: Ask, typed: str, prefix: Prefix) -> Sequence[Guess] | None:
        if prefix.partial and not is_alphanumeric(prefix.partial):
            return ()  # inside code or a link, which the model does not see
        return ask(self.active.source, typed, bool(prefix.partial), syntax=self.active.syntax)

    def opinions(self, prefix: Prefix, guesses: Sequence[Guess]) -> Opinions:
        context = self._model.context(prefix.history)
        proposed = list(proposals(guesses, context, prefix))
        proposed += [due.word for due in due_words(context)]
        if self._neural:
            preferred = self._neural.corrections.preferred(proposed, context)
            proposed += [term for term, _ in preferred.values()]
        candidates = generate(context, prefix.gap, prefix.partial, proposed)
        if not candidates:
            return Opinions([], [], np.zeros(0))
        features = describe(context, candidates, prefix.gap, prefix.partial)
        hidden = self._ranker.hidden(features)
        statistical = self._ranker.from_hidden(hidden)
        if guesses:
            likely = set(np.argsort(-statistical)[:_MIXED].tolist())
            kept = [
                i for i, c in enumerate(candidates) if i in likely or c.name in (*proposed, END)
            ]
            candidates = [candidates[row] for row in kept]
            statistical, hidden, features = statistical[kept], hidden[kept], features[kept]
        remainders = self._model.remainders(prefix, candidates)
        if not guesses:
            return Opinions(candidates, remainders, statistical)
        neural, opinion = describe_opinion(guesses, candidates, remainders)
        for_mixer = mixer_input(opinion, statistical, hidden, features)
        return Opinions(candidates, remainders, statistical, neural, for_mixer)

    def review(self, written: str) -> None:
        """Tells the mix how well each side foresaw the words that were in fact written."""
        history = self._prefix(written, True).history
        for place, name in enumerate(history):
            if self._neural and (foreseen := self._foreseen.pop(history[:place], None)):
                if name in foreseen:
                    self._neural.trust.observe(foreseen[name])
                expected = max(foreseen, key=lambda rival: foreseen[rival][NEURAL])
                if foreseen[expected][NEURAL] > _CONFIDENT:
                    self._neural.corrections.observe(expected, name)

    def _prefix(self, typed: str, closed: bool) -> Prefix:
        if (typed, closed) not in self._prefixes:
            if len(self._prefixes) > _REMEMBERED:
                self._prefixes, self._options, self._foreseen = {}, {}, {}
            self._prefixes[typed, closed] = read_prefix(typed, self.active, closed)
        return self._prefixes[typed, closed]

    def _weigh(self, prefix: Prefix, opinions: Opinions) -> list[Option]:
        candidates, remainders, probabilities, neural, for_mixer = opinions
        names, context = [c.name for c in candidates], self._model.context(prefix.history)
        if self._neural and neural is not None and for_mixer is not None:
            sides = np.column_stack(
                [self._neural.mixer.probabilities(for_mixer), neural, probabilities]
            )
            probabilities = sides @ self._neural.trust.weights
            hand_over(probabilities, names, self._neural.corrections.preferred(names, context))
            if not prefix.partial:
                self._foreseen.setdefault(prefix.history, dict(zip(names, sides, strict=True)))
        prefer_terms(probabilities, names, context, bool(prefix.partial))
        merged: dict[tuple[str, bool], float] = {}
        for candidate, text, p in zip(candidates, remainders, probabilities.tolist(), strict=True):
            way = text, candidate.name == END
            merged[way] = merged.get(way, 0) + p
        options = [Option(text, p, ends) for (text, ends), p in merged.items() if p > _IMPOSSIBLE]
        return sorted(options, key=lambda option: -option.probability)
