"""No write succeeds. A limit on file sizes stands in for a full disk, then a real one is tried."""

import gc
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

import kettle as k
from editing import eventually
from enface.assets.glossaries import add_term
from enface.errors import EnfaceError
from enface.evaluate import demo
from enface.project.project import Project
from faults.workshop import IMPORTED, READERS, WRITERS, contents, rerun, run, work
from trees import ENGLISH, FRENCH, plant

resource = pytest.importorskip("resource")
SMALL_DISK = os.environ.get("ENFACE_TEST_SMALL_DISK")


@pytest.fixture
def root(built_workshop, tmp_path):
    with tempfile.TemporaryDirectory(dir=SMALL_DISK or tmp_path) as folder:
        yield shutil.copytree(built_workshop, Path(folder, "site"))


@contextmanager
def full_disk():
    if SMALL_DISK:
        gc.collect()  # or a deleted file that is still open would later make room
        for shared in Path(SMALL_DISK).rglob("*-shm"):
            shared.unlink()
        with tempfile.TemporaryFile(buffering=0, dir=SMALL_DISK) as ballast:
            with suppress(OSError):
                while True:
                    ballast.write(bytes(1 << 16))
            yield
        return
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.MonkeyPatch.context() as patch:
        # Python would keep the bytecode that the limit cuts short.
        patch.setattr(sys, "dont_write_bytecode", True)
        patch.setenv("PYTHONDONTWRITEBYTECODE", "1")
        resource.setrlimit(resource.RLIMIT_FSIZE, (16, limits[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("command", WRITERS, ids=lambda command: "-".join(command[:2]))
def test_a_command_says_so_loses_nothing_and_works_once_there_is_room(root, command):
    before, result = work(root), WRITERS[command]
    with full_disk():
        refused = run(root, *command)
    assert refused.status == 2
    assert result.rpartition("/")[0] in refused.err or ".enface" in refused.err
    assert "cannot be" in refused.err
    assert work(root) == before
    files = contents(root)
    assert run(root, *command).status == 0
    assert any(name.startswith(result) for name, _ in contents(root).items() - files.items())


def test_commands_that_only_read_still_answer(root):
    with full_disk():
        answers = {command[0]: run(root, *command) for command in READERS}
    assert {name: ran.err for name, ran in answers.items() if ran.status} == {}
    assert IMPORTED[1] in answers["match"].out
    assert "source-changed" in answers["check"].out


def test_a_first_run_leaves_no_stump(root):
    new = plant(root.parent / "new", {"en/a.md": ENGLISH, "fr/a.md": FRENCH})
    for command in ("init", "train"):
        with full_disk():
            assert run(new, command).status == 2
        if command == "init":
            assert not (new / "enface.toml").exists()
            assert run(new, "init").status == 0
            with (new / "enface.toml").open("a") as settings:
                settings.write('[neural]\nmodel = "off"\n')
    assert run(new, "train").status == 0
    assert "!/records/" in (new / ".enface" / ".gitignore").read_text()


def test_the_demo_keeps_no_stump(root, monkeypatch):
    monkeypatch.setattr(demo, "user_data_path", lambda *_, **__: root)
    with full_disk(), pytest.raises((EnfaceError, OSError)):
        demo.set_up_sample()
    sample = contents(Path(demo.__file__).with_name("sample"), but=(".enface",))
    assert sample.items() <= contents(demo.set_up_sample()).items()


def test_a_reader_of_the_memory_catches_up_once_there_is_room(root):
    project = Project.find(root)
    with full_disk():
        store = project.open_store(read_only=True)
        units = store.count()
    with store:
        assert run(root, "import", "new.tsv").status == 0
        assert store.count() > units > 0


def test_the_editor_goes_on_and_says_what_was_not_kept(start, root):
    before = work(root)
    with full_disk():
        session = start(root)
        marked = k.TARGET.replace("voyant", "$0voyant")
        assert "blue lamp" in session.hover(marked)
        session.findings(k.TARGET)
        for action in session.actions(marked, "quickfix").values():
            session.take(marked, action)
        with pytest.raises(EnfaceError, match=r"terms\.tsv cannot be written"):
            add_term(session.project.project, "lamp", "voyant")
        recording = session.project.keylog.recorder
        recording.log_of(session.path, "", 0, True).journal.saved(1)
        eventually(lambda: recording.state == "failed")
        session.workspace.save(session.path)
        eventually(lambda: any("records" in message for message in session.messages))
    assert any("Keys are no longer logged" in message for message in session.messages)
    assert before.items() <= {**work(root), "imported": before["imported"]}.items()
    assert run(root, "log", "replacements", *map(str, root.glob(".enface/logs/*"))).status == 0


def test_all_of_it_on_a_real_disk(request, built_workshop, tmp_path):
    (disk := tmp_path / "disk").mkdir()
    mounted = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=4m none "$0" && "$@"', disk]
    if not shutil.which("unshare") or subprocess.run([*mounted, "true"]).returncode:
        pytest.skip("no small file system can be mounted here")
    given = {"ENFACE_TEST_SMALL_DISK": str(disk), "ENFACE_TEST_WORKSHOP": str(built_workshop)}
    rerun(request, *mounted, **given)
