import shutil
import subprocess
import sys
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import get_args

import pytest

from checked import Checked, message
from enface.errors import EnfaceError
from enface.features.keylog.core.grammar import grammar_of
from enface.features.keylog.core.lexicon import Lexicon
from enface.languages import guess, language
from enface.languages.code_pages import likely_code_pages
from enface.languages.language import Language, all_languages, get_language
from enface.memory.glossary import Glossary, Term
from enface.text.sentences import sentence_spans

MADE_UP = """
alphabet = "ğı"
code-pages = "cp1254"
capitals = { "ı" = "I" }
common-words = "zo vek mirra ulu"
abbreviations = "Gub"
determiners = "zo"

[number-words]
7 = "plimsa"

[edges]
contractions = { "vek zo" = "vezo" }

[inflection]
nouns = [["a", "unkle"]]

[grammar.parts.determiner]
signs = ['NP/N']
words = "zo"

[grammar.parts.noun]
signs = ['N Thing']
forms = "*"
guess = "*"
"""


@pytest.fixture
def add(tmp_path, monkeypatch):
    """Adds a file to a copy of the folder."""
    folder = shutil.copytree(language.FOLDER, tmp_path / "languages")
    monkeypatch.setattr(language, "FOLDER", folder)
    # Other tests hold on to the languages that are loaded already.
    monkeypatch.setattr(language, "_language", cache(language._language.__wrapped__))

    def forget():
        for cached in (get_language, guess._clues):
            cached.cache_clear()

    def add(tag, text):
        (folder / f"{tag}.toml").write_text(text, encoding="utf-8")
        forget()

    yield add
    forget()


def what_is_known(tag):
    number = Checked(None, message("Bake 7 loaves now.", "Mirra plimsa ulu."), f"en {tag}")
    return {
        "guess": guess.guess_language("Zo tarn vek mirra ulu.") == tag,
        "sentences": len(sentence_spans("Zo Gub. Tarn vek ulu.", tag)) == 1,
        "code page": likely_code_pages("dağ ılık".encode("cp1254"), [tag]) == ["cp1254"],
        "term": bool(Glossary([Term("ırma", "river")], tag, "en").in_source("Irmunkle vek")),
        "number": "number" not in number.codes,
        "fragment": get_language(tag).edges.joined("vek", "zo") == [("vezo",)],
        "parser": not Lexicon(tag).is_content("zo"),
    }


def test_one_file_adds_a_language(add):
    add("qaa", MADE_UP)
    known, unknown = what_is_known("qaa"), what_is_known("qab")
    assert [name for name in known if not known[name]] == []
    # Where no speller knows the language, any missing number may be in words.
    assert [name for name in unknown if unknown[name]] in ([], ["number"])


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("abbreviations = ", "line 1|end of document"),
        ('abreviations = "Gub"', "there is no key `abreviations`"),
        ('abbreviations = ["Gub"]', "`abbreviations` must be text"),
        ('spaces = "no"', "`spaces` must be true or false"),
        ('code-pages = "cp9999"', "cp9999, which is no code page"),
        ("alphabet = 'z-a'", "`alphabet` has a bad pattern"),
        ('digits = "012"', "ten digits"),
        ('[inflection]\nnouns = [["a"]]', "`inflection.nouns` has the row"),
        ('[inflection]\nnouns = [["a", "b", "("]]', "bad pattern"),
        ("[[edges.liaisons]]\nforms = {}", "`edges.liaisons.when` is missing"),
        ("[grammar.parts.verb]\nsigns = ['S']", "`grammar.parts.noun` is missing"),
        ("[grammar.parts.noun]\nsigns = ['N/']", "N/ is not a category"),
    ],
)
def test_a_broken_file_is_named_with_its_fault(add, text, complaint):
    add("qaa", text)
    with pytest.raises(EnfaceError, match=rf"qaa\.toml: .*({complaint})"):
        grammar_of(get_language("qaa"))
    assert get_language("fr").determiners


def test_every_file_that_ships_is_sound():
    languages = all_languages()
    assert len(languages) == len(list(language.FOLDER.glob("*.toml"))) - 1
    for one in languages:
        assert "noun" in grammar_of(one).parts
        assert one.forms.of_entry("enface") & one.forms.in_text("enface")


def test_a_file_adds_to_the_more_general_ones():
    assert {"Dr", "bzw"} <= get_language("de-AT").abbreviations
    assert get_language("pt_br") is get_language("pt")
    assert get_language("no") is get_language("nb")
    traditional = get_language("zh-TW")
    assert (traditional.code_pages, traditional.spaces) == (("cp950",), False)
    assert get_language("../common").tag == "und"


def test_only_the_file_that_is_asked_for_is_read():
    script = """
import sys
read = []
sys.addaudithook(lambda event, args: event == "open" and read.append(str(args[0])))
import enface.languages.guess, enface.text.sentences
enface.text.sentences.sentence_spans("Un. Deux.", "fr")
print(*(path for path in read if path.endswith(".toml")), sep="\\n")
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert [Path(path).stem for path in run.stdout.splitlines()] == ["common", "fr"]


def keys_of(kind):
    for field in fields(kind) if is_dataclass(kind) and not hasattr(kind, "ROW") else ():
        yield field.name.replace("_", "-")
        for inner in (field.type, *get_args(field.type)):
            yield from keys_of(inner)


def test_the_manual_has_every_key():
    page = (language.FOLDER.parents[1] / "docs" / "languages.md").read_text(encoding="utf-8")
    missing = {key for key in keys_of(Language) if f"`{key}`" not in page and f"[{key}" not in page}
    assert missing == {"tag"}
