import pytest
from hypothesis import given
from hypothesis import strategies as st

import garden
from enface.learn import kneser_ney
from enface.learn.corpus import encode
from enface.learn.endings import Endings
from enface.learn.keys import END
from enface.learn.ngrams import NgramModel
from enface.text.pairs import Pair


@pytest.fixture(scope="module")
def statistics(tmp_path_factory):
    return garden.trial(tmp_path_factory.mktemp("garden")).models.statistics


@pytest.mark.parametrize(
    ("source", "target"), [("yellow", "jaune"), ("flower", "fleur"), ("sells", "vend")]
)
def test_the_lexicon_holds_both_directions(statistics, source, target):
    entry = statistics.words.entry(source)
    assert entry.forward[target] > 0.7
    assert entry.reverse[target] > 0.7


def test_phrases_are_reordered_as_the_target_language_wants(statistics):
    whole = [p for p in statistics.phrases.matching(["red", "flower"]) if p.end - p.start == 2]
    assert max(whole, key=lambda phrase: phrase.probability).keys == ["fleur", "rouge"]


def test_successors_are_listed_within_a_prefix(statistics):
    within = statistics.target.starting_with("R")
    assert set(statistics.successors.after(["la", "fleur"], within, 5)) == {"rouge"}


def test_a_capital_at_the_start_is_kept_for_names_only():
    corpus = encode([Pair("a", "Le chat de Marie"), Pair("b", "Marie voit le chat")])
    assert list(corpus.target.vocabulary.keys) == ["chat", "de", "le", "Marie", "voit"]


def ngram_model(folder, sentences):
    side = encode(Pair("x", sentence) for sentence in sentences).target
    path = folder / "model.arpa"
    path.write_text("".join(kneser_ney.NgramEstimate(side).arpa_lines()), "utf-8")
    return NgramModel(path), [*side.vocabulary.keys, END, "never-seen"]


WORDS = st.lists(st.sampled_from(["a", "b", "c", "dé", ",", "1"]), min_size=1, max_size=8)


@pytest.mark.parametrize("room", [1000, 6])
@given(st.lists(WORDS, min_size=1, max_size=12), WORDS)
def test_kenlm_finds_that_probabilities_sum_to_one(tmp_path_factory, room, sentences, history):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kneser_ney, "_MOST_NGRAMS", dict.fromkeys((2, 3, 4), room))
        model, keys = ngram_model(tmp_path_factory.mktemp("lm"), map(" ".join, sentences))
    assert (10 ** model.scores(history[1:], keys)[:, 0]).sum() == pytest.approx(1, abs=1e-3)


def test_a_word_of_many_contexts_beats_a_commoner_word_of_one(tmp_path):
    sentences = ["san francisco"] * 9 + [f"{word} lunettes" for word in "abcde"]
    model, _ = ngram_model(tmp_path, sentences)
    francisco, lunettes = model.scores(["unknown"], ["francisco", "lunettes"])[:, 0]
    assert lunettes > francisco


def test_endings_carry_over_to_new_cognates():
    endings = Endings()
    for pair in (("biology", "biologie"), ("geology", "géologie"), ("house", "maison")):
        endings.observe(*pair)
    assert list(endings.guesses("virology")) == ["virologie"]
    assert endings.guesses("mouse") == {}


@given(st.lists(st.tuples(st.text(min_size=1), st.text(min_size=1)), min_size=1, max_size=4))
def test_any_text_can_be_trained_on(tmp_path_factory, pairs):
    trial = garden.trial(tmp_path_factory.mktemp("any"), [Pair(*pair) for pair in pairs])
    effort = trial.type_with_default([Pair("Hello 2 you", "Bonjour 2 vous")])
    assert effort.characters == len("Bonjour 2 vous")
