"""Looks things up in a project's memory: matches for a segment, and the concordance of a phrase."""

import threading
from collections.abc import Sequence
from operator import itemgetter
from typing import Literal, Self

from enface.assets.memory.indexing import IndexedSide
from enface.assets.memory.live_index import LiveIndex
from enface.learn.statistics import Statistics
from enface.memory.concordance import Hit, Occurrence, Phrase, Side, find, opposite
from enface.memory.scoring import Scorer, Weights
from enface.memory.search import Scored, best_matches
from enface.memory.shard import Shard
from enface.memory.spotting import Spotter
from enface.memory.store import Unit
from enface.progress import Report
from enface.project.project import Project
from enface.text.inline import COMMON, Syntax

__all__ = ["DEFAULT_THRESHOLD", "Hit", "Lookup", "Scored", "refresh_index"]

DEFAULT_THRESHOLD = 0.5
_SIDES: tuple[Side, ...] = ("source", "target")
_REORDERED = 3  # times as many matches as are asked for compete under the weights


def _silent(step: str, done: float) -> None:
    pass


class Lookup:
    """Follows the store, whichever process changes it. Threads may share one.

    Without `may_build` it writes nothing and is never slow. After a large import it then finds
    identical sources and the newest units alone, until `refresh_index` has run somewhere.
    """

    def __init__(self, project: Project, may_build: bool = True) -> None:
        self._store = project.open_store(read_only=True)
        self._sides = {side: IndexedSide(project, side) for side in _SIDES}
        self._indexes = {
            side: LiveIndex(indexed, self._store, may_build)
            for side, indexed in self._sides.items()
        }
        self._lock = threading.Lock()

    def close(self) -> None:
        with self._lock:
            self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def complete(self) -> bool:
        """False if the last search had to leave out units that no saved index holds yet."""
        return all(index.complete for index in self._indexes.values())

    def prepare(self, report: Report = _silent, both_sides: bool = False) -> int:
        """Does now what the first search would have to. Returns about how many units there are."""
        if both_sides:
            self._shards("target", report)
        return sum(map(len, self._shards("source", report)))

    def matches(
        self,
        text: str,
        limit: int = 5,
        threshold: float | None = None,
        weights: Weights | None = None,
        syntax: Syntax = COMMON,
    ) -> list[Scored]:
        """Best first, and newest first among equals. Weights change the order, not the scores."""
        if limit < 1:
            return []
        scorer = Scorer(text, self._sides["source"].language, syntax)
        shards = self._shards("source")
        with self._lock:
            identical = self._store.exact(scorer.text)
        threshold = DEFAULT_THRESHOLD if threshold is None else threshold
        wanted = limit * _REORDERED if weights else limit
        found = best_matches(scorer, shards, self._fetch, identical, wanted, threshold)
        if weights:
            found.sort(key=lambda match: -scorer(match.unit.source, weights, match.unit.syntax))
        return found[:limit]

    def concordance(
        self,
        phrase: str,
        side: Literal["source", "target", "both"] = "both",
        limit: int = 20,
        statistics: Statistics | None = None,
        syntax: Syntax = COMMON,
    ) -> list[Hit]:
        """The phrase as it was written comes before its other forms, and new units before old.

        Each side has a share of the hits in step with how often the phrase stands there.
        """
        ranked: list[tuple[float, Spotter, Occurrence]] = []
        for searched in (each for each in _SIDES if side in (each, "both")):
            sought = Phrase(phrase, self._sides[searched].language, syntax)
            sample = find(sought, searched, self._shards(searched), self._fetch, limit)
            if sample.occurrences:
                other = self._sides[opposite(searched)]
                shards = self._shards(other.side)
                spotter = Spotter(sample, searched, other.language, shards, statistics)
                places = enumerate(sample.occurrences, 1)
                ranked += ((place / sample.frequency, spotter, each) for place, each in places)
        hits: dict[int, Hit] = {}
        for _, spotter, occurrence in sorted(ranked, key=itemgetter(0)):
            if len(hits) < limit and occurrence.unit.id not in hits:
                hits[occurrence.unit.id] = spotter.hit(occurrence)
        return list(hits.values())

    def _shards(self, side: Side, report: Report = _silent) -> list[Shard]:
        with self._lock:
            return self._indexes[side].shards(report)

    def _fetch(self, ids: Sequence[int]) -> list[Unit]:
        with self._lock:
            return self._store.get(ids)


def refresh_index(project: Project, report: Report) -> None:
    """Saves the index of both sides, if enough has changed since it was last saved."""
    with project.open_store(read_only=True) as store:
        for done, side in enumerate(_SIDES):

            def progress(step: str, fraction: float, done: int = done) -> None:
                report(step, (done + fraction) / len(_SIDES))

            IndexedSide(project, side).refresh(store, progress)
