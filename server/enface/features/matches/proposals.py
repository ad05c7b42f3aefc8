"""What the memory proposes for one sentence: its matches, repaired, or else its parts, fused."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from enface.assets.memory.lookup import DEFAULT_THRESHOLD, Lookup
from enface.assets.snapshot import Assets
from enface.features.matches.core.feedback import Feedback
from enface.features.matches.core.parts import Fusion, PartSources, fuse
from enface.languages.localisation import Localiser
from enface.memory.store import Origin, Store, Unit
from enface.memory.templates import Repair, repair
from enface.project.project import Project
from enface.text.inline import COMMON, Syntax

Neighbours = tuple[str, str]  # the sources before and after a sentence; empty at an end

_MOST_SHOWN = 3
_GOOD_ENOUGH = 0.75  # a whole match, beside which parts would only distract
_LEAST_COVERAGE = 0.4
_LONGEST_FUSED = 600  # characters
_EXAMPLES = 6


class RepairedMatch(NamedTuple):
    unit: Unit
    score: float
    in_context: bool
    origins: Sequence[Origin]
    repair: Repair


class Proposals(NamedTuple):
    matches: Sequence[RepairedMatch]
    fusion: Fusion | None


def in_context(store: Store, unit: Unit, around: Neighbours) -> bool:
    """Whether the unit has stood between the same sentences. One that stands alone has not."""
    return any(around) and around in store.neighbours(unit.id)


class MatchProposer:
    """For one thread."""

    def __init__(self, project: Project, lookup: Lookup) -> None:
        self._project, self._lookup = project, lookup
        self._store = project.open_store(read_only=True)
        self._localiser = Localiser(project.source_language, project.target_language)
        self.feedback = Feedback(
            self._store.preferences(), DEFAULT_THRESHOLD, project.source_language
        )
        self._remembered = lru_cache(maxsize=16)(self._propose)

    def close(self) -> None:
        self._store.close()

    def propose(
        self, sentence: str, around: Neighbours | None, assets: Assets, syntax: Syntax = COMMON
    ) -> Proposals:
        state = self._store.version(), self.feedback.observed
        found = self._remembered(sentence, around, assets, syntax, state)
        if not self._lookup.complete:
            self._remembered.cache_clear()
        return found

    def _propose(
        self, sentence: str, around: Neighbours | None, assets: Assets, syntax: Syntax, *_: object
    ) -> Proposals:
        feedback = self.feedback
        # More than are shown, since the one in context may be an older one.
        found = self._lookup.matches(
            sentence, 4 * _MOST_SHOWN, feedback.threshold, feedback.weights, syntax
        )
        fitting = {
            unit
            for unit, score in found
            if around and score == 1 and in_context(self._store, unit, around)
        }
        matches: dict[str, RepairedMatch] = {}
        for unit, score in sorted(found, key=lambda match: match.unit not in fitting):
            if len(matches) < _MOST_SHOWN:
                repaired = self._repair(unit, sentence, assets, syntax)
                origins = self._store.origins(unit.id)
                matches.setdefault(
                    repaired.text, RepairedMatch(unit, score, unit in fitting, origins, repaired)
                )
        best = max((match.score for match in matches.values()), default=0)
        needless = best >= _GOOD_ENOUGH or any(match.repair.complete for match in matches.values())
        fusion = None if needless else self._fuse(sentence, assets, syntax)
        worth_showing = fusion and fusion.coverage >= max(_LEAST_COVERAGE, best)
        return Proposals(list(matches.values()), fusion if worth_showing else None)

    def _repair(self, unit: Unit, sentence: str, assets: Assets, syntax: Syntax) -> Repair:
        return repair(
            unit.source,
            sentence,
            unit.target,
            self._localiser,
            assets.glossary,
            syntax,
            unit.syntax,
        )

    def _fuse(self, sentence: str, assets: Assets, syntax: Syntax) -> Fusion | None:
        if len(sentence) > _LONGEST_FUSED:
            return None
        sources = PartSources(
            partial(self._lookup.matches, syntax=syntax),
            lambda phrase: self._lookup.concordance(
                phrase, "source", _EXAMPLES, assets.statistics, syntax
            ),
            lambda unit, text: self._repair(unit, text, assets, syntax).text,
        )
        return fuse(
            sentence, self._project.source_language, sources, self._project.target_language, syntax
        )
