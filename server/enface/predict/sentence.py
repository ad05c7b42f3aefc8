"""Predicts the next word of one sentence's translation, and remembers what it worked out."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from enface.learn.keys import END
from enface.learn.recent import Recent
from enface.memory.retrieval import Match
from enface.predict.active import ActiveVocabulary
from enface.predict.context import Context
from enface.predict.coverage import Coverage
from enface.predict.features import describe
from enface.predict.generator import Candidate, generate
from enface.predict.prefix import Prefix, read_prefix
from enface.predict.ranker import Ranker
from enface.predict.steering import Pointer
from enface.predict.units import Units
from enface.text.localisation import Localiser

_REMEMBERED = 512


class Option(NamedTuple):
    """One way for the text to go on, to the end of a word or mark."""

    text: str  # still to be typed; empty where the word is complete, or the translation
    probability: float
    ends: bool = False  # the translation is complete


class SentenceModel:
    """The source must hold at least one token."""

    def __init__(
        self,
        source: str,
        following: str,
        matches: Sequence[Match],
        recent: Recent,
        localiser: Localiser,
    ) -> None:
        self.active = active = ActiveVocabulary(source, recent, localiser)
        coverage = Coverage.start(active)
        if later := read_prefix(following, active, closed=True).history:
            coverage = coverage.without(list(later))
        pointers = tuple(Pointer.into(match, recent) for match in matches)
        self._start = Context(active, Units(active), coverage, pointers)
        self._contexts: dict[tuple[str, ...], Context] = {}

    def context(self, history: tuple[str, ...]) -> Context:
        known = len(history)
        while known and history[:known] not in self._contexts:
            known -= 1
        context = self._contexts[history[:known]] if known else self._start
        if len(self._contexts) > _REMEMBERED:
            self._contexts.clear()
        for candidate in history[known:]:
            context = context.after(candidate)
            self._contexts[context.history] = context
        return context

    def remainders(self, prefix: Prefix, candidates: Sequence[Candidate]) -> list[str]:
        """What each candidate leaves to be typed, with the space before it."""
        if prefix.gap or prefix.partial:
            return [candidate.text[len(prefix.partial) :] for candidate in candidates]
        previous, gap = self.context(prefix.history).previous, self.active.recent.typography.gap
        return [
            text and gap(previous, self.active.model_keys(name)[0]) + text
            for name, text, _ in candidates
        ]


class SentencePredictor:
    def __init__(self, model: SentenceModel, ranker: Ranker) -> None:
        self._model, self._ranker = model, ranker
        self._options = lru_cache(maxsize=_REMEMBERED)(self._work_out)

    def options(self, typed: str, closed: bool = False) -> list[Option]:
        """The likeliest first. With `closed`, the last word typed is taken as complete."""
        return self._options(read_prefix(typed, self._model.active, closed))

    def _work_out(self, prefix: Prefix) -> list[Option]:
        context = self._model.context(prefix.history)
        candidates = generate(context, prefix.gap, prefix.partial)
        if not candidates:
            return []
        features = describe(context, candidates, prefix.gap, prefix.partial)
        merged: dict[tuple[str, bool], float] = {}
        for candidate, text, probability in zip(
            candidates,
            self._model.remainders(prefix, candidates),
            self._ranker.probabilities(features).tolist(),
            strict=True,
        ):
            way = text, candidate.name == END
            merged[way] = merged.get(way, 0) + probability
        options = [Option(text, probability, ends) for (text, ends), probability in merged.items()]
        return sorted(options, key=lambda option: -option.probability)
