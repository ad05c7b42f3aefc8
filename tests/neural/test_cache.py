"""Converting a folder's model into the cache, and what can go wrong."""

import errno
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from enface.assets.neural.models import choose, load, prepare
from enface.errors import EnfaceError
from enface.neural import conversion
from neural.checkpoints import edit_json
from t5 import project_with


@pytest.fixture
def project(tmp_path, marian, caches):
    return project_with("model", tmp_path)


def prepared(project):
    return prepare(project, False, lambda step, done: None)


def builds(caches):
    return list(caches.rglob("build-*"))


def test_converts_once(project, caches):
    assert choose(project).state == "needs-conversion"
    steps = []

    def run(_):
        return prepare(project, False, lambda *step: steps.append(step))

    with ThreadPoolExecutor(3) as pool:
        [choice] = set(pool.map(run, range(3)))
    assert (choice.state, choice.reason, [choice.folder]) == ("ready", "", builds(caches))
    assert run(None) == choose(project) == choice
    assert steps.count(("Converting model", 1.0)) == 1
    assert "▁les" in load(choice, project).pieces


def test_a_changed_folder_is_converted_again(project, marian, caches):
    old = prepared(project)
    edit_json(marian / "config.json", max_position_embeddings=64)
    assert choose(project).state == "needs-conversion"
    new = prepared(project)
    assert builds(caches) == [new.folder] != [old.folder]
    model = load(new, project)
    assert model.longest == 64
    assert model.begin("beans " * 200).probabilities(0).sum() == pytest.approx(1)


def change_a_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


@pytest.mark.parametrize("harm", [change_a_byte, os.unlink, lambda path: os.truncate(path, 9)])
@pytest.mark.parametrize("name", ["encoder.weights", "facts.msgpack", "../current.msgpack"])
def test_a_damaged_cache_is_discarded(project, caches, harm, name):
    choice = prepared(project)
    harm(choice.folder / name)
    with pytest.raises(EnfaceError, match=r"(was damaged|no longer in).*enface train"):
        load(choice, project)
    assert choose(project).state == "needs-conversion"
    assert load(prepared(project), project).longest == 512
    assert len(builds(caches)) == 1


def test_preparing_mends_a_damaged_cache(project):
    change_a_byte(prepared(project).folder / "decoder.onnx")
    assert load(prepared(project), project).longest == 512


def test_a_full_disk(project, caches, monkeypatch):
    def write_some(path, *_):
        path.write_bytes(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(conversion, "write_decoder", write_some)
        with pytest.raises(EnfaceError, match=r"Cannot write the neural model to .*No space left"):
            prepared(project)
    assert (choose(project).state, builds(caches)) == ("needs-conversion", [])
    assert prepared(project).state == "ready"


def test_a_cache_that_is_no_folder(project, caches):
    caches.write_text("")
    with pytest.raises(EnfaceError, match="set ENFACE_CACHE"):
        prepared(project)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("config.json", None, "holds no model: it has no file config.json"),
        ("config.json", b"<html>", "config.json is damaged"),
        ("config.json", {"model_type": "bert"}, "of type 'bert'"),
        ("config.json", {"d_model": 32}, "does not fit its configuration"),
        ("config.json", {"d_model": "wide"}, "do not make a model"),
        ("config.json", {"decoder_layers": 10**9}, "does not fit its configuration"),
        ("config.json", {"decoder_layers": 0}, "too few layers"),
        ("config.json", {"activation_function": "mish"}, "activation 'mish'"),
        ("config.json", {"normalize_before": True}, "Marian variant"),
        ("vocab.json", {"▁extra": 9999}, "vocabulary is larger"),
        ("target.spm", None, "it has no target.spm"),
        ("target.spm", b"junk", "no SentencePiece model"),
        ("target.spm", b"", "no SentencePiece model"),
        ("model.safetensors", None, "it has no model.safetensors or pytorch_model.bin"),
        ("model.safetensors", b"version 1, a Git LFS pointer", "safetensors is damaged"),
    ],
    ids=str,
)
def test_a_folder_that_holds_no_model(project, marian, caches, name, content, message, capfd):
    if content is None:
        (marian / name).unlink()
    elif isinstance(content, dict):
        edit_json(marian / name, **content)
    else:
        (marian / name).write_bytes(content)
    with pytest.raises(EnfaceError, match=message):
        prepared(project)
    assert builds(caches) == []
    assert capfd.readouterr() == ("", "")
    with pytest.raises(EnfaceError):
        load(choose(project), project)
