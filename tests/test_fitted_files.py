"""The weights in models/ fit the code that feeds them."""

import json
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[1]
FILES = sorted((ROOT / "models").glob("*.json"))
each_file = pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)


@pytest.fixture
def signatures(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module("signatures")


def read(file):
    return json.loads(file.read_bytes())


@each_file
def test_the_features_are_those_that_the_code_computes(signatures, file):
    saved, computed = read(file), {f.name: names for f, names in signatures.FEATURES.items()}
    features = saved["signature"]["features"]
    assert computed[file.name]() == features, f"Run {saved['signature']['command']}"
    assert len(set(features)) == len(features) == len(saved["layers"][0]["weights"])


@each_file
def test_the_data_and_the_command_are_named(file):
    signed = read(file)["signature"]
    assert signed["data"]
    assert signed["commit"]
    assert (ROOT / signed["command"].split()[1]).is_file()


@pytest.mark.parametrize("name", ["mixer.json", "fragment-mixer.json"])
def test_a_mixer_is_tied_to_the_weights_of_its_ranker(signatures, tmp_path, name):
    signed, ranker = read(ROOT / "models" / name)["signature"], name.replace("mixer", "ranker")
    assert signed["ranker"] == signatures.tie_to(ROOT / "models" / ranker), "Fit the mixer again"
    layers = read(ROOT / "models" / ranker)["layers"]
    layers[0]["biases"][0] += 0.001
    signatures.write(tmp_path / ranker, {}, layers)
    assert signed["ranker"] != signatures.tie_to(tmp_path / ranker)


def test_a_column_without_a_name_is_refused(signatures):
    with pytest.raises(ValueError, match="2 names for 3 columns"):
        signatures.names_of({"one two": np.zeros((1, 3))})
