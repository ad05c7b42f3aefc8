import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from enface.assets.neural import models as neural_models
from enface.features.fragments.core.gap import Gap
from enface.features.fragments.core.translator import Advice, NoTranslationError
from enface.features.fragments.models import load_translator
from enface.learn.statistics import Statistics
from enface.memory.glossary import Glossary, Term
from enface.text.edits import edited
from t5 import T5, prepared_t5_cache, project_with


@pytest.fixture(scope="module")
def translator(statistics):
    return load_translator(statistics, "en", "fr")


def sentences(translator, marked, source="", **advice):
    gap = Gap(*marked.split("|"), source)
    return [edited(gap.sentence, [one.edit]) for one in translator.translate(gap, Advice(**advice))]


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("Ma sœur arrose |the| fleur.", "Ma sœur arrose la fleur."),
        ("Ma sœur arrose |the| buisson.", "Ma sœur arrose le buisson."),
        ("Il arrose |the bed|.", "Il arrose le massif."),
        ("Il achète |the bed|.", "Il achète le lit."),
        ("Ma sœur vend |the yellow fruit|.", "Ma sœur vend le fruit jaune."),  # in no unit
        ("Ma sœur vend |25 flowers|.", "Ma sœur vend 25 fleurs."),
        ("|The gardener| arrose la fleur.", "Le jardinier arrose la fleur."),
        ("Ma sœur parle de |the bush|.", "Ma sœur parle du buisson."),
        ("Ma sœur dessine le |tree|.", "Ma sœur dessine l'arbre."),
        ("Ma sœur dessine la |the flower|.", "Ma sœur dessine la fleur."),
    ],
)
def test_the_best_translation_suits_the_sentence(translator, marked, expected):
    assert sentences(translator, marked)[0] == expected


def test_a_content_word_is_not_dropped_though_the_memory_often_fails_to_link_it(translator):
    found = sentences(translator, "Il vend |the red bush|.")
    assert "Il vend le buisson rouge." in found
    assert "Il vend le buisson." not in found


@pytest.mark.parametrize(
    ("fragment", "reason"),
    [
        (" ", "no words"),
        ("12 !", "no words"),
        ("la fleur rouge", "already in the target language"),
        ("the flower " * 5, "too long"),
        ("flower" * 100_000, "too long"),
        ("zxqwv", "no translation"),
        ("the zxqwv", "no translation"),
    ],
    ids=lambda text: text[:20],
)
def test_a_refusal_says_why(translator, fragment, reason):
    with pytest.raises(NoTranslationError, match=reason):
        sentences(translator, f"Ma sœur arrose |{fragment}|.")


def test_a_term_wins_alone_and_inside_a_fragment(translator):
    glossary = Glossary([Term("bush", "arbuste", "")], "en", "fr")
    assert (
        sentences(translator, "Il vend un |bush|.", glossary=glossary)[0] == "Il vend un arbuste."
    )
    best = sentences(translator, "Il vend |the yellow bush|.", glossary=glossary)[0]
    assert "arbuste" in best
    assert "jaune" in best
    empty = load_translator(Statistics(), "en", "fr")
    assert sentences(empty, "Il vend le |bush|.", glossary=glossary) == ["Il vend l'arbuste."]


def test_a_choice_of_words_holds_elsewhere_but_a_choice_of_article_does_not(translator):
    def choice(marked, text):
        proposals = translator.translate(Gap(*marked.split("|")), Advice())
        return next(one.choice for one in proposals if one.text == text)

    choices = [choice("Il vend |the bed|.", "le massif"), choice("Il vend |the| rose.", "la")]
    assert (
        sentences(translator, "Il achète |the bed|.", choices=choices)[0] == "Il achète le massif."
    )
    assert sentences(translator, "Il vend |the| rose.", choices=choices)[0] == "Il vend la rose."
    assert sentences(translator, "Il vend |the| fruit.", choices=choices)[0] == "Il vend le fruit."


_WORDS = [
    "the",
    "flower",
    "tree",
    "red",
    "le",
    "de",
    "l'",
    "du",
    " ",
    " ",
    ",",
    "-",
    "3",
    "%s",
    "😀",
    "\n",
    "'s",
    "庭",
    "▁",
]
_TEXTS = st.lists(st.sampled_from(_WORDS), max_size=6).map("".join)


@given(_TEXTS, _TEXTS, _TEXTS)
@settings(max_examples=300, deadline=None)
def test_any_gap_gets_a_refusal_or_up_to_five_ordered_proposals(translator, left, fragment, right):
    gap = Gap(left, fragment, right)
    translator.finder.runs(gap.sentence)
    try:
        proposals = translator.translate(gap, Advice())
    except NoTranslationError:
        return
    scores = [one.score for one in proposals]
    assert 0 < len(scores) <= 5
    assert scores == sorted(scores, reverse=True)
    assert all(
        0 <= one.edit.span.start < one.edit.span.end <= len(gap.sentence) for one in proposals
    )


def test_the_neural_model_translates_with_an_empty_memory(tmp_path, monkeypatch):
    monkeypatch.setenv("ENFACE_CACHE", str(prepared_t5_cache()))
    project = project_with(T5, tmp_path)
    neural = neural_models.load(neural_models.choose(project), project)
    translator = load_translator(Statistics(), "en", "fr")

    def best(marked, source=""):
        return sentences(translator, marked, source, neural=neural)[0]

    assert best("Nous allons à |the swimming pool| demain.") == "Nous allons à la piscine demain."
    assert best("Il parle de |the government|.") == "Il parle du gouvernement."
    assert best("Cette maison est très |old|.") in (
        "Cette maison est très ancienne.",
        "Cette maison est très vieille.",
    )
    assert best("Voici la |bank|", "Here is the bank of the river.") == "Voici la rive"
    with pytest.raises(NoTranslationError):
        best("Voici le |zxqwv|.")
