"""Alignment error rate on the English-French Hansards, trained beside Europarl."""

import argparse
import time

import numpy as np

from corpora import data_folder, read_corpus
from enface.learn.corpus import encode
from enface.learn.word_alignment import align_words
from enface.text.pairs import Pair
from enface.text.tokens import tokenize


def word_numbers(sentences: list[str]) -> list[tuple[int, int]]:
    """For each of enface's tokens: its sentence, and the gold's number for its word."""
    return [
        (number, len(sentence[: token.start + 1].split()))
        for number, sentence in enumerate(sentences)
        for token in tokenize(sentence)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=200_000)
    extra = read_corpus("europarl.en-fr")[: parser.parse_args().pairs]
    stem = data_folder() / "alignment" / "hansard-words"
    lines = stem.with_suffix(".src-tgt").read_text("utf-8").splitlines()
    test = [Pair(*line.split("|||")) for line in lines]
    sure, possible = set(), set()
    for number, line in enumerate(stem.with_suffix(".gold").read_text().splitlines()):
        for link in line.split():
            found = (number, *map(int, link.replace("p", "-").split("-")))
            possible.add(found)
            if "p" not in link:
                sure.add(found)

    corpus = encode([*test, *extra])
    began = time.process_time()
    links = align_words(corpus.source.stemmed(), corpus.target.stemmed(), lambda _: None).sure()
    seconds = time.process_time() - began
    sources, targets = (word_numbers([pair[side] for pair in test]) for side in (0, 1))
    ours = {
        (*sources[links.source[row]], targets[links.target[row]][1])
        for row in np.flatnonzero(links.source < len(sources))
    }
    error = 1 - (len(ours & sure) + len(ours & possible)) / (len(ours) + len(sure))
    print(f"error rate {error:.1%}, {seconds:.0f} s of processor time")


if __name__ == "__main__":
    main()
