import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.features.keylog.core.chart import LONGEST, Chart
from enface.features.keylog.core.grammar import category
from enface.features.keylog.core.lexicon import Lexicon
from enface.features.keylog.core.signs import Meaning

GERMAN = Lexicon("de", ["Knäuel", "Aluminiumkugel", "zerknüllt"])
PAPER_BALL = Meaning("Thing", "ball", (("Material", "papier"),))


def readings(text, lexicon=GERMAN):
    cells = Chart(lexicon, text).cells(0, len(text))
    return {(span.of(text), s.category.name, s.meaning) for span, c in cells for s in c.signs}


def content(chart):
    return {span: (c.signs, c.is_whole) for span, c in chart.cells(0, len(chart.text))}


@pytest.mark.parametrize(
    "group",
    [
        "eines solchen Balls Papier",
        "eines solchen Papierballs",
        "der Ball aus Papier",
        "einpapierball",
    ],
)
def test_groups_of_one_class_have_one_semantic_structure(group):
    assert (group, "NP", PAPER_BALL) in readings(group)


def test_words_are_found_without_spaces_and_incomplete_groups_are_kept():
    found = {(text, name) for text, name, _ in readings("ein Papierball")}
    assert {("Papier", "N"), ("ball", "N"), ("ein Papier", "NP/N"), ("Papierball", "N")} <= found


def test_ambiguous_readings_are_kept():
    meanings = {meaning for text, _, meaning in readings("Ball Papier") if text == "Ball Papier"}
    assert {PAPER_BALL, Meaning("Thing", "papier", (("Classifier", "ball"),))} <= meanings


@pytest.mark.parametrize(
    ("language", "group", "head", "material"),
    [
        ("en", "a ball of paper", "ball", "paper"),
        ("en", "the paper balls", "ball", "paper"),
        ("fr", "une boule d’acier", "boule", "acier"),
        ("es", "las bolas de papel", "bola", "papel"),
    ],
)
def test_each_grammar_builds_nominal_groups(language, group, head, material):
    meaning = Meaning("Thing", head, (("Material", material),))
    assert (group, "NP", meaning) in readings(group, Lexicon(language))


def test_a_clause_has_its_participants():
    meaning = Meaning("Process", "lesen", (("Actor", "kind"), ("Goal", "buch")))
    assert ("das Kind liest ein Buch", "S", meaning) in readings("das Kind liest ein Buch")


def test_the_vocabulary_grows_from_texts_and_from_their_compounds():
    def pieces(lexicon):
        return {text for text, _, _ in readings("Aluminiumknäuels", lexicon)}

    assert {"Aluminium", "knäuels"} <= pieces(GERMAN)
    assert pieces(Lexicon("de")) == {"Aluminiumknäuels"}


def test_a_language_without_a_grammar_or_spaces_is_parsed():
    assert {"账", "单", "账单"} == {text for text, _, _ in readings("账单。", Lexicon("zh"))}


def test_a_category_must_be_well_formed():
    assert category(r"(S\NP:Actor)/NP:Goal").result is category(r"S\NP:Actor")
    with pytest.raises(ValueError, match="not a category"):
        category("(S/NP")


PIECES = [
    *["ein", "der ", "Papier", "ball", "s", " ", " ", "-", ".", "\n", "Knäuel", " aus ", "große "],
    *["ist ", "x", "账单", "7", "e\u0301", "İ", "x" * 30],
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)
EDITS = st.tuples(st.floats(0, 1), st.integers(0, 9), st.sampled_from(["", "", *PIECES]))


@pytest.mark.parametrize("lexicon", [GERMAN, Lexicon("zh", ["Papier", "ball"])], ids=["de", "zh"])
@given(TEXTS, st.lists(EDITS, min_size=1, max_size=8))
def test_editing_gives_the_chart_and_the_difference_that_parsing_anew_does(lexicon, text, edits):
    chart, unread = Chart(lexicon, text), Chart(lexicon, text)
    for where, length, inserted in edits:
        start = round(where * len(chart.text))
        length = min(length, len(chart.text) - start)
        before = set(chart.cells(0, len(chart.text)))
        removed, added = chart.edit(start, length, inserted)
        unread.edit(start, length, inserted)
        after = set(chart.cells(0, len(chart.text)))
        old, new = ({cell for _, cell in cells} for cells in (before, after))
        assert content(chart) == content(Chart(lexicon, chart.text))
        assert set(removed) == {placed for placed in before if placed.cell not in new}
        assert set(added) == {placed for placed in after if placed.cell not in old}
    assert content(unread) == content(chart)


def test_an_edit_touches_only_the_structures_around_it():
    chart = Chart(GERMAN, "der große Ball aus Papier und " * 20)
    place = chart.text.index("Ball", 300) + 4
    difference = chart.edit(place, 0, "s")
    assert difference.removed and difference.added
    for span, _ in difference.removed + difference.added:
        assert place - LONGEST <= span.start <= place + 1 and span.end >= place
