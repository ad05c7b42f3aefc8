"""The tree of prefixes, on the real t5-small."""

import os
import subprocess
import sys
import threading
import time
from unittest import mock

import numpy as np
import pytest

from enface.assets.neural.models import choose, load
from enface.neural.decoding import ROOT
from t5 import T5, prepared_t5_cache, project_with

SOURCE = "The house is small."


def loaded(target, threads=1):
    cache = prepared_t5_cache()
    project = project_with(T5, cache, target)
    with mock.patch.dict(os.environ, ENFACE_CACHE=str(cache)):
        return load(choose(project), project, threads)


@pytest.fixture(scope="module")
def french():
    return loaded("fr")


def spelt(model, tokens):
    return "".join(model.pieces[token] for token in tokens).replace("▁", " ").strip()


def translate(model, source):
    decoding, node, tokens = model.begin(source), ROOT, []
    while (token := int(decoding.probabilities(node).argmax())) != model.end and node < 40:
        tokens.append(token)
        [node] = decoding.grow([(node, token)])
    return spelt(model, tokens)


def chain(tokens, parent, first):
    return list(zip([parent, *range(first, first + len(tokens) - 1)], tokens, strict=True))


def distance(one, other):
    return np.abs(one - other).sum() / 2


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("fr-CA", "La maison est petite."),
        ("de", "Das Haus ist klein."),
        ("ro", "Casa este mică."),
    ],
)
def test_translates(target, expected):
    assert translate(loaded(target), SOURCE) == expected


def test_tokens(french):
    assert spelt(french, french.split("Déjà l'été !")) == "Déjà l'été !"
    assert french.split("") == []
    assert french.split("a☃")[-1] == french.split("a\ud83d")[-1] == french.unknown
    assert [french.source_knows(c) for c in "aé {☃"] == [True, True, True, False, False]
    assert (len(french.pieces), french.longest) == (32128, 512)
    assert {french.pieces[token] for token in (0, french.end, french.unknown, 32099)} == {""}


def test_branches_of_one_pass_do_not_see_each_other(french):
    prefixes = [french.split(text) for text in ("La maison est", "Le bâtiment est", "Il pleut")]
    decoding, requests, leaves = french.begin(SOURCE), [], []
    for tokens in prefixes:
        requests += chain(tokens, ROOT, 1 + len(requests))
        leaves.append(len(requests))
    assert decoding.grow(requests) == list(range(1, len(requests) + 1))
    together = decoding.probabilities_of(leaves)
    assert [french.pieces[token] for token in together[:2].argmax(1)] == ["▁petite", "▁petit"]
    for tokens, found in zip(prefixes, together, strict=True):
        alone = french.begin(SOURCE)
        for request in enumerate(tokens):
            alone.grow([request], score=False)
        assert distance(found, alone.probabilities(len(tokens))) < 0.04
        assert found.sum() == pytest.approx(1, abs=1e-4)


def test_other_branches_change_neither_the_answer_nor_the_work(french):
    decoding = french.begin(SOURCE)
    la, maison = french.split("La maison")
    [stem] = decoding.grow([(ROOT, la)])
    [early] = decoding.grow([(stem, maison)])
    before = decoding.probabilities(early)
    decoding.probabilities_of(decoding.grow([(stem, 100 + n) for n in range(200)], score=False))
    with mock.patch.object(french._passes, "decode", wraps=french._passes.decode) as decode:
        [late] = decoding.grow([(stem, maison)])
    assert len(decode.call_args.args[1]) == 2  # the root and the stem
    assert decoding.probabilities(early) is not before  # forgotten, and computed again
    assert distance(decoding.probabilities_of([early, late, early]), before) < 1e-4


def test_a_bad_request_leaves_the_tree_as_it_was(french):
    decoding = french.begin(SOURCE)
    for request in [(2, 5), (-1, 5), (ROOT, 40_000), (ROOT, -1)]:
        with pytest.raises(IndexError):
            decoding.grow([(ROOT, 5), request])
    assert (len(decoding), decoding.grow([])) == (1, [])
    assert decoding.probabilities_of([]).shape == (0, 32128)


@pytest.mark.parametrize("source", ["", "\0\ud800", "word " * 50_000], ids=len)
def test_any_source_gives_a_distribution(french, source):
    assert french.begin(source).probabilities(ROOT).sum() == pytest.approx(1, abs=1e-4)


def test_a_prefix_may_outgrow_the_positions(french):
    decoding = french.begin(SOURCE)
    nodes = decoding.grow([(node, 100) for node in range(french.longest + 3)], score=False)
    assert decoding.probabilities(nodes[-1]).sum() == pytest.approx(1, abs=1e-4)


def test_other_threads_run_during_a_pass(french):
    worker = threading.Thread(target=french.begin, args=["word " * 500])
    worker.start()
    turns = 0
    while worker.is_alive():
        time.sleep(0.001)
        turns += 1
    assert turns > 20


def test_a_loaded_model_is_light_offline_and_idle():
    program = f"""
import os, pathlib, sys, time
from enface.assets.neural import models
from enface.project.config import Config
from enface.project.project import Project
project = Project(pathlib.Path.cwd(), Config("en", ("fr",), neural_model="{T5}"), "fr")
choice = models.choose(project)
assert not {{"onnxruntime", "sentencepiece"}} & sys.modules.keys()
model = models.load(choice, project, threads=2)
assert not {{"torch", "transformers", "onnx", "huggingface_hub"}} & sys.modules.keys()
assert os.environ["ORT_DISABLE_TELEMETRY"] == "1"
model.begin("{SOURCE}").probabilities(0)
time.sleep(0.3)
start = time.process_time()
time.sleep(0.5)
assert time.process_time() - start < 0.02
"""
    environment = {**os.environ, "ENFACE_CACHE": str(prepared_t5_cache())}
    environment.pop("ORT_DISABLE_TELEMETRY", None)
    done = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
