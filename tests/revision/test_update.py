import codecs
import json
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings

import kettle as k
from enface.features.revision import updating
from enface.text.edits import edited
from kettle import Tree
from revision.test_draft import MARK, revisions
from trees import LANGUAGES, git, plant

EVERYTHING = k.BLUE.replace("3 months", "6 months").replace(k.CORD, f"## Safety\n\n{k.STORE}")
STALE = [("source-changed", k.VOYANT)]


@pytest.fixture
def tree(tmp_path):
    tree = Tree(tmp_path)
    assert tree.run("confirm") == 0
    return tree


def test_confirm_starts_a_record_and_changes_no_byte_the_second_time(tree):
    files = tree.files()
    assert tree.run("confirm") == 0
    assert tree.files() == files
    assert tree.write(k.BLUE).stale() == STALE
    assert "[-red-]{+blue+}" in tree.findings()[0].message
    assert tree.findings()[0].source_span.of(k.BLUE) == k.LAMP.replace("red", "blue")
    tree.run("confirm")
    assert tree.stale() == []
    assert tree.text == k.TARGET


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("le cordon", "la base"),
        ("du robinet", "de la source"),
        ("indique que", "indiqeu que"),
        ("rouge indique", "rouge\nindique"),
        ("l'eau chauffe", "l’eau chauffe"),
        (f" {k.VOYANT}", f"\n\n{k.VOYANT}"),
        ("## E", f"{k.NOTE}\n\n## E"),
    ],
    ids=["elsewhere", "next sentence", "typo", "rewrap", "apostrophe", "split", "note"],
)
def test_a_small_edit_hides_nothing(tree, old, new):
    tree.write(k.BLUE, k.TARGET.replace(old, new))
    assert tree.stale() == [("source-changed", k.VOYANT.replace(old, new))]


def test_each_sentence_is_cleared_by_its_own_revision(tree):
    tree.write(k.BLUE.replace("cold", "fresh"), k.TARGET.replace("froide", "fraîche"))
    assert tree.stale() == STALE
    assert tree.write(target=tree.text.replace("rouge", "bleu")).stale() == []


def test_a_reworded_sentence_with_the_old_number_is_still_stale(tree):
    tree.write(k.SOURCE.replace("3", "6"), k.TARGET.replace("Retirez", "Enlevez"))
    assert [code for code, _ in tree.stale()] == ["source-changed"]


def test_what_was_never_translated_is_not_new(tmp_path):
    tree = Tree(tmp_path, target=k.TARGET.replace(f"\n{k.CORDON}\n", ""))
    tree.run("confirm")
    new = k.SOURCE.replace("the cord", "the long cord").replace("## C", f"{k.STORE}\n\n## C")
    (finding,) = tree.write(new).findings()
    assert (finding.code, finding.source_span.of(new)) == ("source-added", k.STORE)


@pytest.mark.parametrize(
    "new",
    [
        k.BLUE,
        EVERYTHING,
        k.SOURCE.replace(k.LID, f"{k.LID} {k.STORE}"),
        k.BLUE.replace(f"{k.FILL} ", ""),
        k.SOURCE.replace("## Care\n\n", ""),
        k.SOURCE.replace("## Care", "### Care {#care}"),
        f"{k.STORE}\n\n{k.SOURCE}",
    ],
)
@pytest.mark.parametrize("choice", [0, -1], ids=["first fix", "up to date"])
def test_each_fix_takes_away_its_finding_and_no_other(tree, new, choice):
    findings = tree.write(new).findings()
    assert findings
    while findings:
        fix = findings[0].fixes[choice]
        tree.write(target=edited(tree.text, fix.edits))
        if fix.effect:
            fix.effect()
        left = tree.findings()
        assert [one.message for one in left] == [one.message for one in findings[1:]]
        findings = left


def test_what_update_marks_stays_flagged_until_it_is_dealt_with(tree):
    tree.write(EVERYTHING)
    assert tree.run("update") == 0
    assert "tous les 6 mois" in tree.text
    assert k.STORE in tree.text
    assert k.CORDON not in MARK.sub("", tree.text)
    assert [code for code, _ in tree.stale()] == ["source-changed", "source-removed"]
    files = tree.files()
    tree.run("update")
    assert tree.files() == files
    tree.write(
        target=tree.text.replace(f"{k.COUVERCLE} Un voyant rouge", f"{k.COUVERCLE} Un voyant bleu")
    )
    assert sorted(one.severity for one in tree.findings()) == ["information", "warning"]
    tree.run("update")
    assert "rouge" not in tree.text
    assert k.CORDON in tree.text


