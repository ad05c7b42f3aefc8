import pytest

from enface.cli.main import main
from enface.jobs import diagnosis
from trees import ENGLISH, FOLDERS, FRENCH, LANGUAGES, plant

SOUND = {
    "enface.toml": LANGUAGES
    + 'glossaries = ["terms.tsv"]\n'
    + FOLDERS
    + '[neural]\nmodel = "off"\n',
    "terms.tsv": "lid\tcouvercle\n",
    "source/a.md": ENGLISH,
    "target/a.md": FRENCH,
}


def test_a_sound_project_has_no_problem_and_is_left_alone(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(plant(tmp_path, SOUND))
    assert main(["doctor"]) == 0
    printed = capsys.readouterr().out
    assert "The language server starts." in printed
    assert "Glossary terms: 1" in printed
    assert not (tmp_path / ".enface").exists()


@pytest.mark.parametrize(
    ("files", "named"),
    [
        ({"enface.toml": "source-language = "}, "enface.toml"),
        ({"target/b.md": FRENCH}, "The source of target/b.md is missing"),
        ({"terms.tsv": "\0\0\1"}, "terms.tsv"),
        ({".enface/memory.sqlite3": "not a database" * 100}, "Restore it from a backup"),
    ],
)
def test_each_problem_is_named(tmp_path, monkeypatch, capsys, files, named):
    monkeypatch.setattr(diagnosis, "installation", list)
    monkeypatch.chdir(plant(tmp_path, SOUND | files))
    assert main(["doctor"]) == 2
    (problem,) = (line for line in capsys.readouterr().out.splitlines() if "  problem " in line)
    assert named in problem
