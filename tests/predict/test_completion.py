import pytest
from hypothesis import given
from hypothesis import strategies as st

import garden
from enface.align.focus import Focus
from enface.memory.glossary import Glossary, Term
from enface.predict.habits import Habits
from enface.spans import Span
from enface.text.pairs import Pair


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    return garden.trial(tmp_path_factory.mktemp("garden"))


def completer(trial=None, *written, languages=("en", "fr")):
    made = (trial or garden.trial(None, [], languages)).completer()
    for pair in written:
        made.learn(Pair(*pair))
    return made


def focus(source, target, **rest):
    return Focus(Span(0, len(source)), source, *target.split("$0"), **rest)


def check(completer, source, target, beginning):
    assert completer.suggest(focus(source, target))[: len(beginning)] == beginning


@pytest.mark.parametrize(
    ("source", "target", "beginning"),
    [
        ("Our neighbour buys the yellow fruit.", "Notre voisin achète le fruit $0", "jaune"),
        ("Today my sister sells the potato.", "Aujourd'hui ma sœur vend la p$0", "omme de terre"),
        ("The red bush and the yellow bush.", "Le buisson rouge et le buisson $0", "jaune"),
        ("The gardener draws.", "Le j$0", "ardinier dessine"),
        ("The gardener draws.", "LE JAR$0", "DINIER"),
        ("The flower", "La fleur du jard$0", "inier"),  # from the passive vocabulary
        ("My sister buys 1,200.5 kg.", "Ma sœur achète $0", "1 200,5"),
        ("My sister buys it on March 15, 2026.", "Ma sœur achète le 1$0", "5 mars 2026"),
        ("My sister sells the bush for €3.50.", "Ma sœur vend le buisson 3$0", ",50"),
        ("My sister draws `a.b(c, d)` today.", "Ma sœur dessine $0", "`a.b(c, d)`"),
        ("My sister draws `a.b(c, d)` today.", "Ma sœur dessine `a.b(c, $0", "d)`"),
        ("My sister buys %1$s today.", "Ma sœur achète %$0", "1$s"),
        ("She buys [the bush](/a/b.md#c).", "Elle achète [le buisson]$0", "(/a/b.md#c)"),
    ],
)
def test_suggestions(trained, source, target, beginning):
    check(completer(trained), source, target, beginning)


def test_an_exact_match_is_offered_whole_between_its_markup(trained):
    source, target = garden.MEMORY[5]
    ghost = completer(trained).suggest(focus(source, "$0", lead="## ", tail=" {#id}"))
    assert ghost == f"## {target} {{#id}}"


def test_a_close_match_steers_a_free_translation():
    free = "Veuillez patienter quelques instants pendant le chargement du rapport."
    written = completer(None, ("Please wait while the report is loading.", free))
    check(written, "Please wait while the map is loading.", "Veuillez $0", "patienter quelques")


def test_a_term_is_offered_in_the_next_sentence(trained):
    source, target = "Our neighbour sells a wheelbarrow.", "Notre voisin vend une b$0"
    assert "rouette" not in completer(trained).suggest(focus(source, target))
    taught = completer(trained, ("My sister buys the wheelbarrow.", "Ma sœur achète la brouette."))
    check(taught, source, target, "rouette")


def test_the_translators_apostrophe_and_spaces_are_kept():
    written = completer(None, ("Open the tool: one.", "Ouvrez l’outil\u00a0: un."))
    check(written, "Open the tool: two.", "Ouvrez l$0", "’outil\u00a0:")


def test_a_suggestion_stops_before_the_text_after_the_cursor(trained):
    source = "Our neighbour buys the yellow fruit today."
    ghost = completer(trained).suggest(
        focus(source, "Notre voisin achète le fruit j$0 aujourd'hui.")
    )
    assert ghost == "aune"


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("The gardener draws.", "Le jard$0inier dessine."),
        ("Whatever happens elsewhere.", "Quoi qu'il adv$0"),
        (" ", "$0"),
        ("word " * 5000, "Le j$0"),
    ],
)
def test_silence(trained, source, target):
    assert completer(trained).suggest(focus(source, target)) == ""