def test_a_mark_needs_no_record(tree, tmp_path_factory):
    tree.write(k.BLUE).run("update")
    other = Tree(tmp_path_factory.mktemp("other"), k.BLUE, tree.text)
    assert other.stale() == STALE
    assert edited(other.text, other.findings()[0].fixes[0].edits) == k.TARGET


def test_deleting_a_mark_does_not_revise_the_sentence(tree):
    tree.write(k.BLUE).run("update")
    assert tree.write(target=k.TARGET).stale() == STALE


def test_a_second_change_renews_the_mark_unless_someone_wrote_in_it(tree):
    tree.write(k.BLUE).run("update")
    tree.write(k.BLUE.replace("blue", "green")).run("update")
    (mark,) = MARK.findall(tree.text)
    assert "red lamp" in mark
    assert "green lamp" in mark
    tree.write(k.BLUE, tree.text.replace("green lamp", "green lamp (vert ?)")).run("update")
    assert "vert ?" in tree.text


def test_confirm_settles_the_marks(tree):
    tree.write(EVERYTHING).run("update")
    tree.run("confirm")
    assert {finding.severity for finding in tree.findings()} == {"information"}


def test_a_marked_translation_is_not_learnt(tree, capsys):
    tree.write(k.BLUE).run("update")
    assert tree.run("check") == 1
    tree.run("train")
    tree.run("export", "memory.tsv")
    memory = (tree.root / "memory.tsv").read_text("utf-8")
    assert k.REMPLIR in memory
    assert "blue" not in memory


def test_a_dry_run_shows_a_diff_and_writes_nothing(tree, capsys):
    files = tree.write(EVERYTHING).files()
    assert tree.run("update", "--dry-run") == 0
    assert f"\n+{k.STORE}" in capsys.readouterr().out
    assert tree.files() == files


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le"), (b"", "cp1252")],
)
def test_a_file_keeps_its_form(tree, mark, encoding):
    def saved(text):
        return mark + text.replace("\n", "\r\n").replace("les 3", "les\r\n3").encode(encoding)

    path = tree.root / tree.name
    path.write_bytes(saved(k.TARGET + "\nÀ côté, déjà prêt.\n"))
    tree.write(k.SOURCE.replace("scale.md", "lime.md").replace("## C", f"{k.STORE}\n\n## C"))
    tree.run("update")
    expected = k.TARGET.replace("scale.md", "lime.md").replace("## E", f"{k.STORE}\n\n## E")
    assert path.read_bytes() == saved(expected + "\nÀ côté, déjà prêt.\n")


@pytest.mark.parametrize("basis", ["confirm", "commit"])
def test_a_crash_between_the_record_and_the_document_hides_nothing(tmp_path, monkeypatch, basis):
    tree = Tree(tmp_path)
    tree.commit() if basis == "commit" else tree.run("confirm")
    stale = tree.write(EVERYTHING).stale()

    def crash(_path):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(updating, "replacing", crash)
        tree.run("update")
    assert (tree.text, tree.stale()) == (k.TARGET, stale)
    tree.run("update")
    assert "6 mois" in tree.text


@settings(max_examples=25)
@given(revisions())
def test_a_second_run_changes_no_byte(texts):
    with tempfile.TemporaryDirectory() as folder:
        tree = Tree(Path(folder), *texts[:2])
        for command, source in (("confirm", None), ("update", texts[2]), ("confirm", None)):
            tree.write(source).run(command)
            files = tree.files()
            tree.run(command)
            assert tree.files() == files
        assert not [finding for finding in tree.findings() if finding.code.startswith("source-")]


def test_a_page_is_begun_only_when_it_is_named(tree, capsys):
    plant(tree.root, {"source/new/b.md": k.STORE})
    tree.run("update")
    assert "1 not yet translated" in capsys.readouterr().err
    assert not (tree.root / "target/new").exists()
    tree.run("update", "target/new/b.md")
    assert (tree.root / "target/new/b.md").read_text() == k.STORE


def test_without_a_basis_nothing_is_guessed(tmp_path, capsys):
    assert Tree(tmp_path, k.BLUE).run("update") == 0
    assert "nothing tells what it was made from" in capsys.readouterr().err


def test_no_write_goes_through_a_link(tree, tmp_path_factory, capsys):
    outside = tmp_path_factory.mktemp("outside") / "target"
    (tree.root / "target").rename(outside)
    (tree.root / "target").symlink_to(outside)
    assert tree.write(k.BLUE).run("update") == 2
    assert "symbolic link" in capsys.readouterr().err
    assert tree.text == k.TARGET


