import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

from enface.cli.main import main
from trees import ENGLISH, FOLDERS, FRENCH, LANGUAGES, plant

MEMORY = "The café is closed.\tLe café est fermé.\nThe shop is closed.\tLe magasin est fermé.\n"
CAFE = {"source": "The café is closed.", "target": "Le café est fermé.", "score": 1.0}


@pytest.fixture
def enface(tmp_path, monkeypatch, capsys):
    settings = f'{LANGUAGES}memories = ["tm.tsv"]\n{FOLDERS}'
    monkeypatch.chdir(plant(tmp_path, {"enface.toml": settings, "tm.tsv": MEMORY}))

    def run(*arguments, given=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given)))
        try:
            status = main(arguments)
        except SystemExit as exit_:
            status = exit_.code
        return status, *capsys.readouterr()

    return run


def test_match_shows_what_differs(enface):
    assert enface("match", "The café is open.", "--limit", "1")[:2] == (
        0,
        " 75%  The café is [-closed-]{+open+}.\n      Le café est fermé.\n",
    )
    status, printed, said = enface("match", "The café is open.", "--threshold", "0.8")
    assert (status, printed, "No match" in said) == (0, "", True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_each_line_of_input_gets_a_line(enface, encoding):
    given = "The café is closed.\r\n\r\nNothing\x0clike it".encode(encoding)
    status, printed, _ = enface("match", "--json", "--limit", "1", given=given)
    assert (status, list(map(json.loads, printed.splitlines()))) == (0, [[CAFE], [], []])


def test_a_program_can_ask_and_wait(enface):
    command = [sys.executable, "-m", "enface", "match", "--json", "--limit", "1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for query in ("The shop is closed.", "The café is closed."):
            process.stdin.write(f"{query}\n".encode())
            process.stdin.flush()
            assert json.loads(process.stdout.readline())[0]["source"] == query


def test_documents_and_memories_are_followed_without_training(enface):
    plant(Path.cwd(), {"source/a.md": ENGLISH, "target/a.md": FRENCH})
    assert FRENCH in enface("match", ENGLISH)[1]
    plant(Path.cwd(), {"tm.tsv": "The café is closed.\tLe bar est fermé.\n"})
    assert json.loads(enface("match", "--json", CAFE["source"])[1]) == [
        {**CAFE, "target": "Le bar est fermé."}
    ]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["match", "a", "--threshold", "75"], "0.75"),
        (["match", "a", "--threshold", "nan"], "from 0 to 1"),
        (["match", "a", "--limit", "0"], "above 0"),
        (["match", "a " * 20_000], "longer than"),
        (["concordance", " "], "phrase"),
        (["eval", "retrieval"], "needs 20"),
        (["eval", "retrieval", "--from", "ja", "--to", "en"], "--pairs"),
    ],
)
def test_bad_usage(enface, arguments, complaint):
    status, printed, said = enface(*arguments)
    assert (status, printed, complaint in said) == (2, "", True)


@pytest.mark.parametrize(
    ("options", "best", "value"),
    [
        ("--measure vector-space", "雨の冬", 1),
        ("--measure token-intersection", "雨の冬", 1),
        ("--measure edit-distance", "真冬の雨", 1),
        ("--measure edit-similarity", "真冬の雨", 6 / 7),
        ("--measure sequential-correspondence", "真冬の雨", 4 / 5),
        ("--index character-bigrams", "真冬の雨", 4 / 5),
        ("--index character-mixed", "真冬の雨", 10 / 12),
        ("--weights character-type", "真冬の雨", 4.4 / 5.4),
    ],
)
def test_match_by_another_measure(enface, options, best, value):
    plant(Path.cwd(), {"tm.tsv": "夏の雨\ta\n雨の冬\tb\n真冬の雨\tc\n"})
    printed = enface("match", "冬の雨", "--json", "--index", "character-unigrams", *options.split())
    first = json.loads(printed[1])[0]
    assert (first["source"], first["value"]) == (best, pytest.approx(value))
    assert first["score"] < 1


def test_another_measure_weighs_words_that_no_unit_has(enface):
    def printed(query, weights):
        return enface("match", query, "--weights", weights, "--limit", "1")[1]

    assert "(0.75)" in printed("The café is reopened.", "uniform")
    assert "(0.562)" in printed("The café is reopened.", "length")
    assert printed("…", "idf") == printed("Nothing alike", "stop-words") == ""
    plant(Path.cwd(), {"tm.tsv": "…\t…\n"})
    assert printed("The café", "idf") == ""


def test_concordance(enface):
    assert enface("concordance", "cafés", "--side", "target")[:2] == (
        0,
        "The [[café]] is closed.\nLe [[café]] est fermé.\n",
    )
    (row,) = json.loads(enface("concordance", "café", "--json")[1])
    assert (row["source_spans"], row["target_spans"]) == ([[4, 8]], [[3, 7]])


def test_a_memory_cannot_drive_the_terminal(enface):
    plant(Path.cwd(), {"tm.tsv": "Clear it\tEffacer \x1b[2J\x9b\n"})
    for printed in (enface("match", "Clear it")[1], enface("concordance", "clear")[1]):
        assert "Effacer" in printed
        assert not {"\x1b", "\x9b"} & set(printed)


def test_eval_retrieval_rewards_the_closest_translation(enface):
    def evaluated(twin):
        lines = (
            f"a{n} b{n} c{n} d{n} {end}\tp{m} q{m} r{m} s{m} {end}\n"
            for n in range(100)
            for end, m in (("x", n), ("y", twin(n)))
        )
        plant(Path.cwd(), {"pairs.tsv": "".join(lines)})
        printed = enface("eval", "retrieval", "--pairs", "pairs.tsv", "--limit", "3", "--json")[1]
        trials = json.loads(printed)["trials"]
        assert len({trial["measure"] for trial in trials}) == 6
        return {t["accuracy"] for t in trials if t["units"] == 197 and t["queries"] == 3}

    assert evaluated(lambda n: n) == {1}
    assert evaluated(lambda n: (n + 1) % 100) == {0}
    assert "By weighting" in enface("eval", "retrieval", "--pairs", "pairs.tsv")[1]
