import json
from xml.etree import ElementTree

import pytest

import kettle as k
from enface.cli.main import main
from kettle import Tree
from trees import plant

LANGUAGES = ("--from", "en", "--to", "fr")
UNRELATED = "en/guide/best-practices/security.md", "fr/guide/essentials/list.md"


@pytest.fixture
def align(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(source, target, *options):
        plant(tmp_path, {"a.md": source, "b.md": target})
        return main(["align", "a.md", "b.md", *LANGUAGES, *options]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("options", [(), ("--baseline",)])
def test_two_documents_become_a_tmx(align, tmp_path, options):
    assert align(k.SOURCE, k.TARGET, "-o", "a.tmx", *options)[:2] == (0, "")
    units = ElementTree.parse(tmp_path / "a.tmx").iter("tu")
    pairs = [tuple(segment.text for segment in unit.iter("seg")) for unit in units]
    assert len(pairs) == 7
    assert {(k.LID, k.COUVERCLE), ("Care", "Entretien")} < set(pairs)


def test_each_bead_has_a_confidence(align):
    rows = json.loads(align(k.SOURCE, k.TARGET.replace("## E", f"{k.NOTE}\n\n## E"), "--json")[1])
    assert all(0.5 < row["confidence"] <= 1 for row in rows)
    assert [row["target"] for row in rows if row["source"] is None] == [k.NOTE]


def test_every_line_is_in_one_bead(align):
    source = [k.FILL, k.LID, k.LAMP, "", k.SCALE, k.STORE, k.CORD]
    target = [k.REMPLIR, f"{k.COUVERCLE[:-1]} ; u{k.VOYANT[1:]}", k.TARTRE, k.CORDON]
    _, out, _ = align("\r\n".join(source), "\n".join(target) + "\n", "--lines", "--json")
    beads = [([0], [0]), ([1, 2], [1]), ([3], []), ([4], [2]), ([5], []), ([6], [3])]
    assert json.loads(out) == [{"source": old, "target": new} for old, new in beads]


def test_textberg(data, capsys):
    stem = data / "alignment" / "textberg"
    main(["align", f"{stem}.de", f"{stem}.fr", "--from", "de", "--to", "fr", "--lines", "--json"])
    beads = json.loads(capsys.readouterr().out)
    found = {f"{bead['source']}:{bead['target']}" for bead in beads}
    gold = set(stem.with_suffix(".defr").read_text().splitlines())
    assert len(found & gold) > 0.85 * max(len(found), len(gold))


@pytest.mark.parametrize(
    ("target", "options", "cause"),
    [
        (" \n", (), "b.md is empty"),
        (k.TARGET, ("-o", "b.md"), "also one of the files"),
        (k.TARGET, ("-o", "out.doc"), "out.doc"),
        (k.SOURCE, ("-o", "out.tmx"), "no translated sentence"),
    ],
)
def test_bad_input_is_refused(align, tmp_path, target, options, cause):
    status, _, error = align(k.SOURCE, target, *options)
    assert (status, cause in error) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.md", "b.md"]
    assert (tmp_path / "b.md").read_text("utf-8") == target


@pytest.fixture
def unrelated(data):
    return [(data / "trees" / "vue-en-fr" / name).read_text("utf-8") for name in UNRELATED]


@pytest.mark.parametrize("options", [(), ("--lines",), ("--baseline",)])
def test_unrelated_documents_give_no_tmx(align, tmp_path, unrelated, options):
    status, _, error = align(*unrelated, "-o", "out.tmx", *options)
    assert (status, "not translations of each other" in error) == (2, True)
    assert not (tmp_path / "out.tmx").exists()


def test_in_a_project_they_are_reported_and_teach_nothing(tmp_path, unrelated, capsys):
    tree = Tree(tmp_path, *unrelated)
    assert tree.run("train") == 0
    out, error = capsys.readouterr()
    assert "target/a.md is not a translation of source/a.md" in error
    assert "The memory is empty" in out
    (finding,) = tree.findings()
    assert "not look like a translation of source/a.md" in finding.message
