"""The tutorial's experiment: accuracy and time by measure, index, weighting and memory size."""

import random
import sys
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from enface.assets.memory.lookup import DEFAULT_THRESHOLD
from enface.errors import EnfaceError
from enface.evaluate.retrieval import segments
from enface.evaluate.retrieval.measures import (
    EDIT_DISTANCE,
    EDIT_SIMILARITY,
    MEASURES,
    VECTOR_SPACE,
    Measure,
)
from enface.evaluate.retrieval.segments import (
    INDEXES,
    WEIGHTINGS,
    Index,
    Segmented,
    Splitter,
    Weighting,
)
from enface.evaluate.retrieval.trials import Judge, Outcome, by_measure, by_score, hold_out
from enface.languages.tags import primary
from enface.progress import Report
from enface.text.pairs import Pair

FEWEST_UNITS = 20
MOST_UNITS = 100_000  # a larger memory is sampled
MOST_SECONDS = 60  # for one trial
_SMALLER = (16, 4)  # the memory is also tried at these fractions of its size


class Trial(NamedTuple):
    """With no index and no measure, the score that users see."""

    units: int
    segments: Index | None = None
    measure: Measure | None = None
    weighting: Weighting = "uniform"


# The best order for each grain, as the tutorial found.
_FAVOURITES = (Index("character", "bigrams"), Index("word", "mixed"))


def compare(
    pairs: Sequence[Pair], languages: tuple[str, str], queries: int, report: Report
) -> tuple[str, dict[Trial, Outcome]]:
    """Also names what cut the sources into words."""
    if len(pairs) < FEWEST_UNITS:
        raise EnfaceError(
            f"There are {len(pairs)} units, and an evaluation needs {FEWEST_UNITS}. "
            "Run `enface import` first, or give --pairs FILE."
        )
    report("Cutting the texts into segments", 0)
    split = hold_out(pairs, min(queries, len(pairs) // 10))
    segmenter, words = word_splitter(languages[0])
    splitters = {"character": segments.characters, "word": words}
    targets = segments.segment(map(_judged_splitter(pairs), (p.target for p in pairs)), "unigrams")

    @lru_cache(maxsize=1)
    def unigrams(grain: str) -> list[list[str]]:
        return [list(map(sys.intern, splitters[grain](pair.source))) for pair in pairs]

    @lru_cache(maxsize=1)
    def sources(index: Index) -> Segmented:
        return segments.segment(unigrams(index.grain), index.order)

    @cache
    def judge(units: int) -> Judge:
        return Judge(targets, split.shrunk(units))

    trials = _trials(len(split.memory), segments.lack_spaces(pair.source for pair in pairs))
    outcomes = {}
    for done, trial in enumerate(trials):
        report(f"Trying {trial.segments or 'the score of enface'}", done / len(trials))
        shrunk = split.shrunk(trial.units)
        if trial.segments and trial.measure:
            method = by_measure(sources(trial.segments), shrunk, trial.weighting, trial.measure)
        else:
            method = by_score(pairs, shrunk, languages[0], DEFAULT_THRESHOLD)
        outcomes[trial] = judge(trial.units)(method, MOST_SECONDS)
    return segmenter, outcomes


def sample(pairs: Iterable[Pair]) -> list[Pair]:
    """Distinct pairs, as a memory holds them, and no more than `MOST_UNITS`."""
    chance = random.Random(0)
    kept: list[Pair] = []
    for seen, pair in enumerate(pairs):
        if seen < MOST_UNITS:
            kept.append(pair)
        elif (place := chance.randrange(seen + 1)) < MOST_UNITS:
            kept[place] = pair
    return list(dict.fromkeys(kept))


def word_splitter(language: str) -> tuple[str, Splitter]:
    """Japanese has its words cut by fugashi, where that and a dictionary are installed."""
    if primary(language) != "ja":
        return "spaces and punctuation", segments.words
    try:
        from fugashi import Tagger

        tagger = Tagger("-Owakati")
    except (ImportError, RuntimeError):
        return "character types", segments.words

    def split(text: str) -> list[str]:
        return [word for word in tagger.parse(text).casefold().split() if segments.words(word)]

    return "fugashi", split


def _trials(units: int, unspaced: bool) -> list[Trial]:
    """Those of one index stand together, so that the texts are cut once for it."""
    sizes = [units // part for part in _SMALLER if units // part >= FEWEST_UNITS]
    trials = []
    for index in INDEXES:
        # In an alphabet, single letters say nothing, and rule no unit out.
        if index.grain == "character" and index.order != "bigrams" and not unspaced:
            continue
        trials += [Trial(units, index, measure) for measure in MEASURES]
        if index in _FAVOURITES:
            trials += [
                Trial(units, index, EDIT_SIMILARITY, weighting)
                for weighting in WEIGHTINGS[1:]
                if weighting != "length" or index.grain == "word"
            ]
            scaled = (VECTOR_SPACE, EDIT_DISTANCE, EDIT_SIMILARITY)
            trials += [Trial(size, index, measure) for size in sizes for measure in scaled]
    return [*trials, *(Trial(size) for size in (*sizes, units))]


def _judged_splitter(pairs: Sequence[Pair]) -> Splitter:
    unspaced = segments.lack_spaces(pair.target for pair in pairs)
    return segments.characters if unspaced else segments.words
