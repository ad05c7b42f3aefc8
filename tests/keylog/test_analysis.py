from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from drafts import Draft
from enface.features.keylog.core.analysis import analyse
from enface.features.keylog.core.replay import moments
from enface.features.keylog.core.situation import Settings

PAPERS = ("same-class", "interchangeable-class")


def found(draft, language="de", translations=None, **settings):
    analysis = analyse(draft.log(), language, Settings(**settings), translations=translations)
    return [replacement[1:4] for replacement in analysis.replacements]


@pytest.mark.parametrize(
    ("language", "text", "old", "new", "judge"),
    [
        (
            "de",
            "Die Form eines Balls Papier ist rund.",
            "Balls Papier",
            "Papierballs",
            "same-class",
        ),
        ("en", "He threw a ball of paper away.", "ball of paper", "paper ball", "same-class"),
        ("de", "Die Erklärung ist schwer.", "Die Erklärung", "Das zu erklären", "unpacking"),
        (
            "de",
            "Zur Speicherung dient es.",
            "Zur Speicherung",
            "Wenn gespeichert wird",
            "unpacking",
        ),
        ("en", "It helps in the storage of data.", "in the storage of", "to store", "unpacking"),
        (
            "fr",
            "Avant la suppression ou la modification, lisez.",
            "la modification",
            "de modifier",
            "unpacking",
        ),
        ("es", "Sirve para la explicación.", "la explicación", "explicarlo todo", "unpacking"),
        ("en", "Big ridges fall and small ones form.", "ones", "ridges", "ellipsis"),
        ("es", "Los planes debe seguir.", "debe", "deben", "word-form"),
        ("fr", "Il faut fermer la porte.", "fermer", "verrouiller", "same-category"),
        ("fr", "Il part parce que tu pars.", "parce que", "puisque", "same-place"),
        ("nl", "Hij koopt een wagen vandaag.", "wagen", "auto", "same-category"),
        ("zh", "增加其客户的法案。", "法案", "账单", "same-category"),
        ("de", "Er kam mit dem Zug an.", "mit dem Zug", "gestern", "same-place"),
    ],
)
def test_a_replacement_is_found_once_and_named(language, text, old, new, judge):
    assert found(Draft(text).retype(old, new), language) == [(old, new, judge)]


def test_a_word_first_spelt_as_in_the_source_is_no_slip():
    keys = "Die Energy<ie bleibt."
    assert found(Draft(source="The energy stays.").type(keys)) == [
        ("Energy", "Energie", "source-spelling")
    ]
    assert found(Draft(source="The power stays.").type(keys)) == []


def test_a_noun_fills_an_ellipsis_only_if_it_came_before():
    def supplied(noun):
        draft = Draft("Die Kanten brechen und kleinere werden gebildet.")
        return found(draft.after("kleinere").type(f" {noun}"))

    assert supplied("Kanten") == [("kleinere", "kleinere Kanten", "ellipsis")]
    assert supplied("Ecken") == []


def test_groups_make_classes_interchangeable():
    draft = Draft("Hier liegt die Papierkugel noch.").retype("kugel", "bälle")
    assert found(draft, judges=PAPERS) == []
    assert found(draft, judges=PAPERS, groups=[["Kugeln", "Ball"]]) == [
        ("Papierkugel", "Papierbälle", "interchangeable-class")
    ]


def test_the_blacklist_names_classes():
    draft = Draft("Die Mengen sind da und der Ball auch.")
    draft.retype("Mengen", "Massen").retype("Ball", "Stein")
    assert len(found(draft)) == 2
    assert found(draft, blacklist=["Menge"]) == [("Ball", "Stein", "same-category")]


def test_two_translations_of_one_source_word():
    def judge(source):
        draft = Draft("Der Wagen steht.", source).retype("Wagen", "Personenwagen")
        return found(draft, translations=lambda word: ["wagen", "perso"] * (word == "car"))[0][2]

    assert (judge("The car stands."), judge("The cart stands.")) == ("same-source", "same-category")


def test_an_addition_nearby_is_paired_within_the_reach():
    draft = Draft("Eine Kugel liegt dort schon als da.").retype("Kugel ", "")
    draft.after("als ").type("Ball ")
    groups = [["Kugel", "Ball"]]
    assert found(draft) == []
    assert found(draft, groups=groups) == [
        ("Kugel liegt dort schon als", "liegt dort schon als Ball", "interchangeable-class")
    ]
    assert found(draft, groups=groups, reach=15) == []


def test_an_addition_is_paired_within_the_window():
    def with_detour(keys, **settings):
        draft = Draft("Der Wagen steht.\n").retype("Wagen", "")
        draft.after("\n").type("x" * keys).after("Der ").type("Zug")
        return found(draft, **settings)

    assert with_detour(30) == with_detour(60, window=80) == [("Wagen", "Zug", "same-category")]
    assert with_detour(60) == with_detour(30, window=20) == []


def test_words_that_change_places():
    draft = Draft("Es un coche nuevo hoy.").retype(" nuevo", "").after("un ").type("nuevo ")
    assert found(draft, "es") == [("coche nuevo", "nuevo coche", "same-class")]
    draft = Draft("Él viene hoy aquí.").retype(" hoy", "").after("Él ").type("hoy ")
    assert found(draft, "es") == [("viene hoy", "hoy viene", "word-order")]


def test_the_new_words_may_be_typed_before_the_old_are_removed():
    draft = Draft("Der Wagen steht.").after("Der ").type("Zug ").retype("Wagen ", "")
    assert found(draft) == [("Wagen", "Zug", "same-category")]