def test_alternatives_are_ranked(trained):
    found = completer(trained).alternatives(focus("She buys the red bush.", "Elle achète le $0"))
    assert found[0].text == "buisson"
    assert "rouge" in [alternative.text for alternative in found]


NOUNS = [("file", "ファイル"), ("setting", "設定"), ("picture", "画像"), ("report", "報告書")]
VERBS = [("Save", "保存"), ("Delete", "削除"), ("Show", "表示"), ("Print", "印刷")]
JAPANESE = [Pair(f"{v} the {n}.", f"{名}を{動}します。") for n, 名 in NOUNS for v, 動 in VERBS]


def test_a_target_without_spaces(tmp_path):
    trial = garden.trial(tmp_path, JAPANESE[:-1], ("en", "ja"))
    check(completer(trial), "Print the report.", "報告書を印$0", "刷します")


def test_a_source_without_spaces(tmp_path):
    trial = garden.trial(tmp_path, [Pair(*pair[::-1]) for pair in JAPANESE[:-1]], ("ja", "en"))
    check(completer(trial), "報告書を印刷します。", "Print the $0", "report")


BITS = st.sampled_from([*"al' ’`*[]()%s1,.\n設😀ßİ\u0301▁‹›", "le ", "fleur"])
ANYTHING = st.lists(BITS).map("".join)


@given(ANYTHING, ANYTHING, ANYTHING)
def test_any_text_gets_an_answer(trained, source, typed, following):
    anywhere = Focus(Span(0, len(source)), source, typed, following)
    learning = completer(trained, (typed, following))
    offered = [learning.suggest(anywhere), *(text for text, _ in learning.alternatives(anywhere))]
    assert not any("‹number›" in text or "</s>" in text for text in offered)


def doubt_after(habit):
    """How much a suggestion that was typed past still counts, after twenty right ones."""
    habits = Habits()
    for number in range(20):
        for typed in ("", *habit):
            habits.saw(f"sentence {number}", typed)
            habits.showed("mot"[len(typed) :])
    for typed in ("", "m"):
        habits.saw("last sentence", typed)
        habits.showed("mot")
    return habits.doubts()["mot"]


def test_typing_past_a_suggestion_rules_it_out_only_for_those_who_take_right_ones():
    assert doubt_after(["mot"]) < 0.1
    assert doubt_after(["m", "mo", "mot"]) > 0.9


@pytest.mark.parametrize(
    ("source", "target", "beginning"),
    [
        ("My sister buys the bush today.", "Ma sœur achète le $0", "massif"),
        ("Today my sister sells the potato.", "Aujourd'hui ma sœur vend la $0", "patate douce"),
        ("Today my sister sells the potato.", "Aujourd'hui ma sœur vend la patate $0", "douce"),
        ("My sister buys the bush today.", "Ma sœur achète le massif $0", "aujourd'hui"),
        ("My sister buys the bush today.", "Ma sœur $0", "achète"),
        ("Our neighbour buys the hoes.", "Notre voisin achète les b$0", "inette"),
    ],
)
def test_a_glossary_term_is_preferred(trained, source, target, beginning):
    terms = [Term("bush", "massif"), Term("potato", "patate douce"), Term("hoe", "binette")]
    made = completer(trained)
    made.guide(Glossary(terms, "en", "fr"), None)
    check(made, source + " ", target, beginning)


def test_a_changed_sentence_leans_on_its_old_translation(trained):
    made, old = completer(trained), "Chaque soir, ma cadette se procure un arbuste doré."
    made.guide(None, Pair("My sister buys the yellow bush each evening.", old))
    source = "My sister buys the yellow bush each morning."
    check(made, source, "Chaque matin, ma c$0", "adette")
