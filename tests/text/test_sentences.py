import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.text.inline import COMMON
from enface.text.sentences import is_finished, sentence_spans


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        ("en", "It rains. ¦We stay in! ¦Do you mind?"),
        ("de", "Am 3. Mai kam Dr. Weber z. B. nach Ulm."),
        ("de-CH", "Er zählte bis 3. ¦Die anderen liefen los."),
        ("ja", "そうですね……分かりました。¦次へ。"),
        ("ja", "彼は「行く。待て。」と言った。¦**大事です。**¦次へ。"),
        ("zh", "你好！¦再见。"),
        ("hi", "यह घर है। ¦वह पेड़ है।"),
        ("fr", "M. Dupont est là. ¦« Il pleut. » ¦Vraiment ? ¦Oui."),
        ("fr", "« Tu viens ? » dit-elle."),
        ("es", "Vino la Sra. Ruiz. ¦¿Y tú?"),
        ("en", "Ask J. R. Smith, e.g. Monday. ¦See No. 5 on p. 12."),
        ("en", "He said no. ¦We chose plan B. ¦It worked."),
        ("en", "The U.S. Senate met in 2020. ¦Prices rose 1.5 points."),
        ("en", "Do **this.** ¦Then rest."),
        ("en", "Read **this. And this** first."),
        ("en", "Read [Part one. The start](a.md) now. ¦`run()` comes next."),
        ("en", "Call `a. B` or use soap.Hand here."),
        ("en", "Use `a*b`. ¦Then `c*d` too."),
        ("en", "Press <kbd>Ctrl</kbd> to go on."),
        ("en", 'It is new. <Badge text="beta" />'),
        ("en", "It is old.[^1] ¦(Really.) ¦Look (why not? Go on) here."),
        ("en", "1. Getting started"),
        ("tlh", "Wait... what? ¦Nothing."),
    ],
)
def test_sentences(language, marked):
    text = marked.replace("¦", "")
    found = [span.of(text) for span in sentence_spans(text, language)]
    assert found == [sentence.strip() for sentence in marked.split("¦")]


@pytest.mark.parametrize(
    ("text", "finished"),
    [("Il pleut.", True), ("**Oui !** ", True), ("Voici M.", False), ("Il pleut", False)],
)
def test_is_finished(text, finished):
    assert is_finished(text, "fr") is finished


@given(st.lists(st.sampled_from([*"aB3.。!`*_[]() \n", ". A", "](x)", "<b>", "**"])).map("".join))
def test_sentences_hold_all_the_text_and_cut_nothing_protected(text):
    spans = sentence_spans(text, "en")
    assert "".join("".join(span.of(text) for span in spans).split()) == "".join(text.split())
    assert not any(p.start < span.end < p.end for p in COMMON.spans(text) for span in spans)
