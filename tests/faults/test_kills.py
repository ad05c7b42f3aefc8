"""`kill -9` at a chosen point. Nothing is lost, and the next start recovers."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import garden
import kettle as k
from editing import eventually
from enface.evaluate.editor import Editor
from enface.features.keylog.core.log_file import read_log
from enface.features.keylog.core.replay import replayed
from enface.jobs.training import memory_state
from enface.project.project import Project
from faults.workshop import LOG, contents, run, work
from trees import plant


def kill(root, event, time, *command):
    dying = [sys.executable, "-B", "-P", Path(__file__).with_name("dying.py"), event, str(time)]
    assert abs(subprocess.run([*dying, *command], cwd=root).returncode) == 9


def units(root):
    with Project.find(root).open_store(read_only=True) as store:
        return store.count()


def test_an_import_adds_all_or_nothing(root):
    plant(root, {"many.tsv": garden.as_tsv((f"Row {n}.", f"Rang {n}.") for n in range(12_000))})
    before, known = work(root), units(root)
    kill(root, "text_key", 23_000, "import", "many.tsv")
    assert (work(root), units(root)) == (before, known)
    assert '"added": 12000' in run(root, "import", "--json", "many.tsv").out


@pytest.mark.parametrize("event", ["build_models", "swap_in", "remove_all_but"])
def test_training_leaves_sound_models_and_no_lock(root, event):
    before, project = work(root), Project.find(root)
    kill(root, event, 1, "train")
    assert memory_state(project)[1] == ("current" if event == "remove_all_but" else "behind")
    assert work(root) == before
    run(root, "import", "new.tsv")
    assert run(root, "train").status == 0
    assert memory_state(project)[1] == "current"
    assert len(list(project.models_folder().glob("build-*"))) == 1


@pytest.mark.parametrize("time", [1, 2])
def test_an_update_is_finished_by_the_next(root, time):
    plant(root, {"source/a.md": f"{k.BLUE}\n{k.STORE}\n"})
    undisturbed = shutil.copytree(root, root.with_name("undisturbed"))
    run(undisturbed, "update")
    before, after = work(root), work(undisturbed)
    kill(root, "os.rename", time, "update")
    for name, content in contents(root, but=(".git/", ".enface/")).items():
        assert name.endswith(".part") or content in (before[name], after[name])
    assert "source-changed" in run(root, "check").out
    assert run(root, "update").status == 0
    assert work(root) == after


def test_a_log_keeps_what_was_typed(root):
    def logs():
        found = sorted(set(root.glob(".enface/logs/*")) - {root / LOG})
        return [replayed(read_log(data, "log")) for log in found if (data := log.read_bytes())]

    with Editor(root, root / "target" / "a.md", lambda *_: None) as editor:
        for key in k.REMPLIR:
            editor.type(key)
        eventually(lambda: logs() == [k.REMPLIR])
        editor.type(" Fermez")
        editor.process.kill()
    assert logs() in ([k.REMPLIR], [editor.text])
    # The server was training meanwhile: its child has gone with it, and has left the lock.
    assert run(root, "train").status == 0
    assert run(root, "log", "report", "-o", "out.html").status == 0
