"""Which segments the score should compare, for each kind of script.

Each candidate retrieves a unit for every query. It is judged by how close that unit's translation
is to the query's own: over all queries, and over those for which the score finds a match to show.
"""

import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from corpora import read_corpus
from enface.assets.memory.lookup import DEFAULT_THRESHOLD
from enface.evaluate.retrieval.comparison import sample, word_splitter
from enface.evaluate.retrieval.measures import (
    EDIT_SIMILARITY,
    TOKEN_INTERSECTION,
    Measure,
    MeasuredRows,
)
from enface.evaluate.retrieval.segments import (
    ORDERS,
    Order,
    Splitter,
    characters,
    segment,
    segment_weights,
    words,
)
from enface.evaluate.retrieval.trials import Method, Split, by_score, hold_out
from enface.memory.scoring import score
from enface.memory.wording import reader
from enface.text.pairs import Pair

QUERIES = 2000
SEED = 1  # `enface eval retrieval` holds out other pairs
UNLIMITED = replace(EDIT_SIMILARITY, threshold=0.0)
CORPORA = {"kyoto.ja-en": "ja", "europarl.en-fr": "en", "tatoeba.en-de": "de"}


def candidates(pairs: Sequence[Pair], split: Split, language: str) -> Iterator[tuple[str, Method]]:
    yield "enface's score", by_score(pairs, split, language, 0.0)
    cuts: list[tuple[str, Splitter, Order]] = [
        ("word", word_splitter(language)[1], "unigrams"),
        ("word", word_splitter(language)[1], "mixed"),
    ]
    if language == "ja":
        cuts += [("character", characters, order) for order in ORDERS]
    else:
        cuts += [("stem", lambda text: reader(language)(text).stems, "unigrams")]
    for grain, splitter, order in cuts:
        yield f"{grain} {order}", measured(pairs, split, splitter, order)
    if language != "ja":  # in their order, they take a tenth of a second for each query
        bag = replace(TOKEN_INTERSECTION, threshold=0.0)
        yield "bag of letter bigrams", measured(pairs, split, characters, "bigrams", bag)


def measured(
    pairs: Sequence[Pair],
    split: Split,
    splitter: Splitter,
    order: Order,
    measure: Measure = UNLIMITED,
) -> Method:
    sources, vocabulary = segment((splitter(pair.source) for pair in pairs), order)
    rows = MeasuredRows(sources.take(split.memory), np.ones(len(vocabulary)), measure)

    def retrieve(query: int) -> int | None:
        best = rows.best(sources[query])
        return best and int(split.memory[best.row])

    return retrieve


def main() -> None:
    print(f"{'':24}   all   shown      ms")
    for name in sys.argv[1:] or CORPORA:
        language = CORPORA[name]
        pairs = sample(p if language != "de" else Pair(*p[::-1]) for p in read_corpus(name))
        split = hold_out(pairs, QUERIES, SEED)
        targets, vocabulary = segment((words(pair.target) for pair in pairs), "unigrams")
        judge = MeasuredRows(targets, segment_weights("stop words", vocabulary, targets), UNLIMITED)
        shown: list[int] = []
        for candidate, method in candidates(pairs, split, language):
            began = time.process_time()
            found = {query: method(query) for query in split.queries.tolist()}
            milliseconds = 1000 * (time.process_time() - began) / QUERIES
            answers = {query: unit for query, unit in found.items() if unit is not None}
            if not shown:  # the score is the first candidate
                shown = [
                    query
                    for query, unit in answers.items()
                    if score(pairs[query].source, pairs[unit].source, language) >= DEFAULT_THRESHOLD
                ]
                print(f"{name}, from {language}: a match is shown for {len(shown)} of {QUERIES}")
            closeness = {q: judge.value(targets[q], unit) for q, unit in answers.items()}
            overall = sum(closeness.values()) / QUERIES
            useful = np.mean([closeness.get(query, 0) for query in shown])
            print(f"  {candidate:22}{overall:6.3f}{useful:8.3f}{milliseconds:8.2f}", flush=True)


if __name__ == "__main__":
    main()
