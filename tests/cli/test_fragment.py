import io
import json
import sys

import pytest

from enface.cli.main import main
from garden import MEMORY, as_tsv
from trees import LANGUAGES, plant


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    settings = LANGUAGES + 'memories = ["m.tsv"]\n[neural]\nmodel = "off"\n'
    root = plant(
        tmp_path_factory.mktemp("garden"), {"enface.toml": settings, "m.tsv": as_tsv(MEMORY)}
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(root)
        assert main(["train"]) == 0
    return root


@pytest.fixture
def run(root, monkeypatch, capsys):
    def run(*arguments, data=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        return main(list(arguments)), *capsys.readouterr()

    monkeypatch.chdir(root)
    return run


BUYERS = [(name, name) for name in map("An{}a".format, "bcdfgklmnprstv")]
LINES = (
    "Ma sœur parle de \tthe bush\t.\r\nVoici \tzxqwv\t.\r\n\r\n\tthe flower\t pousse.\tLa fleur\r\n"
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_line_gets_its_sentence_or_its_list(run, encoding):
    status, out, err = run("fragment", data=LINES.encode(encoding))
    assert (status, out) == (0, "Ma sœur parle du buisson.\nVoici zxqwv.\n\nLa fleur pousse.\n")
    assert "line 2: enface has no translation of “zxqwv”" in err
    lists = list(
        map(json.loads, run("fragment", "--json", data=LINES.encode(encoding))[1].splitlines())
    )
    assert [[one["text"] for one in found[:1]] for found in lists] == [
        ["le buisson"],
        [],
        [],
        ["La fleur"],
    ]
    assert set(lists[0][0]) == {"text", "score"}


def test_a_line_without_its_fields_is_refused(run):
    status, _, err = run("fragment", data=b"the flower\n")
    assert status == 2
    assert "line 1: it needs three fields" in err


def test_the_evaluation_makes_its_own_test_set(run):
    status, out, _ = run("eval", "fragments", "--json", "--limit", "30")
    figures = json.loads(out)
    assert (status, figures["fragments"]) == (0, 30)
    assert {"mlf", "lm", "l1r1", "l1r1+lm", "auto", "default"} <= set(figures["systems"])
    assert figures["systems"]["default"]["accuracy"] > 0.8


def test_the_evaluation_reads_a_test_set(run, tmp_path):
    plant(
        tmp_path,
        {
            "good.tsv": "Il vend \tthe yellow fruit\t.\tun citron\tle fruit jaune\n",
            "bad.tsv": "a\tb\tc\n",
        },
    )
    _, out, _ = run("eval", "fragments", str(tmp_path / "good.tsv"), "--systems", "l2r1,default")
    assert [line.split()[:2] for line in out.splitlines()[1:3]] == [
        ["l2r1", "0.000"],
        ["default", "1.000"],
    ]
    status, _, err = run("eval", "fragments", str(tmp_path / "bad.tsv"))
    assert status == 2
    assert "bad.tsv, line 1" in err


def test_the_experts_see_a_rare_translation_unless_the_thresholds_cut_it(
    tmp_path, monkeypatch, capsys
):
    usual = [(f"{who} buys the bed.", f"{qui} achète le lit.") for who, qui in BUYERS]
    rare = [(f"{who} waters this bed.", f"{qui} arrose ce massif.") for who, qui in BUYERS[:2]]
    files = {
        "enface.toml": LANGUAGES + 'memories = ["m.tsv"]\n[neural]\nmodel = "off"\n',
        "m.tsv": as_tsv([*MEMORY, *usual, *rare]),
        "test.tsv": "Elle arrose ce \tbed\t.\tmassif\n",
    }
    monkeypatch.chdir(plant(tmp_path, files))
    assert main(["train"]) == 0

    def accuracy(*options):
        capsys.readouterr()
        main(["eval", "fragments", "test.tsv", "--json", "--systems", "l1r1+lm", *options])
        return json.loads(capsys.readouterr().out)["systems"]["l1r1+lm"]["accuracy"]

    assert (accuracy(), accuracy("--thresholds", "0.01,0.8")) == (1, 0)
