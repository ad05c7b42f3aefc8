"""What a project keeps on purpose, on a first `check` with nothing trained."""

import json
import re
from contextlib import chdir
from pathlib import Path

import pytest

from checked import Checked, message
from enface.cli.main import main
from enface.features.checks.core.rules import NAMES
from enface.memory.glossary import Glossary, Term
from enface.project.project import Project
from enface.text.pairs import Pair
from trees import plant

START = 'source-language = "en"\ntarget-languages = ["{}"]\n[neural]\nmodel = "off"\n'
RULES = '[[documents]]\nsource = "en/{path}"\ntarget = "{lang}/{path}"\n'
RULES += '[[documents]]\ntarget = "{lang}.po"\n'
TITLE = {"en/a.md": "# Proving basket\n\nDust it with flour.\n"}
TITLE["fr/a.md"] = "# Proving basket\n\nSaupoudrez-le de farine.\n"
USES = {
    "Fill the proving basket now.": "Remplissez le proving basket maintenant.",
    "Dry the proving basket well.": "Séchez bien le proving basket.",
}


@pytest.fixture
def check(tmp_path, capsys):
    def rows(files, settings="", language="fr", top=""):
        plant(tmp_path, {"enface.toml": top + START.format(language) + RULES + settings, **files})
        with chdir(tmp_path):
            main(["check", "--json"])
        return [row["code"] for row in json.loads(capsys.readouterr().out)]

    return rows


def test_a_term_that_other_pages_keep(check):
    others = {f"en/{n}.md": old for n, old in enumerate(USES)}
    others |= {f"fr/{n}.md": new for n, new in enumerate(USES.values())}
    assert check(TITLE | others) == []


def test_pages_that_are_not_translated_teach_nothing(check):
    others = {f"{side}/{n}.md": old for n, old in enumerate(USES) for side in ("en", "fr")}
    assert check(TITLE | others) == ["untranslated"] * 3


def test_a_term_that_the_memory_keeps(check, tmp_path):
    assert check(TITLE) == ["untranslated"]
    with Project.find(tmp_path).open_store() as store:
        store.add("old.tmx", [Pair(*pair) for pair in USES.items()])
    assert check(TITLE) == []


@pytest.mark.parametrize(
    ("source", "target", "code", "keep"),
    [
        ("Proving basket", "Proving basket", "untranslated", "proving *"),
        ("Then run bake the loaf.", "Lancez ensuite bake the loaf ici.", "fragment", "bake * *"),
        ("Sing rise and shine with me", "Chantez rise and shine with me", "untranslated",
         "Rise and shine with me"),
        ("Light the oven.", "Allumez le oven.", "term", "oven"),
    ],
)  # fmt: skip
def test_listed_words(check, source, target, code, keep):
    files = {"fr.po": message(source, target), "terms.tsv": "oven\tfour\n"}
    start = 'glossaries = ["terms.tsv"]\n'
    assert check(files, top=start) == [code]
    assert check(files, f'[checks]\nkeep = ["{keep}"]\n', top=start) == []


@pytest.mark.parametrize(
    ("language", "source", "target", "codes"),
    [
        ("de", "oven preheat: error", "oven preheat: Fehler", []),
        ("de", "a loose crumb was found", "loses Stück wurde gefunden", []),
        ("ja", "Pass the props to it.", "それに props を渡します。", []),
        ("fr", "{n, plural, one {# tin} other {# tins}}",
         "{n, plural, one {# moule beurré} other {# moules beurrés}}", []),
        ("fr", "Put it in the oven now.", "Mettez-le dans the oven maintenant.", ["fragment"]),
    ],
)  # fmt: skip
def test_hints_in_a_translation(check, language, source, target, codes):
    assert check({f"{language}.po": message(source, target)}, language=language) == codes


def test_one_rule_can_be_switched_off(check):
    files = {"fr.po": message("Flour: ", "La  farine")}
    assert check(files) == ["punctuation"] * 2
    assert check(files, '[checks]\noff = ["double-space"]\n') == ["punctuation"]


def test_a_term_is_cased_as_its_language_does():
    glossary = Glossary([Term("heat", "ısı", "")], "en", "tr")
    assert Checked("The heat is low.", "Isı düşük.", "en tr", glossary=glossary).findings == []


def test_the_manual_has_a_row_for_every_code_and_rule_and_no_other():
    names = set()
    for page in ("checks", "revision"):
        manual = (Path(__file__).parents[2] / f"docs/{page}.md").read_text("utf-8")
        for head, rows in re.findall(r"(?m)^(\| (?:Code|Rule) \|.*)\n((?:\|.*\n)+)", manual):
            columns = head.count("Code |") + head.count("Rule |")
            for row in rows.splitlines():
                names.update(re.findall(r"`([\w-]+)`", "".join(row.split("|")[1 : columns + 1])))
    assert names == NAMES


@pytest.mark.parametrize("command", ["check", "doctor"])
def test_a_name_that_switches_nothing_off_is_a_note(tmp_path, capsys, command):
    off = '[checks]\noff = ["double-spaces", "source-retouch", "fragment"]\n'
    plant(tmp_path, {"enface.toml": START.format("fr") + RULES + off})
    plant(tmp_path, {"fr.po": message("Flour", "Farine")})
    with chdir(tmp_path):
        assert main([command]) == 0
    (note,) = (line for line in "".join(capsys.readouterr()).splitlines() if "[checks]" in line)
    assert "“double-spaces”" in note
    assert note.endswith("The nearest is “double-space”.")
