import json
import os
import re
import shutil
from contextlib import chdir

import pytest

from checked import message
from enface.cli.main import main
from enface.jobs import check as check_run
from trees import FOLDERS, LANGUAGES, fork, git, plant

SOURCE = "# Bread\n\nKnead the dough well.\n\nBake it in the oven for 20 minutes.\n"
RIGHT = "# Le pain\n\nPétrissez bien la pâte.\n\nCuisez-la au four pendant 20 minutes.\n"
WRONG = RIGHT.replace("20", "30")
MESSAGE = "The source has 20 where the translation has 30."


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)
    files = {"enface.toml": LANGUAGES + FOLDERS, "source/a.md": SOURCE, "target/a.md": WRONG}
    return plant(tmp_path, files)


@pytest.fixture
def check(capsys):
    def run(*arguments):
        status, (out, errors) = main(["check", *arguments]), capsys.readouterr()
        return status, out, re.sub(r"(?m)^.*: \d+%\n", "", errors)  # a slow machine shows progress

    return run


@pytest.fixture
def codes(check):
    return lambda *arguments: [one["code"] for one in json.loads(check("--json", *arguments)[1])]


def test_the_three_forms_of_output(root, check, monkeypatch):
    monkeypatch.chdir(root / "target")
    line = f"a.md:5:27: warning: {MESSAGE} [number]\n"
    assert check() == (1, line, "1 warning in 1 file.\n")
    assert json.loads(check("--json")[1]) == [
        {"file": "target/a.md", "line": 5, "code": "number", "severity": "warning"}
        | {"message": MESSAGE}
    ]
    monkeypatch.setenv("GITHUB_WORKSPACE", str(root))
    annotation = f"::warning file=target/a.md,line=5,col=27,title=enface number::{MESSAGE}\n"
    assert check("--github")[1] == annotation


def test_users_text_stays_text(root, check):
    plant(root, {"target/a.md": RIGHT, "target/b,c.po": message("Open %s", "Ouvrir", "c-format")})
    plant(root, {"target/d.po": message("\x1b[J", "")})
    first, second = check("--github")[1].splitlines()
    assert first.startswith("::error file=target/b%2Cc.po,") and "%25s" in first
    assert second.startswith("::notice ") and "\x1b" not in second + check()[1]


def test_exit_statuses(root, check):
    assert [check("--fail-on", level)[0] for level in ("error", "warning", "hint")] == [0, 1, 1]
    plant(root, {"target/a.md": RIGHT})
    assert check("--json")[:2] == (0, "[]\n")
    plant(root, {"target/b.po": message("Knead it", "")})
    assert [check()[0], check("--fail-on", "information")[0]] == [0, 1]
    assert check("source")[0] == check("nowhere.md")[0] == 2


def test_every_language_is_checked_unless_one_is_picked(root, codes):
    configuration = LANGUAGES.replace('"fr"', '"fr", "de"') + FOLDERS.replace("target/", "{lang}/")
    german = "# Das Brot\n\nKneten Sie den Teig gut.\n\nBacken Sie ihn 25 Minuten im Ofen.\n"
    plant(root, {"enface.toml": configuration, "fr/a.md": WRONG, "de/a.md": german})
    assert [len(codes(*more)) for more in ([], ["--to", "de"], ["de"])] == [2, 1, 1]


@pytest.mark.parametrize(
    "broken",
    [
        {"target/0.po": 'msgid "a\nmsgstr'},
        {"enface.toml": LANGUAGES + 'glossaries = ["0.tbx"]\n' + FOLDERS, "0.tbx": "<martif"},
        {".enface/memory.sqlite3": "no database, but long enough to be looked at" * 20},
    ],
)
def test_what_cannot_be_read_is_reported_and_the_rest_is_checked(root, check, broken):
    plant(root, broken)
    for _ in range(2):
        status, out, errors = check()
        assert (status, MESSAGE in out) == (2, True)
        assert list(broken)[-1].split("/")[-1] in errors


def test_a_deleted_source_is_a_finding_unless_all_are_gone(root, check, codes):
    plant(root, {"target/0.md": "Sans source.\n"})
    assert (check()[0], codes()) == (1, ["source-removed", "number"])
    shutil.rmtree(root / "source")
    status, _, errors = check("--fail-on", "error")
    assert status == 2 and "target/a.md is missing" in errors


