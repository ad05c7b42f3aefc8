import json

import pytest

from enface.cli.main import main
from enface.features.matches.core.leverage import count_words
from enface.jobs import check as check_run
from enface.jobs import quote as quoting
from trees import FOLDERS, LANGUAGES, plant

MEMORY = {
    "Open the lid.": "Ouvrez le couvercle.",
    "Take out the filter.": "Retirez le filtre.",
    "Wait 5 minutes.": "Attendez 5 minutes.",
}
SOURCES = {
    "a.md": "Open the lid. Take out the filter.\n\nWait 9 minutes.\n",
    "b.md": "Never shake a hot jug.\n\nNever shake a full jug.\n\nNever shake a full jug.\n",
    "c.md": "Thank you for reading.\n\nWait 5 minutes.\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    files = {f"source/{name}": text for name, text in SOURCES.items()}
    files["tm.tsv"] = "".join(f"{source}\t{target}\n" for source, target in MEMORY.items())
    files["target/c.md"] = "Merci de votre lecture.\n"
    files["enface.toml"] = LANGUAGES + FOLDERS + '[neural]\nmodel = "off"\n'
    monkeypatch.chdir(plant(tmp_path, files))

    def command(*arguments, status=0):
        assert main(arguments) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    command("import", "tm.tsv")
    return command


def test_status_counts_what_is_left_by_band(run):
    (found,) = json.loads(run("status", "--json"))
    progress = [(d["file"], d["exists"], d["translated"], d["words"]) for d in found["documents"]]
    assert progress == [
        ("target/a.md", False, 0, 10),
        ("target/b.md", False, 0, 15),
        ("target/c.md", True, 4, 7),
    ]
    bands = {band["band"]: band["words"] for band in found["bands"] if band["words"]}
    assert bands == {"context": 3, "100%": 7, "repetitions": 5, "95-99%": 3, "no match": 10}
    assert found["first"] == [
        {"source": "Never shake a hot jug.", "file": "source/b.md", "line": 1, "helps": 2}
    ]
    assert (found["units"], found["model"]) == (4, "untrained")


def test_status_reviews_only_what_changed_and_follows_the_memory(run, tmp_path, monkeypatch):
    def unmatched():
        return json.loads(run("status", "--json"))[0]["bands"][-1]["words"]

    first, reviewed, review = run("status", "--json"), [], check_run._review
    monkeypatch.setattr(check_run, "_review", lambda *a: reviewed.append(a[1].name) or review(*a))
    with monkeypatch.context() as patch:
        patch.delattr(quoting, "Lookup")
        assert run("status", "--json") == first
    plant(tmp_path, {"more.tsv": "Never shake a hot jug.\tNe secouez jamais un pichet chaud.\n"})
    run("import", "more.tsv")
    assert (unmatched(), reviewed) == (0, [])
    plant(tmp_path, {"target/c.md": "Merci de votre lecture.\n\nAttendez 5 minutes.\n"})
    (brief,) = json.loads(run("status", "--json", "--brief"))
    assert (brief["documents"][2]["translated"], reviewed) == (7, ["c.md"])
    assert list(brief) == ["language", "documents"]
    assert (run("check"), reviewed) == ("", ["c.md"])


def test_status_takes_paths(run):
    printed = run("status", "target/b.md")
    assert "0% of 15 words, in 1 document" in printed
    assert "not begun" in printed
    assert "target/z.md does not exist" in run("status", "target/z.md", status=2)


@pytest.mark.parametrize(
    ("text", "count"), [("It's a half-day — no more.", 5), ("設定をVueで保存。", 7)]
)
def test_words_are_counted_as_in_a_quote(text, count):
    assert count_words(text) == count


def test_a_corrected_unit_outlives_a_second_import_and_can_be_restored(run):
    def targets():
        found = json.loads(run("match", "Open the lid.", "--json", "--threshold", "1"))
        return {match["target"] for match in found}

    run("unit", "correct", "Open the lid.", "Levez le capot.")
    run("import", "tm.tsv")
    assert targets() == {"Levez le capot."}
    run("unit", "delete", "Open the lid.", "--only", "Levez le capot.")
    assert targets() == set()
    assert "has no 'Open the lid.'" in run("unit", "delete", "Open the lid.", status=2)
    run("unit", "restore", "Open the lid.")
    assert targets() == {"Levez le capot.", "Ouvrez le couvercle."}
