import pytest

import garden
from checked import Checked, message
from enface.align.focus import Focus
from enface.features.fragments.core.gap import Gap, GapInContext
from enface.languages.casing import fold
from enface.languages.language import get_language
from enface.learn.statistics import Statistics
from enface.memory.concordance import Phrase
from enface.memory.glossary import Glossary, Term
from enface.spans import Span
from enface.text.pairs import Pair

FORMS = [
    ("tr", "ırmak", "Irmak", "IRMAK"),
    ("tr", "ileti", "İleti", "İLETİ"),
    ("az", "işıqlı", "İşıqlı", "İŞIQLI"),
    ("nl", "ijzer", "IJzer", "IJZER"),
    ("el", "φως", "Φως", "ΦΩΣ"),
    ("en", "item", "Item", "ITEM"),
]


@pytest.mark.parametrize(("tag", "small", "first", "capitals"), FORMS)
def test_each_case_leads_to_the_others(tag, small, first, capitals):
    language = get_language(tag)
    casing = language.casing
    assert casing.lower(first) == casing.lower(capitals) == casing.uncapitalized(first) == small
    assert (casing.capitalized(small), casing.upper(small)) == (first, capitals)
    assert casing.uncapitalized(capitals) == capitals
    assert language.stem(small) == language.stem(first) == language.stem(capitals)
    assert fold(small) == fold(first) == fold(capitals)


@pytest.mark.parametrize(("tag", "small", "first", "capitals"), FORMS)
def test_terms_and_phrases_are_found_in_any_case(tag, small, first, capitals):
    for written in (first, capitals):
        term = Term(small, small)
        glossary = Glossary([term], tag, tag)
        whole = Span(0, len(written))
        assert [sighting.span for sighting in glossary.in_source(written)] == [whole]
        assert glossary.in_target(term, written) == whole
        assert Phrase(small, tag).is_verbatim(written, whole)


def test_the_two_turkish_letters_are_told_apart():
    glossary = Glossary([Term("ılık", "warm"), Term("ilik", "marrow")], "tr", "en")
    found = [glossary.lookup(word) for word in ("ILIK", "İLİK")]
    assert [[term.target for term in terms] for terms in found] == [["warm"], ["marrow"]]


def test_the_start_of_a_greek_word_folds_as_in_the_whole():
    assert fold("οδόστρωμα").startswith(fold("ΟΔΟΣ"))


def test_the_term_check_and_its_fix():
    glossary = Glossary([Term("river", "ırmak"), Term("message", "ileti")], "en", "tr")
    right = message("The river is wide.", "Irmak geniştir.")
    assert Checked(None, right, "en tr", glossary=glossary).codes == []
    wrong = message("Message sent.", "Message gönderildi.")
    assert "İleti gönderildi." in Checked(None, wrong, "en tr", glossary=glossary).mended()


@pytest.mark.parametrize(
    ("tag", "learnt", "word", "expected"),
    [
        ("tr", "Bu ileti", "message", "İleti"),
        ("tr", "İleti", "message", "İleti"),
        ("tr", "Irmak", "river", "Irmak"),
        ("nl", "Het ijzer", "iron", "IJzer"),
    ],
)
def test_completion_opens_a_sentence_with_the_right_capital(tag, learnt, word, expected):
    completer = garden.trial(None, [], ("en", tag)).completer()
    completer.learn(Pair(f"{word.title()} one.", f"{learnt} 1."))
    source = f"{word.title()} falls far away today."
    offered = completer.alternatives(Focus(Span(0, len(source)), source, ""))
    assert expected in [one.text.split()[0] for one in offered]


def test_a_fragment_opens_a_sentence_with_the_right_capital():
    setting = GapInContext(Gap("", "Message", " geldi."), Statistics(), get_language("tr").casing)
    assert setting.written(("ileti",)) == "İleti"
