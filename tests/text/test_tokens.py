import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.languages.casing import fold
from enface.text.tokens import tokenize


@pytest.mark.parametrize(
    "cut",
    [
        "l'|Union| d’|abord",
        "the| EU|'s| plan| don|'t",
        "'|quoted|'| word",
        "15 000,5| et| 3.5|%",
        "%s| of| %1$d|,| {name}| $HOME| %(count)d| --force",
        "see| `a. b`| and| [|this|](https://example.org/a_(b))|.",
        "`|Go|'|,| I| said|.| `|Now|.",
        "<kbd>|Ctrl|</kbd>| **|now|**",
        "at| https://example.org/?a=1|.| me@example.org",
        "設|定|を|保|存|API|。",
        "cafe\u0301| snake_case",
    ],
)
def test_tokens(cut):
    found = [token.text for token in tokenize(cut.replace("|", ""))]
    assert found == [piece.lstrip(" ") for piece in cut.split("|")]


@given(st.text(st.sampled_from("ab é'’`<>[]()%s1,.{}*\n設😀")))
def test_tokens_hold_everything_but_spaces(text):
    tokens = tokenize(text)
    assert all(text[token.start : token.end] == token.text for token in tokens)
    assert "".join(token.text for token in tokens).replace(" ", "") == text.replace(" ", "")


@pytest.mark.parametrize("opener", ["`", "](", "<a ", "{{", "<!-- "])
def test_an_opener_that_never_closes_protects_nothing(opener):
    assert {token.kind for token in tokenize(opener + "some words " * 500)} == {"mark", "word"}


def test_folding_drops_latin_accents_only():
    assert [fold(word) for word in ("Épidémie", "が", "한국")] == ["epidemie", "が", "한국"]
