"""The public data that the benchmarks read, found through ENFACE_DATA."""

import gzip
import os
import sys
from pathlib import Path

from enface.text.pairs import Pair

T5 = "google-t5/t5-small"
VUE_TEST_PAGES = (
    "about/releases.md",
    "about/community-guide.md",
    "guide/best-practices/security.md",
    "guide/extras/ways-of-using-vue.md",
    "guide/scaling-up/sfc.md",
)


def data_folder() -> Path:
    if not (folder := os.environ.get("ENFACE_DATA")):
        print("Skipped: ENFACE_DATA is not set.")
        sys.exit(0)
    return Path(folder).resolve()


def corpus_file(name: str) -> Path:
    return data_folder() / "corpora" / f"{name}.tsv.gz"


def read_corpus(name: str) -> list[Pair]:
    with gzip.open(corpus_file(name), "rt", encoding="utf-8", newline="\n") as file:
        return [Pair(*line.rstrip("\n").split("\t")[:2]) for line in file]
