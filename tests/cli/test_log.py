import json
from dataclasses import replace
from pathlib import Path

import pytest

from drafts import Draft
from enface.cli.main import main
from enface.features.keylog.core.log_file import head_bytes, record_bytes

PAPER = "Die Form der Papierkugel ist rund.\r\nGut."


@pytest.fixture
def enface(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(["log", *map(str, words)]), *capsys.readouterr())


def save(draft, name="a.msgpack"):
    log = draft.log("de")
    head = head_bytes(replace(log, began=0.0))
    Path(name).write_bytes(head + b"".join(map(record_bytes, log.events)))
    return name


def test_the_series_counts_a_line_break_as_one_character(enface):
    name = save(Draft("a\r\n").type("bc<"))
    assert enface("series", name) == (0, "150\t3\t3\ta␤b\n300\t4\t4\ta␤bc\n450\t3\t3\ta␤b", "")


def test_an_export_has_the_same_series_and_never_overwrites_its_log(enface):
    name = save(Draft(PAPER).retype("Gut", "Schön"))
    assert enface("export", name, "-o", "a.xml") == (0, "", "")
    assert enface("export", name)[1] == Path("a.xml").read_text(encoding="utf-8")
    assert enface("export", name, "-o", name)[0] == 2
    assert enface("series", "a.xml") == enface("series", name)


def test_replacements_with_the_analysts_lists(enface):
    name = save(Draft(PAPER).retype("kugel", "bälle"))
    Path("groups.txt").write_text("# things\nKugel; Bälle\n", encoding="utf-16")
    Path("never.txt").write_text("Papierkugel\n")
    status, out, _ = enface("replacements", name, "--groups", "groups.txt", "--json")
    hit = {"old": "Papierkugel", "new": "Papierbälle", "judge": "interchangeable-class"}
    assert (status, json.loads(out)) == (0, [{"log": name, "time": 3150, **hit}])
    assert enface("replacements", name, "--blacklist", "never.txt", "--json")[1] == "[]\n"


def test_a_foreign_file_is_named_and_the_other_logs_are_read(enface):
    name = save(Draft(PAPER).retype("rund", "eckig"))
    Path("b.xml").write_text("<tmx/>")
    status, out, err = enface("replacements", "b.xml", name)
    assert (status, out) == (2, "a.msgpack   0:03  rund → eckig  (same-category)\n")
    assert "b.xml, line 1" in err and "typing slips: 0" in err


def test_the_memory_adds_to_the_vocabulary(enface, capsys):
    name = save(Draft().type("Der Pleuel ist da. Gut.").retype("Pleuel", "Bleuel"))
    assert enface("replacements", name, "--json")[1] == "[]\n"
    Path("enface.toml").write_text('source-language = "en"\ntarget-languages = ["de"]\n')
    assert enface("replacements", name, "--json")[1] == "[]\n"
    Path("m.tsv").write_text("The rod is there.\tDer Pleuel ist da.\n")
    assert main(["import", "m.tsv"]) == 0
    capsys.readouterr()
    assert json.loads(enface("replacements", name, "--json")[1])[0]["old"] == "Pleuel"


def test_the_published_series_and_the_papers_example(enface, data):
    log = data / "keylogs/translog/AACHEN_A02.xml"
    published = (data / "keylogs/text-series/AACHEN_A02.ts.txt").read_bytes()
    assert enface("series", log)[1].encode() == published
    hits = json.loads(enface("replacements", log, "--json")[1])
    assert ("Balls Papier", "Papierballs", "same-class") in [
        (hit["old"], hit["new"], hit["judge"]) for hit in hits
    ]


def test_a_log_that_a_crash_left_empty_is_named_and_fails_nothing(enface):
    Path("a.msgpack").touch()
    status, out, err = enface("replacements", "a.msgpack", "--json")
    assert (status, out) == (0, "[]\n")
    assert "a.msgpack is empty" in err
