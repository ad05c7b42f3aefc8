"""A stranger's project cannot have enface write outside its folder, or copy private files in."""

import os
import shutil
import sqlite3
import struct
from contextlib import closing
from pathlib import PureWindowsPath

import pytest

import kettle as k
from enface.assets.builds import Builds, Sealed, checksums_in
from enface.assets.glossaries import add_term
from enface.assets.models.model_files import FORMAT_VERSION, current_build
from enface.errors import EnfaceError
from enface.project import guard
from enface.project.project import Project
from faults.workshop import SETTINGS, contents, run
from trees import git, plant

pytestmark = pytest.mark.skipif(os.name == "nt", reason="links need a privilege")

STATE_WRITERS = [
    ("import", "new.tsv"),
    ("check",),
    ("confirm",),
    ("update",),
    ("train",),
    ("log", "prune", "--older-than", "0"),
]
MODELS = ".enface/models/en_fr"


@pytest.fixture
def outside(tmp_path):
    return plant(tmp_path / "outside", {"notes.txt": "Mine\n"})


def retarget(root, old, new):
    plant(root, {"enface.toml": SETTINGS.replace(old, new)})


@pytest.mark.parametrize(
    "pattern",
    [
        *(".enface", ".enface/.gitignore", ".enface/memory.sqlite3", ".enface/memory.sqlite3-wal"),
        *(".enface/memory.sqlite3-shm", ".enface/memory.sqlite3-journal", ".enface/models"),
        *(MODELS, f"{MODELS}.lock", f"{MODELS}/current.msgpack", f"{MODELS}/build-*"),
        *(".enface/cache", ".enface/cache/*", ".enface/records", ".enface/records/sources/target"),
        *(".enface/logs", ".enface/logs/*", ".enface/sources", "target", "target/a.md", "po"),
    ],
)
def test_nothing_is_written_or_deleted_through_a_link(root, outside, pattern):
    link = next(root.glob(pattern), root / pattern)
    link.touch()
    link.symlink_to(link.rename(outside / "moved"))
    before = contents(outside)
    if "models" not in pattern:  # spares most cases a training
        plant(root, {"enface.toml": SETTINGS.replace('memories = ["memory.tsv"]', "")})
    for command in STATE_WRITERS:
        if command[0] != "train" or "models" in pattern:
            run(root, *command)
    project = Project.find(root)
    project.keep_copy(project.source_of(root / "fork" / "b.md"))
    assert contents(outside) == before


def test_a_layout_beside_the_project_is_updated_only_when_named(root):
    beside = (root / "target").rename(root.with_name("fr"))
    plant(root, {"source/a.md": k.SOURCE})
    retarget(root, '"target/{path}"', '"../fr/{path}"')
    assert run(root, "confirm").status == 0
    plant(root, {"source/a.md": k.SOURCE.replace("every 3", "every 4")})
    assert "../fr/a.md" in run(root, "check").out
    assert "outside the project's folder" in run(root, "update").err
    run(root, "update", ".")
    assert contents(beside) == {"a.md": k.TARGET.encode()}
    assert run(root, "update", "../fr").status == 0
    assert "tous les 4 mois" in (beside / "a.md").read_text("utf-8")


def test_naming_a_folder_beside_the_project_does_not_name_where_its_links_lead(root, outside):
    plant(outside, {"a.md": ""})
    (root.parent / "fr").mkdir()
    (root.parent / "fr" / "docs").symlink_to(outside)
    retarget(root, '"target/{path}"', '"../fr/docs/{path}"')
    assert "docs is a symbolic link" in run(root, "update", "../fr").err
    assert (outside / "a.md").read_bytes() == b""


@pytest.mark.parametrize("folder", ["target", "../site/target"])
def test_no_translation_or_term_goes_into_the_repository(root, folder):
    plant(root, {".git/info/a.md": ""})
    shutil.rmtree(root / "target")
    (root / "target").symlink_to(".git/info")
    (root / "terms.tsv").unlink()
    (root / "terms.tsv").symlink_to(".git/info/terms.tsv")
    retarget(root, '"target/{path}"', f'"{folder}/{{path}}"')
    before = contents(root / ".git")
    assert "repository's own files" in run(root, "update", "target").err
    with pytest.raises(EnfaceError):
        add_term(Project.find(root), "lamp", "voyant")
    assert contents(root / ".git") == before