def test_each_attempt_at_one_place_is_a_replacement():
    draft = Draft("Der Wagen steht.").retype("Wagen", "Zug").retype("Zug", "Bus")
    assert [hit[:2] for hit in found(draft)] == [("Wagen", "Zug"), ("Zug", "Bus")]


def test_typing_that_runs_on_is_not_part_of_the_new_wording():
    draft = Draft().type(
        "Er hat <<<<wird morgen mit dem Zug in die Stadt fahren und dort arbeiten."
    )
    assert found(draft) == [("hat", "wird", "same-category")]


@pytest.mark.parametrize(
    "keys",
    [
        "Der Bakk<<ll ist rund.",
        "Der ball <<<<<Ball ist rund.",
        "Dre Ball ist<<<<<<<<<<<er Ball ist rund.",
        "Der Bal list<<<<<l ist rund.",
        "Der Ball ist kug<<<rund.",
        "Der Ball its <<<st rund.",
        "Der Ball its ru~<<<<<st rund.",
        "Der Ball sit <<<<ist rund.",
    ],
)
def test_slips_are_counted_apart(keys):
    analysis = analyse(Draft().type(keys).log("de"))
    assert (analysis.replacements, len(analysis.slips)) == ([], 1)


def test_a_slip_that_is_mended_later():
    draft = Draft().type("Das korelliert gut. Mehr nicht.").retype("korell", "korrel")
    analysis = analyse(draft.log("de"))
    assert (analysis.replacements, [slip.typed for slip in analysis.slips]) == ([], ["korelliert"])


def test_what_is_no_replacement():
    assert found(Draft("Der große Ball rollt.").retype("große ", "")) == []
    assert found(Draft("Der Ball rollt.").after("Der ").type("große ")) == []
    assert found(Draft("Der Ball rollt.").change(4, 4, "Zug", "reload")) == []
    source = "The ball is round."
    assert found(Draft(source, source).change(0, 17, "D").type("er Ball ist rund")) == []


def test_an_editor_may_send_the_whole_line_for_one_word():
    draft = Draft("Der Wagen steht.").change(0, 16, "Der Zug steht.")
    assert found(draft) == [("Wagen", "Zug", "same-category")]


def test_the_language_is_given_or_logged_or_guessed():
    draft = Draft().type("Der Ball ist nicht auf dem Tisch und wird von ihr gesucht.")
    assert analyse(draft.log("nl"), "fr").language == "fr"
    assert analyse(draft.log("nl")).language == "nl"
    assert analyse(draft.log()).language == "de"
    assert analyse(Draft().log()) == ("und", [], [])


WORDS = st.sampled_from(
    ["der ", "Ball", " Kugel ", "kleinere", " ", "<<<", "<", "~", ".", "\n", "账"]
)
MOVES = st.tuples(st.floats(0, 1), st.integers(0, 12), st.lists(WORDS, max_size=4).map("".join))


@given(st.lists(MOVES, max_size=12), st.sampled_from(["de", "zh"]))
def test_a_replacement_says_truly_where_its_wordings_stood(moves, language):
    draft = Draft("Die Kugel und kleinere werden mit dem Ball aus Papier gebildet. " * 2)
    for where, length, keys in moves:
        draft.change(round(where * len(draft.text)), length, "")
        for key in keys:
            draft.type(key if draft.cursor or key != "<" else "")
    log = draft.log(language)
    texts = [log.start_text, *(moment.text for moment in moments(log))]
    for hit in analyse(log, settings=Settings(groups=[["Ball", "Kugel"]])).replacements:
        assert hit.old and hit.new and hit.first <= hit.last
        assert hit.old_span.of(texts[hit.first]) == hit.old
        assert hit.new_span.of(texts[hit.last + 1]) == hit.new


def test_a_typo_of_an_earlier_sitting_is_a_slip():
    analysis = analyse(Draft("Le disqeu est plein.").retype("disqeu", "disque").log("fr"))
    assert (analysis.replacements, [slip.typed for slip in analysis.slips]) == ([], ["disqeu"])


def test_a_common_word_is_finished_without_a_space():
    log = Draft().type("Der Koffer~<<<<<<Rucksack ist da.").log("de")
    assert analyse(log).replacements == []
    assert analyse(log, dictionary={"koffer"}).replacements[0][1:3] == ("Koffer", "Rucksack")


def test_a_suggestion_that_is_taken_back_at_once_is_replaced():
    draft = Draft().type("Der Ko").change(6, 0, "ffer", "suggestion").type("<<<<<<Rucksack ist da.")
    assert found(draft) == [("Koffer", "Rucksack", "same-category")]


def test_markup_holds_no_wordings():
    draft = Draft("Siehe [den Weg](http://a.b/pfad) und `wert` mit %(name)s.")
    draft.retype("pfad", "strasse").retype("wert", "zahl").retype("name", "titel")
    assert found(draft.retype("Weg", "Plan")) == [("Weg", "Plan", "same-category")]


def test_an_escape_of_a_catalogue_is_no_part_of_a_word():
    draft = Draft('msgstr "Er kam\\nheute hier').type(" an.\\nBald geht er.")
    log = replace(
        draft.retype("heute", "gestern").retype("Bald", "Nun").log("de"), document="de.po"
    )
    assert [hit[1:3] for hit in analyse(log).replacements] == [
        ("heute", "gestern"),
        ("Bald", "Nun"),
    ]
