"""Trains a set of models on some units, and writes it to a folder."""

from array import array
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from enface.assets.models.model_files import Build, Stamp, write_build
from enface.learn.corpus import encode
from enface.learn.kneser_ney import NgramEstimate
from enface.learn.training import learn_translations
from enface.memory.retrieval import index_sources
from enface.memory.store import Unit
from enface.progress import Report
from enface.text.pairs import Pair


def build_models(
    units: Iterable[Unit],
    expected: int,
    store: str,
    models: Path,
    report: Report,
    sample_of: Stamp | None = None,
) -> Build:
    """`units` come in the order of their ids; `expected` is about how many there are."""
    ids = array("q")

    def pairs() -> Iterator[Pair]:
        for unit in units:
            if len(ids) % 2000 == 0:
                report("Reading the memory", 0.25 * min(len(ids) / max(expected, 1), 1))
            ids.append(unit.id)
            yield unit.pair

    corpus = encode(pairs())
    tables = learn_translations(corpus, lambda step, done: report(step, 0.25 + 0.6 * done))
    report("Indexing the memory", 0.85)
    tables.put("index", index_sources(corpus.source, np.asarray(ids)).arrays)
    report("Estimating the n-gram model", 0.9)
    ngrams = NgramEstimate(corpus.target)
    tables.put("successors", ngrams.successors().arrays)
    stamp = sample_of or Stamp(store, max(ids, default=0), len(ids))
    return write_build(models, stamp, tables, ngrams.arpa_lines())
