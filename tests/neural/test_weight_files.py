"""Files of weights come from strangers."""

import os
import pickle
import random
import zipfile
from contextlib import suppress

import numpy as np
import pytest

from enface.errors import EnfaceError
from enface.neural.conversion import open_tensors


class MakesFolder:
    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return os.mkdir, (self.path,)


def saved(folder, state, form):
    import torch
    from safetensors.torch import save_file

    if form == "safetensors":
        save_file(state, path := folder / "model.safetensors")
    else:
        path = folder / "pytorch_model.bin"
        torch.save(state, path, _use_new_zipfile_serialization=form == "zip")
    return path


@pytest.mark.parametrize("form", ["zip", "legacy"])
def test_views_and_parameters(tmp_path, form):
    import torch

    whole = torch.arange(12.0).reshape(3, 4)
    state = {"ids": torch.arange(5), "view": whole.T[1:3], "own": torch.nn.Parameter(whole[2] / 2)}
    tensors = open_tensors(saved(tmp_path, state, form))
    assert tensors.get("view", shape=(2, 3)).read().tolist() == [[1, 5, 9], [2, 6, 10]]
    assert tensors.get("gone", "own", shape=(None,)).read().tolist() == [4, 4.5, 5, 5.5]


@pytest.mark.parametrize("form", ["zip", "legacy", "bare"])
def test_code_is_refused_and_not_run(tmp_path, form):
    state = {"weight": MakesFolder(tmp_path / "ran")}
    path = saved(tmp_path, state, form)
    if form == "bare":
        path.write_bytes(pickle.dumps(state))
    with pytest.raises(EnfaceError, match=r"would run code \(\w+\.mkdir\)"):
        open_tensors(path)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (b"\x80\x02ctorch\nload\n.", "would run code"),
        (b"\x80\x02ctorch.storage\n_load_from_bytes\n.", "would run code"),
        (b"\x80\x02\x82\x01.", "would run code"),
        (b"\x80\x02}r\xff\xff\xff\x7f.", "damaged"),  # asks for a table of 32 GB
        (b"\x80\x02].", "damaged"),
    ],
)
def test_odd_pickles(tmp_path, index, message):
    with zipfile.ZipFile(tmp_path / "pytorch_model.bin", "w") as archive:
        archive.writestr("archive/data.pkl", index)
    with pytest.raises(EnfaceError, match=message):
        open_tensors(tmp_path / "pytorch_model.bin")


def test_a_small_file_cannot_stand_for_a_huge_array(tmp_path):
    import torch

    path = saved(tmp_path, {"weight": torch.ones(1).expand(100_000, 100_000)}, "zip")
    with pytest.raises(EnfaceError, match="more values than it holds"):
        open_tensors(path)


@pytest.mark.parametrize("form", ["safetensors", "zip", "legacy"])
def test_damage_gives_a_message(tmp_path, form):
    import torch

    path = saved(tmp_path, {"weight": torch.ones(4, 4)}, form)
    content = path.read_bytes()
    for length in range(0, len(content), 7):
        path.write_bytes(content[:length])
        with pytest.raises(EnfaceError, match="damaged"):
            open_tensors(path)
    chance = random.Random(1)
    for _ in range(600):
        changed = bytearray(content)
        changed[chance.randrange(len(content))] = chance.randrange(256)
        path.write_bytes(changed)
        with suppress(EnfaceError):
            assert np.isfinite(open_tensors(path).get("weight", shape=(4, 4)).read()).all()
