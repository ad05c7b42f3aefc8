"""Reads trained models, and the ranker that ships with enface."""

import json
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np

from enface.assets.models.model_files import Build
from enface.learn.arrays import Table
from enface.learn.ngrams import KENLM_FAULT, NgramModel
from enface.learn.statistics import Statistics, Tables
from enface.predict.ranker import Ranker
from enface.shipped import shipped

RANKER_FILE, MIXER_FILE = shipped("models/ranker.json"), shipped("models/mixer.json")


@dataclass(frozen=True)
class Models:
    """With no arguments, the models of an empty memory."""

    statistics: Statistics = field(default_factory=Statistics)
    index: Table = field(default_factory=lambda: Tables().table("index"))


def load_models(build: Build | None, own_ngrams: NgramModel | None = None) -> Models:
    if build is None:
        return Models(Statistics(ngrams=own_ngrams))
    tables = build.read()
    ngrams = own_ngrams or (None if KENLM_FAULT else NgramModel(build.ngrams))
    return Models(Statistics(tables, ngrams), tables.table("index"))


@cache
def load_ranker(path: Path = RANKER_FILE) -> Ranker:
    saved = json.loads(path.read_bytes())
    return Ranker(
        [
            (np.array(layer["weights"], np.float32), np.array(layer["biases"], np.float32))
            for layer in saved["layers"]
        ]
    )
