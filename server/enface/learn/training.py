"""Learns all the statistics of a corpus. Importing this loads the compiler."""

import numpy as np

from enface.learn.arrays import Table
from enface.learn.bitext import index_side
from enface.learn.corpus import Corpus
from enface.learn.endings import Endings
from enface.learn.lexicon import count_translations
from enface.learn.phrase_extraction import extract_phrases
from enface.learn.statistics import Tables
from enface.learn.word_alignment import Links, align_words
from enface.learn.word_classes import learn_classes
from enface.progress import Report

_LIKELY_TRANSLATION = 0.15


def learn_translations(corpus: Corpus, report: Report, links: Links | None = None) -> Tables:
    """Word alignments, unless they are given, and all the tables that follow from them."""
    source, target = corpus.source, corpus.target
    source_stems, target_stems = source.stemmed(), target.stemmed()
    links = links or align_words(
        source_stems, target_stems, lambda done: report("Aligning words", 0.8 * done)
    )
    tables = Tables()
    tables.put_vocabulary("source", source.vocabulary)
    tables.put_vocabulary("target", target.vocabulary)
    tables.put_vocabulary("source-stems", source_stems.vocabulary)
    tables.put_vocabulary("target-stems", target_stems.vocabulary)

    report("Counting translations", 0.8)
    weighted = links.source, links.target, links.strength
    words = count_translations(source, target, *weighted)
    tables.put("words", words.arrays)
    tables.put("stems", count_translations(source_stems, target_stems, *weighted).arrays)
    tables.facts["endings"] = _learn_endings(corpus, words).rules
    tables.facts["typography"] = corpus.typography.to_rows()

    report("Extracting phrases", 0.85)
    links = links.sure()
    del weighted
    counts = target.vocabulary.counts
    linked = np.bincount(target.ids[np.unique(links.target)], minlength=len(counts))
    share = ((linked + 0.8) / (counts + 1)).astype(np.float32)
    tables.put("target", {"linked": share})
    for length, table in enumerate(extract_phrases(source, target, links), 1):
        tables.put(f"phrases{length}", table.arrays)

    report("Indexing phrases", 0.93)
    tables.put("source", index_side(source, links.source, target, links.target))
    tables.put("target", index_side(target, links.target, source, links.source))
    classes, tables.facts["classes"] = learn_classes(corpus, links.source, links.target)
    tables.put("classes", classes)
    return tables


def _learn_endings(corpus: Corpus, words: Table) -> Endings:
    endings = Endings()
    source, target = corpus.source.vocabulary, corpus.target.vocabulary
    sources = np.repeat(words["keys"], np.diff(words["offsets"]))
    shares = words["count"] / source.counts[sources]
    for row in np.flatnonzero(shares > _LIKELY_TRANSLATION).tolist():
        pair = source.keys[sources[row]], target.keys[words["target"][row]]
        endings.observe(*pair, float(shares[row]))
    return endings
