from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.errors import EnfaceError
from enface.project.config import Config, DocumentRule, load_config, parse_config, render_config
from trees import FOLDERS, LANGUAGES

WHOLE = """version = 1
source-language = "EN"
target-languages = ["fr", "pt_br"]
memories = ["tm/*.tmx"]
glossaries = ["termes-clés.tsv"]
[[documents]]
source = 'docs\\{path}'
target = "{lang}/{path}"
source-ref = "upstream/main"
[completion]
language-model = "lm/{lang}.arpa"
[neural]
model = "off"
[keylog]
enabled = false
"""
RULE = LANGUAGES + "[[documents]]\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_every_key(tmp_path, encoding):
    (tmp_path / "enface.toml").write_text(WHOLE, encoding=encoding, newline="\r\n")
    assert load_config(tmp_path / "enface.toml") == Config(
        "en",
        ("fr", "pt-BR"),
        (DocumentRule("{lang}/{path}", "docs/{path}", "upstream/main"),),
        memories=("tm/*.tmx",),
        glossaries=("termes-clés.tsv",),
        language_model="lm/{lang}.arpa",
        neural_model="off",
        keylog_enabled=False,
    )


def test_a_code_page_of_the_projects_own_languages(tmp_path):
    text = LANGUAGES.replace("fr", "RU_ru") + 'memories = ["память.tmx"]  # Старые переводы\n'
    (tmp_path / "enface.toml").write_text(text, encoding="cp1251")
    assert load_config(tmp_path / "enface.toml").memories == ("память.tmx",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a = ", "not valid TOML"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("a" + ".a" * 400_000 + " = 1", "nested too deeply"),
        ("version = " + "9" * 5000, "a number that is far too long"),
        ("version = 0x" + "f" * 5000, "a number that is far too long"),
        ("source-language = “en”", "straight quotes"),
        ('source-language =\u00a0"en"', "plain space"),
        (LANGUAGES + r'memories = ["tm\client.tmx"]', "Write paths with /"),
        (LANGUAGES + r'memories = ["tm\new.tmx"]', "Write paths with /"),
        (RULE + r'target = "docs\fr.po"', "Write paths with /"),
        (LANGUAGES + f"memories = {['a'] * 1001}", "more than 1,000 items"),
        (LANGUAGES + FOLDERS * 1001, "more than 1,000 [[documents]]"),
        ("", "`source-language` is missing"),
        ("version = 2\nnew = 1", "Upgrade enface"),
        ('source_language = "en"', "Did you mean `source-language`?"),
        ('source-language = "English"', '"English" is not a language tag'),
        ('source-language = "en"\ntarget-languages = "fr"', "must be a list"),
        ('source-language = "en"\ntarget-languages = ["EN"]', "both the source"),
        (LANGUAGES + FOLDERS + "memories = []", "Move it above the first table"),
        (LANGUAGES + "[completion]\neagerness = 2", "must be a number from 0 to 1"),
        (LANGUAGES + "[completion]\neagerness = true", "must be a number from 0 to 1"),
        (LANGUAGES + "[documents]", "double brackets"),
        (LANGUAGES + '[keylog]\nenabled = "yes"', "`enabled` in [keylog] must be true or false"),
        (LANGUAGES.replace('"fr"', '"fr", "de"') + FOLDERS, "needs {lang}"),
        (RULE + 'traget = "a"', "[[documents]] number 1. Did you mean `target`?"),
        (RULE + 'target = "fr/*.md"', "one {path}"),
        (RULE + 'target = "fr/"', 'Did you mean "fr/{path}"?'),
        (RULE + 'target = "C:/fr/{path}"', "must be relative"),
        (RULE + 'target = "fr/{path}"\nsource = "en.md"', "needs {path}"),
        (RULE + 'target = "{path}"\nsource = "{path}"', "Add `source-ref`"),
        (RULE + 'target = "{path}"\nsource-ref = "--output=x"', "not a branch, tag or commit"),
    ],
    ids=lambda value: value[-30:],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(EnfaceError, match=r"^enface\.toml") as caught:
        parse_config(text, Path("enface.toml"))
    assert message in str(caught.value)


@given(st.text("aé \"'#😀", min_size=1), st.booleans())
def test_what_is_written_is_read_back(folder, in_comments):
    rule = DocumentRule(f"{folder}/{{path}}", "en/{path}", source_in_comments=in_comments)
    config = Config("en", ("fr",), (rule,))
    assert parse_config(render_config(config), Path("enface.toml")) == config


def test_an_unknown_format_is_refused_with_the_known_ones(tmp_path):
    text = (
        'source-language = "en"\ntarget-languages = ["fr"]\n[[documents]]\ntarget = "fr/{path}"\n'
    )
    with pytest.raises(EnfaceError, match=r'`format`.*no "word".*markdown, mdx, text, po'):
        parse_config(text + 'format = "word"', tmp_path / "enface.toml")
