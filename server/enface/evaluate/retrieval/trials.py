"""The tutorial's way to judge a retrieval method: by the translation that it finds."""

import random
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from enface.evaluate.retrieval.measures import CORRESPONDENCE, EDIT_DISTANCE, Measure, MeasuredRows
from enface.evaluate.retrieval.segments import Segmented, Weighting, segment_weights
from enface.learn.arrays import Ints
from enface.memory.scoring import Scorer
from enface.memory.search import best_matches
from enface.memory.shard import ShardBuilder
from enface.memory.store import Unit
from enface.memory.wording import reader
from enface.text.pairs import Pair

# From the number of a query's pair to that of the pair retrieved, if any is.
Method = Callable[[int], int | None]

_TOLERANCE = 1e-9


class Split(NamedTuple):
    """The numbers of pairs. The memory's are in random order, so its start is a sample of it."""

    queries: Ints
    memory: Ints

    def shrunk(self, units: int) -> "Split":
        return Split(self.queries, self.memory[:units])


class Outcome(NamedTuple):
    queries: int
    accuracy: float  # an optimal translation came, or nothing where the memory has none of use
    found: float  # an optimal translation came, of the queries for which there is one
    answered: float
    milliseconds: float  # of processor time, for a query


def hold_out(pairs: Sequence[Pair], queries: int, seed: int = 0) -> Split:
    """The queries are spread evenly over the lengths of the sources."""
    chance = random.Random(seed)
    numbers = chance.sample(range(len(pairs)), len(pairs))
    by_length = sorted(numbers, key=lambda number: len(pairs[number].source))
    held = {by_length[(2 * n + 1) * len(pairs) // (2 * queries)] for n in range(queries)}
    return Split(*(np.array([n for n in numbers if (n in held) == side]) for side in (True, False)))


def by_measure(sources: Segmented, split: Split, weighting: Weighting, measure: Measure) -> Method:
    memory = sources.rows.take(split.memory)
    rows = MeasuredRows(memory, segment_weights(weighting, sources.vocabulary, memory), measure)

    def retrieve(query: int) -> int | None:
        best = rows.best(sources.rows[query])
        return best and int(split.memory[best.row])

    return retrieve


def by_score(pairs: Sequence[Pair], split: Split, language: str, threshold: float) -> Method:
    """What `enface match` does, with the units at hand in place of the store."""
    units, builder = Unit.numbered(pairs), ShardBuilder()
    for number in split.memory.tolist():
        builder.add(number, reader(language, units[number].syntax)(units[number].source))
    shards = [builder.build()]

    def fetch(numbers: Sequence[int]) -> list[Unit]:
        return [units[number] for number in numbers]

    def retrieve(query: int) -> int | None:
        scorer = Scorer(pairs[query].source, language, pairs[query].syntax)
        best = best_matches(scorer, shards, fetch, [], 1, threshold)
        return best[0].unit.id if best else None

    return retrieve


class Judge:
    """A query's optimal translations are those in the memory that are closest to its own.

    Closeness is taken twice, by edit distance and by sequential correspondence, over words other
    than stop words. Each figure is the mean of the two.
    """

    def __init__(self, targets: Segmented, split: Split) -> None:
        self._targets, self._queries = targets.rows, split.queries.tolist()
        self._places = {number: row for row, number in enumerate(split.memory.tolist())}
        memory = targets.rows.take(split.memory)
        weights = segment_weights("stop words", targets.vocabulary, memory)
        self._views = [MeasuredRows(memory, weights, m) for m in (EDIT_DISTANCE, CORRESPONDENCE)]
        self._optima = [[view.best(targets.rows[q]) for view in self._views] for q in self._queries]

    def __call__(self, method: Method, most_seconds: float) -> Outcome:
        """A method that is very slow is judged on the queries that it has answered in time."""
        answers, began = [], time.process_time()
        for query in self._queries:
            answers.append(method(query))
            if (seconds := time.process_time() - began) > most_seconds:
                break
        right = found = useful = 0
        for query, answer, optima in zip(self._queries, answers, self._optima, strict=False):
            for view, optimum in zip(self._views, optima, strict=True):
                right += optimum is None and answer is None
                useful += optimum is not None
                if optimum is not None and answer is not None:
                    value = view.value(self._targets[query], self._places[answer])
                    found += value >= optimum.value - _TOLERANCE
        return Outcome(
            len(answers),
            (right + found) / (len(answers) * len(self._views)),
            found / max(useful, 1),
            sum(answer is not None for answer in answers) / len(answers),
            1000 * seconds / len(answers),
        )
