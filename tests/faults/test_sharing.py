"""Several programs on one project, and several projects in one program."""

import subprocess

import pytest

import garden
from editing import eventually
from enface.jobs.training import memory_state
from enface.project.project import Project
from faults.workshop import ENFACE, run
from trees import FOLDERS, LANGUAGES, fork, git, plant

SETTINGS = LANGUAGES + FOLDERS + '[neural]\nmodel = "off"\n'
LID = "Open the lid of the tank.", "Ouvrez le couvercle du réservoir."
TAP = "Close the tap in the garden.", "Fermez le robinet du jardin."


@pytest.fixture
def root(tmp_path):
    files = {"enface.toml": SETTINGS, "source/a.md": f"{LID[0]}\n", "target/a.md": ""}
    return plant(tmp_path / "site", files | {"garden.tsv": garden.as_tsv(garden.MEMORY)})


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


def test_folders_join_and_leave_the_workspace(start, root):
    def roots():
        return [project["root"] for project in workspace.status()["projects"]]

    # Nothing but the workspace leads from this translation to its project.
    settings = SETTINGS.replace("target/{path}", "../fr/{path}")
    other = plant(root.parent / "other", {"enface.toml": settings, "source/b.md": f"{TAP[0]}\n"})
    session = start(root)
    workspace, first, session.path = session.workspace, session.path, root.parent / "fr" / "b.md"
    workspace.open(session.path, "")
    assert session.hover("$0") == ""
    workspace.change_roots([other], [root])
    assert session.hover("$0") == TAP[0]
    assert roots() == [str(root), str(other)]
    workspace.close_document(first)
    assert roots() == [str(other)]
    workspace.change_roots([], [other])
    assert (session.hover("$0"), roots()) == ("", [])


def test_commands_that_start_at_once_in_a_new_project(root):
    plant(root, {"target/a.md": f"{LID[1]}\n", "more.tsv": garden.as_tsv(garden.UNSEEN)})
    commands = [("import", "garden.tsv"), ("import", "more.tsv"), ("train",), ("confirm",)]
    running = [subprocess.Popen([*ENFACE, *command], cwd=root) for command in commands]
    assert [process.wait() for process in running] == [0] * len(commands)
    assert run(root, "train").status == 0
    units = len(garden.MEMORY) + len(garden.UNSEEN) + 1
    assert memory_state(Project.find(root)) == (units, "current")


def test_the_state_is_deleted_under_an_open_editor(start, root):
    """As by `git clean -x`."""
    session = start(root)
    session.save(f"{LID[1]}\n")
    eventually(lambda: session.units() == 1)
    (root / ".enface").rename(root.with_name("gone"))
    assert run(root, "import", "garden.tsv").status == 0
    session.save(f"{LID[1]}\n")
    eventually(lambda: session.units() == len(garden.MEMORY) + 1)
    eventually(lambda: "100% match" in session.hover("$0"))


def test_a_branch_that_lacks_the_project(start, root):
    fork(root, {"target/a.md": f"{LID[1]}\n"})
    session = start(root)
    git(root, "switch", "--orphan", "pages")
    session.workspace.files_changed([root / "enface.toml", root / "source" / "a.md"])
    assert session.hover("$0") == ""
    git(root, "switch", "main")
    session.workspace.files_changed([root / "enface.toml", root / "source" / "a.md"])
    assert session.hover("$0").startswith(LID[0])
