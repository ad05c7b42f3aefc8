"""Looks a segment up by one of the five measures, in an index that is built for the occasion."""

from typing import NamedTuple

import numpy as np

from enface.errors import EnfaceError
from enface.evaluate.retrieval import segments
from enface.evaluate.retrieval.measures import EDIT_SIMILARITY, MEASURES, MeasuredRows
from enface.evaluate.retrieval.segments import INDEXES, WEIGHTINGS, Index, Rows, segment_weights
from enface.memory.scoring import DECIMALS, Scorer
from enface.memory.store import Unit
from enface.progress import Report
from enface.project.project import Project

MOST_UNITS = 250_000  # this index is one piece, held in memory


class Measured(NamedTuple):
    unit: Unit
    score: float
    value: float  # the measure's similarity or distance


class MeasuredLookup:
    def __init__(
        self,
        project: Project,
        measure: str | None,
        index: str | None,
        weighting: str | None,
        report: Report,
    ) -> None:
        """Each choice is a name, or None for what is closest to the score that users see."""
        with project.open_store(read_only=True) as store:
            if store.count() > MOST_UNITS:
                raise EnfaceError(
                    f"--measure, --index and --weights are for memories of up to {MOST_UNITS:,} "
                    f"units, and this one has {store.count():,}."
                )
            self._units = units = list(store.units())
        unspaced = segments.lack_spaces(unit.source for unit in units)
        usual = Index("character", "mixed") if unspaced else Index("word", "unigrams")
        grain, self._order = next((each for each in INDEXES if str(each) == index), usual)
        self._split = segments.characters if grain == "character" else segments.words
        self._weighting = next((each for each in WEIGHTINGS if each == weighting), WEIGHTINGS[0])
        self._language = project.source_language

        def unigrams(done: int) -> list[str]:
            if done % 2000 == 0:
                report("Indexing the memory", done / len(units))
            return self._split(units[done].source)

        rows, vocabulary = segments.segment(map(unigrams, range(len(units))), self._order)
        self._numbers = {entry: number for number, entry in enumerate(vocabulary)}
        self._weights = segment_weights(self._weighting, vocabulary, rows)
        chosen = next((each for each in MEASURES if each.name == measure), EDIT_SIMILARITY)
        self._rows = MeasuredRows(rows, self._weights, chosen)
        self._emptied = Rows(rows.terms[:0], np.zeros_like(rows.sizes))

    def matches(self, text: str, limit: int) -> list[Measured]:
        """The best by the measure first, and of equals the one with the higher score."""
        scorer, known = Scorer(text, self._language), self._numbers
        entries = segments.ngrams(self._split(scorer.text), self._order)
        unknown = [entry for entry in dict.fromkeys(entries) if entry not in known]
        new = {entry: number for number, entry in enumerate(unknown, len(known))}
        query = np.array([known[e] if e in known else new[e] for e in entries], np.int32)
        added = segment_weights(self._weighting, unknown, self._emptied)
        found = self._rows.nearest(query, limit, np.concatenate([self._weights, added]))
        ranked = sorted(
            (
                (round(value, DECIMALS), scorer(unit.source, syntax=unit.syntax), row)
                for row, value in found
                for unit in [self._units[row]]
            ),
            reverse=True,
        )
        return [Measured(self._units[row], score, abs(value)) for value, score, row in ranked]
