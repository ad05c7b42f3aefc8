import shutil
import threading
import zlib
from pathlib import Path

import msgpack
import pytest

from enface.assets.builds import Builds, DamagedBuildError, Sealed, checksums_in
from enface.assets.neural.cache import FORMAT_VERSION, Slot
from enface.project import files
from enface.project.locks import holding


def build(cache, content):
    with cache.building() as folder:
        (folder / "model").write_text(content)
        sealed = Sealed(folder, checksums_in(folder))
        cache.swap_in(sealed.record(), [sealed])


def current(cache):
    return cache.read(lambda record: Sealed(*cache.located(record)))


def content(cache):
    current(cache).verify()
    return (current(cache).folder / "model").read_text()


@pytest.fixture
def cache(tmp_path):
    cache = Builds(tmp_path / "cache", 1)
    build(cache, "old")
    return cache


def test_a_build_that_windows_would_not_delete_goes_with_the_next(cache, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(shutil, "rmtree", lambda folder, ignore_errors: None)
        build(cache, "new")
    assert content(cache) == "new"
    build(cache, "newer")
    assert set(cache.folder.iterdir()) == {cache.manifest, current(cache).folder}


@pytest.mark.parametrize(("refusals", "expected"), [(2, "new"), (99, "old")])
def test_a_manifest_that_another_process_has_open(cache, monkeypatch, refusals, expected):
    replace, turns = Path.replace, iter(range(99))

    def refusing(draft, path):
        if next(turns) < refusals:
            raise PermissionError
        replace(draft, path)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(files, "_RETRIES_S", (0, 0))
    try:
        build(cache, "new")
    except PermissionError:
        assert expected == "old"
    assert content(cache) == expected
    assert len(list(cache.folder.glob("build-*"))) == 1


def test_every_change_to_a_manifest_is_noticed(cache):
    sound = cache.manifest.read_bytes()
    for at in range(len(sound)):
        cache.manifest.write_bytes(sound[:at] + bytes([sound[at] ^ 4]) + sound[at + 1 :])
        try:
            found = current(cache)
        except DamagedBuildError:
            found = None
        assert found is None


def test_a_manifest_names_nothing_outside_its_cache(cache):
    cache.swap_in({"folder": "../../other", "checksums": {"../secret": 0}}, [])
    assert current(cache) == Sealed(cache.folder / "other", {"secret": 0})


def test_a_model_converted_by_the_first_release_is_still_found(tmp_path):
    (tmp_path / "build-1").mkdir()
    tasks = {"prefixes": None, "source": "en", "target": "fr", "tags": []}
    body = msgpack.packb({"folder": "build-1", "stamp": "", "tasks": tasks, "checksums": {}})
    manifest = {"version": FORMAT_VERSION, "checksum": zlib.crc32(body), "body": body}
    (tmp_path / "current.msgpack").write_bytes(msgpack.packb(manifest))
    assert Slot(tmp_path).current().folder == tmp_path / "build-1"


def test_the_second_to_want_a_lock_says_that_it_waits(tmp_path):
    lock, waited, entered = tmp_path / "new" / "lock", threading.Event(), threading.Event()

    def second():
        with holding(lock, waited.set):
            entered.set()

    with holding(lock, pytest.fail):
        threading.Thread(target=second).start()
        assert waited.wait(60)
        assert not entered.is_set()
    assert entered.wait(60)
