"""Translations that keep their source in comments, beside the file that it came from."""

import pytest

import kettle as k
from kettle import Tree
from revision.test_draft import MARK
from trees import FOLDERS, LANGUAGES, plant


def quoting(*pairs):
    return "\n".join(f"<!--\n{source}\n-->\n{target}\n" for source, target in pairs)


PAIRS = [
    (f"{k.FILL} {k.LAMP}", f"{k.REMPLIR} {k.VOYANT}"),
    (f"## Care\n\n{k.SCALE}", f"## Entretien\n\n{k.TARTRE}"),
    (k.CORD, k.CORDON),
]
SOURCE, TARGET = "\n\n".join(source for source, _ in PAIRS) + "\n", quoting(*PAIRS)
RULES = {
    "source": FOLDERS,
    "both": FOLDERS + "source-in-comments = true\n",
    "implied": '[[documents]]\ntarget = "{lang}/{path}"\nsource-in-comments = true\n',
}


def revised(root, rule, new, target=TARGET):
    tree = Tree(root, new, target, name="fr/a.md" if rule == "implied" else "target/a.md")
    plant(root, {"enface.toml": LANGUAGES + RULES[rule], "en/a.md": new})
    return tree


@pytest.mark.parametrize("rule", RULES)
def test_a_change_of_the_file_is_found(tmp_path, rule):
    assert revised(tmp_path, rule, SOURCE).stale() == []
    new = SOURCE.replace("red", "blue")
    tree = revised(tmp_path, rule, new)
    assert tree.stale() == [("source-changed", k.VOYANT)]
    (finding,) = tree.findings()
    span = finding.source_span or finding.elsewhere[2]
    assert span.of(new) == k.LAMP.replace("red", "blue")
    tree.run("confirm")
    assert tree.stale() == []


CHANGES = {
    "changed": ("red", "blue", TARGET.replace("red", "blue")),
    "repaired": ("3 m", "6 m", TARGET.replace("3 m", "6 m")),
    "removed": (f"\n{k.CORD}\n", "", quoting(*PAIRS[:2])),
    "added": (k.CORD, f"{k.STORE}\n\n{k.CORD}", quoting(*PAIRS[:2], (k.STORE,) * 2, PAIRS[2])),
    "added within": (
        "Care\n",
        f"Care\n\n{k.STORE}\n",
        TARGET.replace("Care\n", f"Care\n\n{k.STORE}\n").replace("tien\n", f"tien\n\n{k.STORE}\n"),
    ),
}


@pytest.mark.parametrize(("old", "new", "expected"), CHANGES.values(), ids=CHANGES)
def test_update_keeps_the_comments_in_step(tmp_path, old, new, expected):
    tree = revised(tmp_path, "both", SOURCE.replace(old, new))
    assert tree.run("update") == 0
    assert MARK.sub("", tree.text).rstrip() == expected.rstrip()
    assert len(tree.stale()) == len(MARK.findall(tree.text))
    files = tree.files()
    tree.run("update")
    assert tree.files() == files


def test_a_remark_in_a_comment_is_not_lost(tmp_path):
    remark = "À revoir avec Camille avant la publication."
    target = TARGET.replace(f"{k.SCALE}\n-->", f"{k.SCALE}\n\n{remark}\n-->")
    tree = revised(tmp_path, "both", SOURCE.replace("3 m", "6 m"), target)
    tree.run("update")
    assert "6 mois" in tree.text
    assert remark in tree.text