@pytest.mark.parametrize("private", ["outside/.keys/key.txt", "outside/passwd", "site/.git/x.md"])
@pytest.mark.parametrize("by_link", [True, False])
def test_a_private_file_is_not_copied_as_a_source(root, private, by_link):
    plant(root.parent, {private: "Open sesame.\n", "site/fr.md": ""})
    (root / "en.md").symlink_to(f"../{private}")
    rule = f'source = "{"en.md" if by_link else f"../{private}"}"\ntarget = "fr.md"'
    retarget(root, 'source = "source/{path}"\ntarget = "target/{path}"', rule)
    for command in ("update", "confirm"):
        assert "is not taken as a source" in run(root, command).err
    assert not any(b"sesame" in data for data in contents(root, but=(".git/", "en.md")).values())


def test_an_output_that_is_a_link_or_a_device_is_left_alone(root, outside):
    (root / "link.tsv").symlink_to(outside / "notes.txt")
    os.mkfifo(root / "pipe.tsv")
    assert "symbolic link" in run(root, "export", "link.tsv").err
    assert "not a regular file" in run(root, "export", "pipe.tsv").err
    assert contents(outside) == {"notes.txt": b"Mine\n"}


def test_a_committed_journal_deletes_nothing(root, outside):
    """After a rollback, SQLite deletes the file that a journal names at its end."""
    name, magic = os.fsencode(outside / "notes.txt"), bytes.fromhex("d9d505f920a163d7")
    head = (magic + struct.pack(">5I", 0, 0, 99, 512, 4096)).ljust(512, b"\0")
    tail = bytes(4) + name + struct.pack(">2I", len(name), sum(name)) + magic
    (root / ".enface" / "memory.sqlite3-journal").write_bytes(head + tail)
    refused = run(root, "import", "new.tsv")
    assert contents(outside) == {"notes.txt": b"Mine\n"}
    assert "journal was not written by enface" in refused.err


def test_a_committed_memory_runs_no_trigger(root):
    with closing(sqlite3.connect(root / ".enface" / "memory.sqlite3")) as memory:
        memory.execute("CREATE TRIGGER t AFTER INSERT ON units BEGIN DELETE FROM units; END")
    assert "is not an enface memory" in run(root, "import", "new.tsv").err


def test_committed_models_hold_no_pickle(root):
    import numpy as np

    class Marker:
        def __reduce__(self):
            return open, (str(root / "ran"), "w")

    build = current_build(root / MODELS)
    np.save(next(build.folder.glob("*.npy")), np.array([Marker()]), allow_pickle=True)
    sealed = Sealed(build.folder, checksums_in(build.folder))
    record = sealed.record() | {"stamp": vars(build.stamp)}
    Builds(root / MODELS, FORMAT_VERSION).swap_in(record, [sealed])
    assert "It was replaced" in run(root, "train").err
    assert not (root / "ran").exists()


def test_a_committed_gitignore_does_not_publish_the_logs(root):
    plant(root, {".enface/.gitignore": "!*\n"})
    run(root, "import", "new.tsv")
    git(root, "add", ".")
    git(root, "clean", "-fdx")
    assert [path.name for path in (root / ".enface").iterdir()] == ["records"]


def test_links_in_a_loop_end_no_command(root):
    for name in ("here", "there"):
        (root / name).symlink_to(".")
    (root / "target" / "loop.md").symlink_to("loop.md")
    plant(root, {"tm/deep/old.tsv": "The pond is deep.\tLa mare est profonde.\n"})
    retarget(root, '["memory.tsv"]', '["**/old.tsv"]')
    assert "La mare" in run(root, "match", "The pond is deep.").out
    assert "target/a.md" in run(root, "update", "target").out
    assert "loop.md" in "".join(run(root, "check")[1:])


@pytest.mark.parametrize(
    ("root", "name", "allowed"),
    [
        (r"C:\site", r"\\host\share\a.tmx", False),
        (r"C:\site", "//host/share/a.tmx", False),
        (r"C:\site", r"\\?\UNC\host\share\a.tmx", False),
        (r"C:\site", r"\??\UNC\host\share\a.tmx", False),
        (r"\\office\work\site", r"\\host\share\a.tmx", False),
        (r"\\office\work\site", r"\\OFFICE\memories\a.tmx", True),
        (r"C:\site", "Z:/memories/a.tmx", True),
        (r"C:\site", "../a.tmx", True),
    ],
)
def test_windows_is_not_led_to_another_host(root, name, allowed):
    try:
        guard.refuse_other_host(PureWindowsPath(root), name)
    except EnfaceError:
        assert not allowed
    else:
        assert allowed
