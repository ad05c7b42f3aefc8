import json
import subprocess
import sys
from pathlib import Path

import pytest

from enface.cli.main import main
from enface.project.project import Project
from trees import ENGLISH, FRENCH, LANGUAGES, plant


@pytest.fixture
def enface(tmp_path, monkeypatch, capsys):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")

    def run(command, files=None):
        plant(Path.cwd(), files or {})
        return main(command.split()), *capsys.readouterr()

    return run


def memory(language=None):
    with Project.find(Path.cwd(), language).open_store(read_only=True) as store:
        return [unit[1:] for unit in store.units()]


def test_init_says_what_it_found_and_never_overwrites(enface):
    status, written, said = enface("init", {"en/a.md": ENGLISH, "fr/a.md": FRENCH})
    assert (status, written) == (0, Path("enface.toml").read_text())
    assert (
        written == LANGUAGES + '\n[[documents]]\nsource = "en/{path}"\ntarget = "{lang}/{path}"\n'
    )
    assert "a folder for each language" in said
    status, _, said = enface("init --to de")
    assert (status, "exists already" in said, Path("enface.toml").read_text()) == (2, True, written)


def test_init_asks_for_what_it_cannot_tell(enface):
    status, _, said = enface("init")
    assert (status, "--from LANG --to LANG" in said) == (2, True)
    assert not Path("enface.toml").exists()


def test_import_counts(enface):
    files = {"enface.toml": LANGUAGES, "a.tsv": "Cup\tTasse\nOK\tOK\nCup\tTasse\nLid\t\n"}
    status, printed, said = enface("import --json a.tsv", files)
    assert (status, json.loads(printed)) == (0, {"added": 2, "known": 1, "skipped": 1})
    assert said == "a.tsv: 1 skipped: no text on one side\n"
    assert enface("import a.tsv")[1] == "a.tsv: 0 added, 3 known, 1 skipped\n"


def test_a_file_that_fails_adds_nothing(enface):
    broken = "en,fr\n" + "".join(f"Cup {n},Tasse {n}\n" for n in range(2000)) + '"Lid,x\n'
    files = {"enface.toml": LANGUAGES, "a.csv": broken, "b.tsv": "Tea\tThé\n", "c.tsv": ""}
    status, _, said = enface("import a.csv b.tsv c.tsv d.tsv", files)
    assert (status, memory()) == (2, [("Tea", "Thé")])
    for cause in ("a.csv, line 2002", "c.tsv holds no translations", "d.tsv cannot be read"):
        assert cause in said


def test_a_memory_in_other_languages_is_no_success(enface):
    variants = '<tuv xml:lang="de"><seg>Tee</seg></tuv><tuv xml:lang="it"><seg>Tè</seg></tuv>'
    files = {"enface.toml": LANGUAGES, "a.tmx": f"<tmx><body><tu>{variants}</tu></body></tmx>"}
    status, printed, said = enface("import --json a.tmx", files)
    assert (status, printed, "en and fr" in said, "de, it" in said) == (2, "", True, True)


def test_import_into_one_of_several_languages(enface):
    files = {"enface.toml": LANGUAGES.replace('"fr"', '"fr", "de"'), "a.tsv": "Tea\tTee\n"}
    status, _, said = enface("import a.tsv", files)
    assert (status, "--to" in said) == (2, True)
    assert (enface("import --to de a.tsv")[0], memory("de"), memory("fr")) == (
        0,
        [("Tea", "Tee")],
        [],
    )


def test_the_command_line_starts_without_heavy_imports():
    command = [sys.executable, "-X", "importtime", "-m", "enface", "--version"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.startswith("enface 0.")
    assert not [name for name in ("numpy", "babel", "pygls", "sqlite3") if name in done.stderr]