def test_a_page_that_translates_something_else_has_one_finding(root, codes, data):
    pages = data / "trees/vue-en-fr"
    shutil.copyfile(pages / "en/guide/best-practices/security.md", root / "source/a.md")
    shutil.copyfile(pages / "fr/guide/essentials/list.md", root / "target/a.md")
    assert [code for code in codes() if code != "fragment"] == ["untranslated"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_saves_it(root, check, encoding):
    clean = check()
    (root / "target/a.md").write_bytes(WRONG.replace("\n", "\r\n").encode(encoding))
    assert check() == clean


def test_the_cache_is_used_and_never_stale(root, codes, monkeypatch, capsys):
    def rewrite(name, text):
        """Keeps its size and its time."""
        before = (root / name).stat()
        plant(root, {name: text})
        os.utime(root / name, ns=(before.st_atime_ns, before.st_mtime_ns))

    plant(root, {"terms.tsv": "oven\tfour\n"})
    assert codes() == ["number"]
    with monkeypatch.context() as patch:
        patch.setattr(check_run, "_review", None)
        assert codes() == ["number"]
    rewrite("source/a.md", SOURCE.replace("20", "30"))
    assert codes() == []
    rewrite("target/a.md", WRONG.replace("four", "fuor"))
    assert codes() == []
    plant(root, {"enface.toml": LANGUAGES + 'glossaries = ["terms.tsv"]\n' + FOLDERS})
    assert codes() == ["term"]
    plant(root, {"terms.tsv": "oven\tfuor\nrye\tseigle\n"})
    assert codes() == []
    plant(root, {"old.tsv": "Knead the dough well.\tTravaillez bien la pâte.\n"})
    main(["import", "old.tsv"])
    capsys.readouterr()
    assert codes() == ["inconsistent"]


def test_the_memories_are_read_without_training(root, codes):
    configuration = LANGUAGES + 'memories = ["old.tsv"]\n' + FOLDERS
    plant(root, {"enface.toml": configuration, "target/a.md": RIGHT})
    plant(root, {"old.tsv": "Knead the dough well.\tTravaillez bien la pâte.\n"})
    assert codes() == codes() == ["inconsistent"]
    plant(root, {"old.tsv": "Knead the dough well.\tPétrissez bien la pâte.\n"})
    assert codes() == []


def test_a_source_at_a_ref_is_followed(root, codes):
    rule = '[[documents]]\ntarget = "target/{path}"\nsource-ref = "upstream/main"\n'
    fork(root, {"enface.toml": LANGUAGES + rule, "target/a.md": SOURCE})
    plant(root, {"target/a.md": SOURCE.replace("Knead", "Now knead").replace("20", "30")})
    git(root, "commit", "-am", "Revise")
    plant(root, {"target/a.md": WRONG})
    before = codes()
    git(root, "update-ref", "refs/remotes/upstream/main", "HEAD")
    after = codes()
    shutil.rmtree(root / ".enface")
    assert before != after == codes()


@pytest.mark.parametrize("content", ["", "[1]", '{"target/a.md": 3}', "[" * 100_000])
def test_a_damaged_cache_is_ignored(root, codes, content):
    plant(root, {".enface/cache/check-fr.json": content})
    assert codes() == ["number"]


def test_a_project_that_cannot_be_written_is_checked(root, codes):
    plant(root, {".enface": "a file stands where the folder would"})
    assert codes() == ["number"]


def test_the_cache_is_not_written_through_a_link(root, codes, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    (root / ".enface").mkdir()
    (root / ".enface" / "cache").symlink_to(outside)
    assert codes() == ["number"]
    assert not list(outside.iterdir())


def test_several_processes_find_the_same_and_run_nothing_of_the_project(root, check, monkeypatch):
    trap = "open('ran', 'w')\n"
    plant(root, {"source/b.md": SOURCE, "target/b.md": WRONG, "multiprocessing.py": trap})
    alone = check()
    shutil.rmtree(root / ".enface")
    monkeypatch.setattr(check_run, "_BYTES_PER_PROCESS", 1)
    monkeypatch.setenv("PYTHONSAFEPATH", "")
    assert check()[:2] == alone[:2]
    assert not (root / "ran").exists()


@pytest.mark.parametrize("suffix", [".qmd", ".Rmd", ".mkd"])
def test_every_suffix_of_markdown_gets_the_same_findings(tmp_path, capsys, suffix):
    def findings(suffix):
        rule = FOLDERS.replace("{path}", f"{{path}}{suffix}")
        files = {
            f"source/a{suffix}": "Heat the **oven**.",
            f"target/a{suffix}": "Chauffez le **four.",
        }
        with chdir(plant(tmp_path / suffix[1:], {"enface.toml": LANGUAGES + rule, **files})):
            main(["check", "--json"])
        return [(row["code"], row["message"]) for row in json.loads(capsys.readouterr().out)]

    assert findings(suffix) == findings(".md") != []
