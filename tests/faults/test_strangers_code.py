"""A stranger's project runs nothing and fetches nothing. What ran would leave a marker file."""

import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import kettle as k
from editing import eventually
from enface.evaluate.editor import Editor
from enface.project import git as plumbing
from faults.workshop import ENFACE, SETTINGS, run
from trees import git, plant

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the markers are made by a POSIX shell")

READING_HISTORY = [("check",), ("status",), ("update",), ("confirm",)]
PROGRAMS = [
    *("core.fsmonitor", "core.pager", "pager.rev-list", "pager.cat-file", "core.sshCommand"),
    *("core.askPass", "core.alternateRefsCommand", "credential.helper", "gpg.program"),
    *("filter.x.clean", "filter.x.smudge", "diff.x.textconv", "diff.x.command", "diff.external"),
    *("merge.x.driver", "remote.origin.uploadpack"),
]


@pytest.fixture
def marker(tmp_path):
    yield tmp_path / "ran"
    assert not (tmp_path / "ran").exists()


def script(path, marker):
    plant(path.parent, {path.name: f"#!/bin/sh\ntouch '{marker}'\n"})
    path.chmod(0o755)
    return str(path)


def test_modules_and_settings_in_the_folder_are_not_loaded(root, marker, monkeypatch, tmp_path):
    modules = ("sitecustomize", "regex", "numpy", "msgpack", "filelock", "sqlite3", "tomllib")
    plant(root, {f"{name}.py": f"open({str(marker)!r}, 'w')\n" for name in modules})
    plant(root, {".numba_config.yaml": f"cache_dir: {marker}\n"})
    script(root / "git", marker)
    monkeypatch.setenv("PATH", f".{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(root)
    assert subprocess.run([sys.executable, "-m", "enface", "check"]).returncode == 1
    with Editor(root, root / "target" / "a.md", lambda *_: None) as editor:
        assert editor.wait_until_ready() == []  # it has trained, in a child process


def test_the_repository_names_no_program_that_runs(root, marker):
    (root / ".enface" / "records").rename(root / "records")  # so that history is asked
    git(root, "commit", "-am", "Blue")
    for side in ("source", "target"):
        git(root, "mv", f"{side}/a.md", f"{side}/b.md")
    plant(root, {"target/b.md": f"{k.TARGET}\n{k.NOTE}\n", ".gitattributes": "* filter=x diff=x\n"})
    git(root, "add", "target")
    program = script(root / "program", marker)
    for hook in ("post-index-change", "reference-transaction", "fsmonitor-watchman"):
        script(root / ".git" / "hooks" / hook, marker)
    with (root / ".git" / "config").open("a") as settings:
        for key in PROGRAMS:
            section, *inner, name = key.split(".")
            label = "".join(f' "{part}"' for part in inner)
            settings.write(f"[{section}{label}]\n{name} = {program}\n")
        settings.write("[log]\nshowSignature = true\n")
    assert "target/b.md" in run(root, "check").out
    assert "source-changed" in run(root, "check").out
    for command in READING_HISTORY:
        assert run(root, *command).status < 2
    (root / "enface.toml").unlink()
    run(root, "init")


@pytest.mark.parametrize("address", ["none::x", "::x", "ext::PROGRAM", "file://ROOT"])
def test_a_partial_clone_fetches_nothing(root, marker, monkeypatch, address):
    monkeypatch.delitem(plumbing._ENVIRONMENT, "GIT_NO_LAZY_FETCH")  # unknown to an older git
    program = script(root / "program", marker)
    settings = {
        "remote.origin.url": address.replace("PROGRAM", program).replace("ROOT", str(root)),
        "remote.origin.promisor": "true",
        "remote.origin.uploadpack": program,
        "alias.remote-none": f"!{program}",
        "alias.remote-": f"!{program}",
        **{f"protocol.{name}.allow": "always" for name in ("none", "ext", "file")},
    }
    for key, value in settings.items():
        git(root, "config", key, value)
    for loose in root.glob(".git/objects/??/*"):
        loose.unlink()
    assert run(root, "check", "fork").status == 2


@pytest.mark.parametrize("ref", ["--output=MARKER", "main --output=MARKER", "$(touch MARKER)"])
def test_a_ref_is_no_option_and_no_command(root, marker, ref):
    ref = ref.replace("MARKER", str(marker))
    plant(root, {"enface.toml": SETTINGS.replace("upstream/main", ref)})
    assert "is not a branch, tag or commit" in run(root, "check").err


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.requests.append(self.path)
        self.send_error(404)

    do_GET = do_HEAD


@pytest.fixture
def hub(root, monkeypatch, tmp_path):
    plant(root, {"enface.toml": SETTINGS.replace('"off"', '"stranger/model"')})
    with HTTPServer(("127.0.0.1", 0), Hub) as server:
        server.requests = []
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path / "hub"))
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def test_the_hub_hears_nothing_before_a_yes(root, hub, start):
    for command in ("train", "check", "status", "fragment"):
        run(root, command)
    session = start(root)
    eventually(lambda: session.questions)
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"n\n")
    subprocess.run([*ENFACE, "train"], cwd=root, stdin=terminal, stderr=terminal, check=True)
    assert b"Download the translation model stranger/model" in os.read(keyboard, 1 << 16)
    os.close(keyboard)
    os.close(terminal)
    assert hub.requests == []
    run(root, "train", "--download")
    assert hub.requests
