"""Splits pairs into models and a held-out part, each with a phrase table of its own."""

from collections.abc import Sequence
from pathlib import Path

from enface.assets.models.loading import load_models
from enface.assets.models.model_files import Stamp, current_build, write_build
from enface.learn.bitext import Bitext
from enface.learn.corpus import Corpus, encode
from enface.learn.kneser_ney import NgramEstimate
from enface.learn.statistics import Statistics
from enface.learn.training import learn_translations
from enface.learn.word_alignment import Links, align_words
from enface.progress import Report
from enface.text.pairs import Pair


def write_split(memory: Sequence[Pair], held: Sequence[Pair], folder: Path, report: Report) -> None:
    """The words of both parts are aligned together, since a small part aligns badly alone."""
    report("Reading the memory", 0)
    corpus = encode([*memory, *held])
    sides = corpus.source.stemmed(), corpus.target.stemmed()
    links = align_words(*sides, lambda done: report("Aligning words", 0.2 + 0.6 * done))
    cut = len(memory)
    for name, part in (("held", range(cut, len(corpus.source))), ("memory", range(cut))):
        own = Corpus(corpus.source.part(part), corpus.target.part(part), corpus.typography)
        first, end = corpus.source.offsets[[part.start, part.stop]].tolist()
        kept = (links.source >= first) & (links.source < end)
        shift = int(corpus.target.offsets[part.start])
        own_links = Links(
            links.source[kept] - first, links.target[kept] - shift, links.strength[kept]
        )
        tables = learn_translations(own, lambda step, _: report(step, 0.9), own_links)
        ngrams = NgramEstimate(own.target).arpa_lines() if name == "memory" else ()
        write_build(folder / name, Stamp("", 0, len(part)), tables, ngrams)


def read_split(folder: Path) -> tuple[Statistics, Bitext] | None:
    memory, held = current_build(folder / "memory"), current_build(folder / "held")
    if not memory or not held:
        return None
    return load_models(memory).statistics, Statistics(held.read()).bitext
