import pytest

import kettle as k
from enface.text.pairs import Pair
from kettle import Tree

BLUE_LAMP = k.LAMP.replace("red", "blue")
BOTH = k.BLUE.replace("vinegar", "lemon")


def stale(session, text):
    return [f.span.of(text) for f in session.findings(text) if f.code.startswith("source-")]


def save(session, text):
    session.findings(text)
    session.save(text)
    session.findings(text)
    session.settle()


def records(tree):
    return [path.read_text("utf-8") for path in tree.root.glob(".enface/records/**/*.jsonl")]


def test_saving_records_what_was_translated_in_one_file(tmp_path, start):
    tree = Tree(tmp_path, target="")
    session = start(tmp_path)
    save(session, k.TARGET.partition("## ")[0])
    save(session, k.TARGET.replace(f"\n{k.CORDON}\n", ""))
    assert len(records(tree)) == 1
    tree.write(BOTH.replace("cord", "long cord"))
    assert [text for _, text in tree.stale()] == [k.VOYANT, k.TARTRE]


def test_saving_vouches_for_nothing_else(tmp_path, start):
    tree = Tree(tmp_path)
    session = start(tmp_path)
    save(session, k.TARGET.replace("chauffe", "chaufe"))
    assert records(tree) == []
    save(session, tree.text.replace("le cordon", "la rallonge"))
    (record,) = records(tree)
    assert k.CORD in record
    assert k.LAMP not in record


@pytest.mark.parametrize("basis", ["confirm", "commit"])
def test_a_retyped_sentence_is_cleared_and_its_old_translation_stays_at_hand(
    tmp_path, start, basis
):
    tree = Tree(tmp_path)
    tree.commit() if basis == "commit" else tree.run("confirm")
    tree.write(BOTH)
    session = start(tmp_path)
    revising = session.project.revision
    assert stale(session, k.TARGET) == [k.VOYANT, k.TARTRE]
    assert revising.is_outdated(session.path, Pair(BLUE_LAMP, k.VOYANT.replace("ff", "f")))
    assert not revising.is_outdated(
        session.path, Pair(BLUE_LAMP, k.VOYANT.replace("rouge", "bleu"))
    )
    for typed in ("", "Un voy", k.VOYANT.replace("rouge", "bleu")):
        text = k.TARGET.replace(k.VOYANT, typed)
        assert stale(session, text) == [k.TARTRE]
        assert revising.old_pair(session.path, BLUE_LAMP) == (k.LAMP, k.VOYANT)
    assert revising.old_pair(session.path, k.FILL) is None
    save(session, text)
    assert tree.stale() == [("source-changed", k.TARTRE)]
    assert stale(session, k.TARGET) == [k.VOYANT, k.TARTRE]
    tree.write(BOTH.replace("blue", "green"))
    assert "[-blue-]{+green+}" in tree.findings()[0].message


def test_mark_as_up_to_date_outlasts_the_session(tmp_path, start):
    tree = Tree(tmp_path).commit().write(BOTH)
    session = start(tmp_path)
    text = k.TARGET.replace("voyant", "voy$0ant")
    session.take(text, session.actions(text, "quickfix")["Mark as up to date"])
    assert stale(session, k.TARGET) == [k.TARTRE]
    assert tree.stale() == [("source-changed", k.TARTRE)]


def test_what_git_wrote_into_the_file_is_not_recorded(tmp_path, start):
    tree = Tree(tmp_path)
    session = start(tmp_path)
    session.findings(k.TARGET)
    pulled = tree.write(target=k.TARGET.replace("le cordon", "la rallonge")).text
    session.findings(pulled)
    save(session, pulled.replace("Entretien", "Nettoyage"))
    assert "rallonge" not in "".join(records(tree))


def test_a_source_that_changes_under_an_open_page_is_followed(tmp_path, start):
    tree = Tree(tmp_path, target="")
    session = start(tmp_path)
    save(session, k.TARGET)
    tree.run("confirm")
    tree.write(k.BLUE.replace("3 months", "4 months"))
    assert stale(session, k.TARGET) == [k.VOYANT, k.TARTRE]
    repaired = k.TARGET.replace("3 mois", "4 mois")
    assert stale(session, repaired) == [k.VOYANT]
    retyped = repaired.replace("rouge", "bleu")
    assert stale(session, retyped) == []
    save(session, retyped)
    assert tree.stale() == []