@pytest.mark.parametrize(
    ("content", "cause"), [('{"version": 2}\n', "newer"), ('{"version": 1}\n{"sou', "line 2")]
)
def test_a_record_that_cannot_be_read_is_left_alone(tree, capsys, content, cause):
    (record,) = tree.root.glob(".enface/records/**/*.jsonl")
    record.write_text(content)
    assert tree.run("confirm") == 2
    assert cause in capsys.readouterr().err
    assert record.read_text() == content


@pytest.mark.parametrize("recorded", [False, True], ids=["first records", "later records"])
def test_two_peoples_records_merge(tmp_path, recorded):
    """They work on neighbouring paragraphs, and each confirms the whole page."""
    tree = Tree(tmp_path)
    if recorded:
        tree.run("confirm")
    tree.commit()
    work = {
        "one": (k.SOURCE.replace("vinegar", "lemon"), k.TARGET.replace("vinaigre", "citron")),
        "two": (k.SOURCE.replace("cord", "base"), k.TARGET.replace("le cordon", "le socle")),
    }
    for branch, texts in work.items():
        git(tree.root, "checkout", "-b", branch, "main")
        tree.write(*texts).run("confirm")
        tree.commit()
    git(tree.root, "merge", "one")
    assert tree.stale() == []
    source = (
        (tree.root / "source/a.md").read_text().replace("lemon", "acid").replace("base", "plug")
    )
    messages = [finding.message for finding in tree.write(source).findings()]
    assert "[-lemon-]{+acid+}" in messages[0]
    assert "[-base-]{+plug+}" in messages[1]


CATALOGUE = f'msgid ""\nmsgstr "Language: fr\\n"\n\nmsgid "{k.SCALE}"\nmsgstr "{k.TARTRE}"\n'


@pytest.mark.parametrize(
    ("name", "template"),
    [("po/fr.po", "po/kettle.pot"), ("locale/fr/LC_MESSAGES/kettle.po", "locale/kettle.pot")],
)
def test_a_catalogue_is_merged_with_its_template(tmp_path, name, template):
    tree = Tree(tmp_path, target=CATALOGUE, name=name)
    new = f'msgid "{k.SCALE.replace("vinegar", "lemon")}"\nmsgstr ""\n'
    rule = f'[[documents]]\ntarget = "{name.replace("fr", "{lang}")}"\n'
    plant(tmp_path, {"enface.toml": LANGUAGES + rule, template: new})
    assert tree.run("update") == 0
    (finding,) = tree.findings()
    assert "[-vinegar-]{+lemon+}" in finding.message
    files = tree.files()
    tree.run("update")
    assert tree.files() == files
    assert tree.write(target=edited(tree.text, finding.fixes[-1].edits)).findings() == []
    assert "fuzzy" not in tree.text


def test_a_fuzzy_message_can_be_repaired(tmp_path):
    entry = f'#, fuzzy, c-format\n#| msgid "{k.SCALE}"\nmsgid "{k.SCALE.replace("3", "6")}"\nmsgstr "{k.TARTRE}"\n'  # noqa: E501
    tree = Tree(tmp_path, target=entry, name="target/a.po")
    repaired = edited(entry, tree.findings()[0].fixes[0].edits)
    assert repaired == f'#, c-format\nmsgid "{k.SCALE}"\nmsgstr "{k.TARTRE}"\n'.replace("3", "6")


def test_check_prints_the_findings(tree, capsys):
    tree.write(k.BLUE)
    capsys.readouterr()
    assert tree.run("check", "--json") == 1
    (found,) = json.loads(capsys.readouterr().out)
    assert (found["file"], found["line"], found["code"]) == ("target/a.md", 3, "source-changed")


CONFLICT = "\n<<<<<<< HEAD\nOui\n=======\nNon\n>>>>>>> main\n"


@pytest.mark.parametrize(
    ("source", "target", "cause"),
    [
        ("\n", k.TARGET, "source/a.md is empty"),
        (k.SOURCE + CONFLICT, k.TARGET, "source/a.md, line 11: resolve"),
        (k.BLUE, k.TARGET + CONFLICT, "target/a.md, line 11: resolve"),
    ],
)
def test_nothing_is_updated_from_a_broken_file(tree, capsys, source, target, cause):
    files = tree.write(source, target).files()
    assert tree.run("update") == 2
    assert cause in capsys.readouterr().err
    assert tree.files() == files


def test_a_conflict_that_is_shown_as_code_is_none(tree):
    assert tree.write(f"{k.SOURCE}\n```{CONFLICT}```\n").run("update") == 0
    assert CONFLICT in tree.text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_record_is_read_as_windows_saves_it(tree, encoding):
    (record,) = tree.root.glob(".enface/records/**/*.jsonl")
    record.write_bytes((record.read_text("utf-8") + "\n").replace("\n", "\r\n").encode(encoding))
    assert tree.write(k.BLUE).stale() == STALE
