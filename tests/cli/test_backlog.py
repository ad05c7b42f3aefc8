"""`check` on a project that has many findings."""

import json
from dataclasses import replace

import pytest

from editing import Session
from enface.cli.main import main
from enface.features.checks.feature import Checks
from enface.jobs import check as check_run
from trees import FOLDERS, LANGUAGES, plant

SETTINGS = f'{LANGUAGES}{FOLDERS}[neural]\nmodel = "off"\n'
BAKE, CUISEZ = (
    "Bake it in the oven for 20 minutes.\n\n",
    "Cuisez-la au four pendant 30 minutes.\n\n",
)
REST, REPOS = "Let the dough rest for 5 hours.\n\n", "Laissez reposer la pâte pendant 6 heures.\n\n"


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {f"source/{n}.md": BAKE for n in "abc"} | {f"target/{n}.md": CUISEZ for n in "abc"}
    return plant(tmp_path, {"enface.toml": SETTINGS, **files})


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main(arguments), *capsys.readouterr())


@pytest.fixture
def recurring(monkeypatch):
    findings = Checks.findings
    monkeypatch.setattr(
        Checks, "findings", lambda *both: [replace(f, pattern="20 → 30") for f in findings(*both)]
    )


def test_only_what_is_new_fails_after_accept(root, run):
    assert run("accept")[0] == 0
    assert run("check") == (
        0,
        "",
        "No new findings in 3 files. 3 accepted earlier; --all shows them.\n",
    )
    assert len(run("check", "--all")[1].splitlines()) == 3
    plant(root, {"source/b.md": REST + BAKE, "target/b.md": REPOS + CUISEZ})
    status, out, _ = run("check")
    assert (status, out.partition(": ")[0], out.count("\n")) == (1, "target/b.md:1:33", 1)


def test_an_accepted_fault_that_is_made_again_is_new(root, run):
    run("accept")
    plant(root, {"source/a.md": BAKE * 2, "target/a.md": CUISEZ * 2})
    assert run("check")[1].count("\n") == 1


def test_accepting_one_page_keeps_the_others_and_forgets_what_was_mended(root, run):
    run("accept")
    plant(root, {"target/a.md": CUISEZ.replace("30", "20")})
    run("accept", "target/a.md")
    plant(root, {"target/a.md": CUISEZ})
    assert [row["file"] for row in json.loads(run("check", "--json")[1])] == ["target/a.md"]


@pytest.mark.parametrize(
    ("line", "cause"), [("<<<<<<< ours", "line 5"), ('{"version": 2}', "newer")]
)
def test_a_backlog_that_cannot_be_read_is_named_and_left_alone(root, run, line, cause):
    run("accept")
    (file,) = root.glob(".enface/records/accepted-*")
    file.write_text(text := f"{file.read_text()}{line}\n")
    for command in ("check", "accept"):
        status, _, errors = run(command)
        assert status == 2 and cause in errors and file.name in errors
    assert file.read_text() == text


def test_what_recurs_is_said_once(root, run, recurring):
    status, out, errors = run("check")
    assert (status, errors) == (1, "1 warning in 3 files.\n")
    assert out.splitlines()[1:] == [
        "target/a.md:1 recurs in 2 more places (20 → 30): target/b.md:1, target/c.md:1"
    ]
    (row,) = json.loads(run("check", "--json")[1])
    assert [other["file"] for other in row["others"]] == ["target/b.md", "target/c.md"]
    assert len(json.loads(run("check", "--json", "--all")[1])) == 3


def test_what_recurs_is_dismissed_once(root, run, recurring):
    assert run("check")[0] == 1
    session, marked = Session(root), CUISEZ.replace("30", "$030")
    session.take(
        marked, session.actions(marked, "quickfix")["Dismiss in the whole project: 20 → 30"]
    )
    session.workspace.close()
    assert run("check")[:2] == (0, "")


def test_dismissing_says_that_a_twin_goes_too(root):
    plant(root, {"source/a.md": BAKE + REST + BAKE})
    session = Session(root)
    titles = session.actions(CUISEZ.replace("30", "$030") + REPOS + CUISEZ, "quickfix")
    session.workspace.close()
    assert "Dismiss this number finding, and 1 more of the same words in this file" in titles


def test_a_code_can_be_turned_off(root, run):
    plant(root, {"enface.toml": f'{SETTINGS}[checks]\noff = ["number"]\n'})
    assert run("check")[:2] == (0, "")


def test_a_stopped_check_has_printed_and_kept_what_was_done(root, run, monkeypatch):
    reviewed, review = [], check_run._review

    def stopping(project, target):
        reviewed.append(target.name)
        if reviewed == ["a.md", "b.md"]:
            raise KeyboardInterrupt
        return review(project, target)

    monkeypatch.setattr(check_run, "_review", stopping)
    status, out, _ = run("check")
    assert (status, out.partition(":")[0]) == (130, "target/a.md")
    assert run("check")[1].count("\n") == 3
    assert reviewed == ["a.md", "b.md", "b.md", "c.md"]


def test_no_findings_is_not_said_of_what_could_not_be_read(root, run):
    (root / "target/a.md").write_bytes(b"\0\1\2")
    status, _, errors = run("check", "target/a.md")
    assert status == 2
    assert errors.endswith("1 of 1 file could not be checked in full.\n")


def test_a_licence_is_no_work_to_do(root, run):
    terms = "You may copy this text. You may not sell it to anyone.\n"
    plant(
        root, {"source/LICENSE.md": terms, "target/LICENSE.md": terms, "source/AUTHORS.txt": terms}
    )
    assert run("check", "target/LICENSE.md")[:2] == (0, "")
    (status,) = json.loads(run("status", "--json", "--brief")[1])
    assert [one["file"] for one in status["documents"] if one["words"]] == [
        f"target/{name}.md" for name in "abc"
    ]
