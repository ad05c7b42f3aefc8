"""Downloads, from a stand-in for the hub on this machine."""

import errno
import hashlib
import os
import shutil
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from enface.assets.neural import hub as neural_hub
from enface.assets.neural.models import choose, load, prepare
from enface.errors import EnfaceError
from neural.checkpoints import make_marian, save_weights
from t5 import project_with

NAME = "garden/tiny-en-fr"


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.answer()

    def do_GET(self):
        content = self.answer()
        is_cut = self.server.cuts and self.path.endswith("safetensors")
        self.wfile.write(content[: len(content) // 2] if is_cut else content)

    def answer(self):
        path = self.server.folder / self.path.rpartition("/")[2]
        self.server.requests.append((self.command, path.name, self.headers))
        content, headers = b"", {"X-Repo-Commit": "c0ffee" + "0" * 34}
        if not self.path.startswith(f"/{NAME}/resolve/"):
            headers["X-Error-Code"] = "RepoNotFound"
        elif not path.exists():
            headers["X-Error-Code"] = "EntryNotFound"
        else:
            content = path.read_bytes()
            headers["ETag"] = hashlib.sha256(content).hexdigest()
        self.send_response(200 if content else 404)
        for name, value in {**headers, "Content-Length": len(content)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        return content

    def log_message(self, *_):
        pass


@pytest.fixture
def hub(marian, caches, monkeypatch):
    from huggingface_hub import constants

    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        server.folder, server.requests, server.cuts = marian, [], False
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("HF_TOKEN", "hf_not_to_be_sent")
        monkeypatch.setattr(constants, "DOWNLOAD_CHUNK_SIZE", 1 << 16)
        monkeypatch.setattr(time, "sleep", lambda seconds: None)  # between retries
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def project(tmp_path):
    return project_with(NAME, tmp_path)


def prepared(project, download=True):
    return prepare(project, download, lambda step, done: None)


def fetched(hub):
    return sorted(name for method, name, _ in hub.requests if method == "GET")


def test_nothing_is_asked_of_the_hub_without_consent(hub, project):
    assert choose(project).state == prepared(project, download=False).state == "needs-download"
    assert hub.requests == []


def test_downloads_only_what_it_needs_in_silence(hub, project, capfd):
    (hub.folder / "pytorch_model.bin").write_bytes(b"the same weights again")
    steps = []
    choice = prepare(project, True, lambda *step: steps.append(step))
    assert "▁les" in load(choice, project).pieces
    assert fetched(hub) == [
        *("config.json", "model.safetensors", "source.spm"),
        *("target.spm", "tokenizer_config.json", "vocab.json"),
    ]
    shares = [done for step, done in steps if step == f"Downloading {NAME}"]
    assert shares == sorted(shares)
    assert (shares[0], shares[-1], len(shares) > 5) == (0, 1, True)
    assert capfd.readouterr() == ("", "")
    for _, _, headers in hub.requests:
        assert "Authorization" not in headers
        assert "torch" not in headers["User-Agent"]


def test_a_bin_file_and_separate_vocabularies(hub, project, tmp_path):
    hub.folder = tmp_path / "other"
    save_weights(make_marian(hub.folder, separate=True), hub.folder, "legacy")
    assert "▁les" in load(prepared(project), project).pieces
    assert {"pytorch_model.bin", "target_vocab.json"} < set(fetched(hub))


@pytest.mark.parametrize(("emptied", "state"), [("enface", "needs-conversion"), ("hub", "ready")])
def test_either_cache_spares_the_download(hub, project, caches, emptied, state):
    prepared(project)
    shutil.rmtree(caches / emptied)
    hub.requests.clear()
    assert choose(project).state == state
    assert prepared(project).state == "ready"
    assert hub.requests == []


def test_a_download_cut_short(hub, project, capfd):
    hub.cuts = True
    with pytest.raises(EnfaceError, match=f"{NAME} could not be downloaded: .*breaking off"):
        prepared(project)
    assert choose(project).state == "needs-download"
    assert capfd.readouterr() == ("", "")
    hub.cuts = False
    assert prepared(project).state == "ready"


def test_no_network(hub, project):
    hub.shutdown()
    hub.server_close()
    with pytest.raises(EnfaceError, match="Check the network connection"):
        prepared(project)
    assert choose(project).state == "needs-download"


def test_a_full_disk(hub, project, monkeypatch):
    def write_some(url, file, **_):
        file.write(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("huggingface_hub.file_download.http_get", write_some)
    with pytest.raises(EnfaceError, match=r"cannot write to .*hub: No space left"):
        prepared(project)
    assert choose(project).state == "needs-download"


def test_a_damaged_download_is_fetched_again_with_consent(hub, project, caches):
    prepared(project)
    shutil.rmtree(caches / "enface")
    os.truncate(neural_hub.snapshot(NAME) / "model.safetensors", 50_000)
    with pytest.raises(EnfaceError, match=r"cut short.*--download"):
        prepared(project, download=False)
    assert prepared(project).state == "ready"


def test_weights_for_another_pair_are_not_fetched(hub, tmp_path):
    project = project_with(NAME, tmp_path, target="de")
    with pytest.raises(EnfaceError, match="does not translate en to de"):
        prepared(project)
    assert "model.safetensors" not in fetched(hub)
    assert choose(project).state == "none"  # so the user is not asked again


def test_no_such_model(hub, project, tmp_path):
    with pytest.raises(EnfaceError, match="no public model garden/other"):
        prepared(project_with("garden/other", tmp_path))
    (hub.folder / "source.spm").unlink()
    with pytest.raises(EnfaceError, match=r"it has no source\.spm"):
        prepared(project)
