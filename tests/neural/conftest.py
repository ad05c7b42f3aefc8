import shutil

import pytest

from neural.checkpoints import make_marian


@pytest.fixture(scope="session")
def marian_original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original") / "marian"
    make_marian(folder)
    return folder


@pytest.fixture
def marian(marian_original, tmp_path):
    """A tiny English to French model in the folder `model` of a project at `tmp_path`."""
    return shutil.copytree(marian_original, tmp_path / "model")


@pytest.fixture
def caches(tmp_path, monkeypatch):
    """Empty caches for enface and for Hugging Face."""
    monkeypatch.setenv("ENFACE_CACHE", str(tmp_path / "caches" / "enface"))
    monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path / "caches" / "hub"))
    return tmp_path / "caches"
