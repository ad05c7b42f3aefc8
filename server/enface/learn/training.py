"""Learns all the statistics of a corpus. Importing this loads the compiler."""

import numpy as np

from enface.learn.arrays import Table
from enface.learn.corpus import Corpus
from enface.learn.endings import Endings
from enface.learn.lexicon import count_translations
from enface.learn.phrase_extraction import extract_phrases
from enface.learn.statistics import Tables
from enface.learn.word_alignment import align_words
from enface.progress import Report

_LIKELY_TRANSLATION = 0.15


def learn_translations(corpus: Corpus, report: Report) -> Tables:
    """Word alignments, and the lexicons, phrases and endings that follow from them."""
    source, target = corpus.source, corpus.target
    source_stems, target_stems = source.stemmed(), target.stemmed()
    links = align_words(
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
    tables.put("target", {"text": target.ids, "linked": share})
    for length, table in enumerate(extract_phrases(source, target, links), 1):
        tables.put(f"phrases{length}", table.arrays)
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
