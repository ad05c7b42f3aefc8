"""Faults that users met in other tools, where the right result takes several features at once."""

import textwrap

import pytest

import garden
import kettle as k
from editing import eventually
from faults.workshop import run
from trees import plant

LINK = "[le guide complet de l'entretien](https://example.org/guides/{}/tartre-et-vinaigre.html)"


@pytest.mark.parametrize("change", ["delete", "correct"])
def test_a_wrong_translation_is_never_suggested_again(start, tmp_path, change):
    source, wrong, right = "The shed is locked.", "La brouette est zinguée.", "La remise est close."
    root = k.Tree(tmp_path, f"{source}\n", "").root
    plant(root, {"old.tsv": garden.as_tsv([*garden.MEMORY[:60], (source, wrong)])})
    for command in (("import", "old.tsv"), ("train",)):
        run(root, *command)
    session = start(root)
    assert session.ghost("") == wrong
    session.workspace.close()
    assert run(root, "unit", change, source, *[right] * (change == "correct")).status == 0
    for command in (("import", "old.tsv"), ("train",)):
        assert run(root, *command).status == 0
    session = start(root)
    assert "brouette" not in session.ghost("") + session.ghost("La b") + session.hover("$0")
    assert (right in session.hover("$0")) == (change == "correct")
    assert "brouette" not in run(root, "match", source).out + run(root, "concordance", "shed").out


def wrapped(text):
    """As an editor wraps Markdown: never inside the link."""
    whole = text.replace(link := LINK.format(1), link.replace(" ", "~"))
    lines = textwrap.wrap(whole, 40, break_long_words=False, break_on_hyphens=False)
    return "\n".join(lines).replace("~", " ") + "\n"


def test_a_long_link_stays_whole_in_a_wrapped_paragraph_that_is_updated(tmp_path):
    def source(version):
        address = LINK.format(version).partition("]")[2]
        return f"Read [the full guide to its care]{address} before you begin."

    target = wrapped(f"{k.REMPLIR} Lisez {LINK.format(1)} avant de commencer. {k.VOYANT}")
    tree = k.Tree(tmp_path, f"{k.FILL} {source(1)} {k.LAMP}\n", target)
    tree.run("confirm")
    added = "See [what the shop has to say about it](https://example.org/shop/kettles/index.html)."
    assert tree.write(f"{k.FILL} {source(2)} {k.LAMP} {added}\n").run("update") == 0
    assert LINK.format(2) in tree.text
    assert added[4:] in tree.text


def test_a_long_link_stays_whole_in_a_match_that_is_applied(start, tmp_path):
    source = f"Read [the full guide to its care]{LINK.format(1).partition(']')[2]} first."
    root = k.Tree(tmp_path, f"{k.FILL} {source}\n", "").root
    plant(root, {"old.tsv": f"{source}\tLisez d'abord {LINK.format(1)}.\n"})
    run(root, "import", "old.tsv")
    session, text = start(root), wrapped(f"{k.REMPLIR} Lisez$0")
    eventually(lambda: session.actions(text, "refactor.rewrite.match"))
    (action,) = session.actions(text, "refactor.rewrite.match").values()
    assert LINK.format(1) in session.take(text, action)
