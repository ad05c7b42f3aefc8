"""A project that cannot be written. Root can write anywhere, so it gives that power up first."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing, contextmanager

import pytest

import kettle as k
from editing import eventually
from enface.memory import schema
from enface.project.project import Project
from faults.workshop import IMPORTED, READERS, WRITERS, contents, rerun, run

pytestmark = pytest.mark.skipif(os.name == "nt", reason="folders have no modes")


@contextmanager
def read_only(path):
    subprocess.run(["chmod", "-R", "a-w", path], check=True)
    try:
        if os.access(path, os.W_OK):
            pytest.skip("run by test_all_of_it_without_the_power_of_root")
        yield
    finally:
        subprocess.run(["chmod", "-R", "u+w", path], check=True)


@pytest.mark.parametrize("used", [True, False])
def test_commands_that_only_read_still_answer(root, used):
    if not used:
        shutil.rmtree(root / ".enface")
    with read_only(root):
        answers = {one[0]: run(root, *one) for one in READERS if used or one[0] != "log"}
    assert {name: ran.err for name, ran in answers.items() if ran.status} == {}
    assert (IMPORTED[1] in answers["match"].out) == used
    assert "source-changed" in answers["check"].out


def test_the_others_name_what_they_cannot_write(root):
    before = contents(root)
    with read_only(root):
        for command, result in WRITERS.items():
            refused = run(root, *command)
            assert refused.status == 2, command
            assert result in refused.err or ".enface" in refused.err
            assert "cannot be" in refused.err
    assert contents(root) == before


def test_a_read_only_translation_in_a_writable_folder_is_not_replaced(root):
    with read_only(root / "target" / "a.md"):
        assert "a.md cannot be written: it is read-only" in run(root, "update").err
    assert (root / "target" / "a.md").read_text("utf-8") == k.TARGET


def test_a_memory_in_an_older_format_is_read_as_it_is(root, monkeypatch):
    later = ("CREATE TABLE later (one)",)
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, later])
    with read_only(root), Project.find(root).open_store(read_only=True) as store:
        assert [unit.target for unit in store.exact(IMPORTED[0])] == [IMPORTED[1]]
    with closing(sqlite3.connect(root / ".enface" / "memory.sqlite3")) as kept:
        assert kept.execute("PRAGMA user_version").fetchone() == (schema.current_version() - 1,)


def test_the_editor_still_suggests_and_reviews(start, root):
    shutil.rmtree(root / ".enface" / "sources")
    with read_only(root):
        session = start(root)
        assert session.ghost("# La bouilloire\n\nRempli").startswith("ssez")
        assert "source-changed" in [finding.code for finding in session.findings(k.TARGET)]
        eventually(lambda: any(".enface" in message for message in session.messages))
        session.path = root / "fork" / "b.md"
        session.workspace.open(session.path, "")
        assert session.hover("$0").startswith(k.STORE)
    assert len(session.messages) <= 2


def test_all_of_it_without_the_power_of_root(request, built_workshop):
    if os.geteuid() or not shutil.which("setpriv"):
        pytest.skip("only for root, with setpriv")
    powerless = "setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"
    rerun(request, *powerless, ENFACE_TEST_WORKSHOP=str(built_workshop))
