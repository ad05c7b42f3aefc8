import pytest

from enface.assets.neural.models import choose, load
from enface.predict.masking import Mask
from enface.predict.subwords import AbandonedError, NeuralModel
from t5 import T5, prepared_t5_cache, project_with

HOUSE = "The house is wonderful."


@pytest.fixture(scope="module")
def translator(tmp_path_factory):
    project = project_with(T5, tmp_path_factory.mktemp("t5"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ENFACE_CACHE", str(prepared_t5_cache()))
        return load(choose(project), project)


@pytest.fixture
def model(translator):
    return NeuralModel(translator)


def test_every_beginning_of_a_word_leads_to_the_same_word(model):
    word = "merveilleuse"  # several pieces, so most beginnings end inside one
    for letters in range(2, len(word)):
        best = model.ask(HOUSE, f"La maison est {word[:letters]}", True)[0]
        assert (word[:letters] + best.text, best.whole) == (word, True)


def test_the_translators_choice_binds_what_follows(model):
    assert model.ask(HOUSE, "La maison est merv", True)[0].text == "eilleuse"
    assert model.ask(HOUSE, "Le logement est merv", True)[0].text == "eilleux"


@pytest.mark.parametrize(
    ("typed", "in_word"), [("", False), ("La", True), ("La", False), ("La maison ", False)]
)
def test_guesses_are_a_distribution(model, typed, in_word):
    assert 0.7 < sum(guess.probability for guess in model.ask(HOUSE, typed, in_word)) < 1.001


def test_the_end_is_foreseen(model):
    assert model.ask(HOUSE, "La maison est merveilleuse.", False)[0].ends


@pytest.mark.parametrize("piece", ["`a.b(c)`", "{name}", "https://example.org/a?b=1", "Łukasz"])
def test_what_the_model_cannot_spell_comes_through_intact(model, piece):
    guess = model.ask(f"I work _with_ {piece} today.", "Je travaille _avec_", False)[0]
    assert guess.text == " " + piece


def test_a_letter_that_the_model_lacks_gives_no_guess(model):
    assert model.ask(HOUSE, "La 設x", True) is not None
    assert model.ask(HOUSE, "La maŁ", True) == []


def test_a_mask_hides_tags_and_avoids_names_in_use():
    mask = Mask("Press X in [the `menu`](a.md), <b>now</b>.", str.isascii)
    assert mask.source == "Press X in [the Y](Z), now."
    assert mask.apply("Dans le [`menu`](a.md)\u00a0: ") == "Dans le [Y](Z) : "
    assert (mask.originals("Y"), mask.originals("X")) == (["`menu`"], ["X"])


def test_what_was_decoded_for_one_key_serves_the_next(model):
    model.ask(HOUSE, "La maison est m", True)
    model.ask(HOUSE, "La maison est merv", True)
    assert model.ask(HOUSE, "La maison est merveille", True, give_up=lambda: True)[0].text == "use"
    with pytest.raises(AbandonedError):
        model.ask(HOUSE, "Cette demeure est ", False, give_up=lambda: True)
