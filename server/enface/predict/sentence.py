"""The statistical side's view of one source sentence, after any beginning of its translation."""

from collections.abc import Sequence

from cachetools import FIFOCache

from enface.languages.localisation import Localiser
from enface.learn.recent import Recent
from enface.memory.glossary import Sighting
from enface.memory.retrieval import Match
from enface.predict.active import ActiveVocabulary
from enface.predict.context import Context
from enface.predict.coverage import Coverage
from enface.predict.generator import Candidate
from enface.predict.prefix import Prefix, read_prefix
from enface.predict.steering import Pointer
from enface.predict.units import Units
from enface.text.inline import COMMON, Syntax

_REMEMBERED = 512


class SentenceModel:
    """The source must hold at least one token."""

    def __init__(
        self,
        source: str,
        following: str,
        matches: Sequence[Match],
        recent: Recent,
        localiser: Localiser,
        terms: Sequence[Sighting] = (),
        syntax: Syntax = COMMON,
    ) -> None:
        self.active = active = ActiveVocabulary(source, recent, localiser, terms, syntax)
        coverage = Coverage.start(active)
        if later := read_prefix(following, active, closed=True).history:
            coverage = coverage.without(list(later))
        pointers = tuple(Pointer.into(match, recent) for match in matches)
        self._start = Context(active, Units(active), coverage, pointers)
        self._contexts = FIFOCache[tuple[str, ...], Context](_REMEMBERED)

    def context(self, history: tuple[str, ...]) -> Context:
        known = len(history)
        while known and history[:known] not in self._contexts:
            known -= 1
        context = self._contexts[history[:known]] if known else self._start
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
