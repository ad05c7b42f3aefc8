"""What goes wrong around a session, and what must survive it."""

import os
import shutil
import subprocess
import sys

import pytest

import garden
from editing import eventually
from enface.project.project import Project
from enface.project.training import memory_state
from trees import FOLDERS, LANGUAGES, fork, git, plant

ENFACE = [sys.executable, "-m", "enface"]
SETTINGS = LANGUAGES + FOLDERS + '[neural]\nmodel = "off"\n'
LID = "Open the lid of the tank.", "Ouvrez le couvercle du réservoir."
TAP = "Close the tap in the garden.", "Fermez le robinet du jardin."


@pytest.fixture
def root(tmp_path):
    files = {"enface.toml": SETTINGS, "source/a.md": f"{LID[0]}\n", "target/a.md": ""}
    return plant(tmp_path / "site", files | {"garden.tsv": garden.as_tsv(garden.MEMORY)})


def run(root, *arguments, prefix=()):
    return subprocess.run([*prefix, *ENFACE, *arguments], cwd=root, capture_output=True, text=True)


def test_a_killed_training_is_done_again(root):
    run(root, "import", "garden.tsv")
    with subprocess.Popen([*ENFACE, "train"], cwd=root, stderr=subprocess.PIPE) as training:
        next(line for line in training.stderr if b"Reading the memory" in line or b"Align" in line)
        training.kill()
    assert run(root, "train").returncode == 0
    assert memory_state(Project.find(root)) == (len(garden.MEMORY), "current")


def test_a_read_only_project_is_still_matched_checked_and_counted(root):
    prefix = ()
    if os.name == "nt" or (os.geteuid() == 0 and not shutil.which("setpriv")):
        pytest.skip("folders cannot be made read-only here")
    if os.geteuid() == 0:
        prefix = ("setpriv", "--bounding-set=-dac_override")
    run(root, "import", "garden.tsv")
    subprocess.run(["chmod", "-R", "a-w", root], check=True)
    try:
        source, target = garden.MEMORY[0]
        assert target in run(root, "match", source, prefix=prefix).stdout
        assert "untranslated" in run(root, "check", prefix=prefix).stdout
        assert "0% of 6 words" in run(root, "status", prefix=prefix).stdout
        refused = run(root, "train", prefix=prefix)
        assert (refused.returncode, str(root) in refused.stderr) == (2, True)
    finally:
        subprocess.run(["chmod", "-R", "u+w", root], check=True)


def test_two_editors_and_a_command_share_one_memory(start, root):
    plant(root, {"source/b.md": f"{TAP[0]}\n"})
    first, second = start(root), start(root)
    second.path = root / "target" / "b.md"
    second.workspace.open(second.path, "")
    with subprocess.Popen([*ENFACE, "import", "garden.tsv"], cwd=root) as importing:
        first.save(f"{LID[1]}\n")
        second.save(f"{TAP[1]}\n")
    assert importing.returncode == 0
    eventually(lambda: first.units() == second.units() == len(garden.MEMORY) + 2)
    assert first.messages == second.messages == []


def test_a_branch_switch_under_an_open_editor(start, root):
    fork(root, {"target/a.md": f"{LID[1]}\n"})
    git(root, "switch", "-c", "next")
    plant(root, {"source/a.md": f"{TAP[0]}\n", "target/a.md": f"{TAP[1]}\n"})
    git(root, "commit", "-am", "Another page")
    session = start(root)
    for branch, (source, target) in (("main", LID), ("next", TAP)):
        git(root, "switch", branch)
        session.workspace.change(session.path, f"{target}\n")
        session.workspace.files_changed([root / "source" / "a.md", session.path])
        assert session.findings(f"{target}\n") == []
        eventually(
            lambda t=target: f"100% match] · target/a.md\n→ {t}" in session.hover(f"$0{t}\n")
        )
        assert session.hover(f"$0{target}\n").startswith(source)


def test_several_projects_in_one_workspace_keep_apart(start, root):
    german = {"enface.toml": 'memories = ["de.tsv"]\n' + SETTINGS.replace('"fr"', '"de"')}
    german |= {"de.tsv": f"{LID[0]}\tÖffnen Sie den Tankdeckel.\n", "source/a.md": f"{LID[0]}\n"}
    other = plant(root.parent / "other", german)
    session = start(root)
    french, session.path = session.path, other / "target" / "a.md"
    session.workspace.open(session.path, "")
    eventually(lambda: "Tankdeckel" in session.hover("$0"))
    session.path = french
    assert session.hover("$0") == LID[0]
