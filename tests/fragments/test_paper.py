import numpy as np
import pytest

from enface.errors import EnfaceError
from enface.evaluate.fragments.baselines import Configuration, PaperSystem, Weights
from enface.evaluate.fragments.examples import Thresholds, best_width, strong_renderings
from enface.evaluate.fragments.scoring import bleu, score
from enface.evaluate.fragments.test_sets import Item, generate
from enface.features.fragments.core.experts import Expert, Width
from enface.features.fragments.core.gap import Gap
from garden import MEMORY


def translated(statistics, name, marked, weights=(1, 1)):
    system = PaperSystem(statistics, Thresholds(0.01, 0.1), Weights(*weights))
    return system.translate(Gap(*marked.split("|")), Configuration.named(name))


@pytest.mark.parametrize("name", ["lm", "l2r0", "l2r2", "auto", "l3r1+LM", "auto+lm"])
def test_context_tells_two_translations_apart(statistics, name):
    assert translated(statistics, name, "Il arrose le |bed|.") == "massif"
    assert translated(statistics, name, "Il achète le |bed|.") == "lit"


@pytest.mark.parametrize(("name", "weights"), [("mlf", (1, 1)), ("l1r1", (1, 1)), ("lm", (1, 0))])
def test_without_that_context_they_get_the_same(statistics, name, weights):
    gaps = "Il arrose le |bed|.", "Il achète le |bed|."
    assert len({translated(statistics, name, gap, weights) for gap in gaps}) == 1


def test_an_unambiguous_fragment_is_mapped_and_an_unseen_one_is_skipped(statistics):
    assert translated(statistics, "l1r1", "Voici |waters| ici.") == "arrose"
    assert translated(statistics, "l1r1", "Voici |the red bush|.") is None


def test_auto_takes_the_narrowest_width_that_tells_them_apart(statistics):
    bitext = statistics.bitext
    renderings = strong_renderings(bitext, bitext.sample(("bed",), 100), Thresholds())
    assert best_width(bitext, renderings) == Width(2, 2)


def test_each_threshold_drops_weak_translations(statistics):
    def kept(*thresholds):
        sample = statistics.bitext.sample(("the",), 1000)
        return {
            one.keys
            for one in strong_renderings(statistics.bitext, sample, Thresholds(*thresholds))
        }

    assert kept(0, 1) > kept(0.1, 1) == kept(0, 0.8) == {("le",), ("la",)}
    assert len(kept(0, 0)) == 1


def test_the_expert_weighs_the_place_that_informs():
    contexts, labels = np.array([[1, 7], [1, 8], [2, 7], [2, 9], [2, 8]]), np.array([0, 0, 1, 1, 1])
    assert Expert(contexts, labels).votes(np.array([1, 9])).tolist() == [1, 0]


def test_an_unknown_configuration_is_refused():
    with pytest.raises(EnfaceError, match="l1 is no configuration"):
        Configuration.named("l1")


def test_generated_items_are_real_sentences_with_a_piece_of_their_source(statistics):
    items = list(generate(statistics.bitext, MEMORY[:40], Thresholds()))
    sources = {pair.target: pair.source for pair in MEMORY}
    assert len(items) == 40
    assert all(gap.fragment in sources[gap.left + right + gap.right] for gap, (right,) in items)


def test_the_measures():
    gap = Gap("Ma sœur arrose ", "it", " le matin.")
    items = [Item(gap, ["l'arbre", "la fleur rouge"])] * 4
    scores = score(items, ["l’ arbre,", "la fleur", "La Fleur", None])
    assert scores[:3] == pytest.approx((1 / 4, (1 + 2 / 3) / 4, 3 / 4))
    assert bleu(["abcde"], [["abcdx", "abcdxyz"]]) == pytest.approx((1 / 5) ** 0.25)
    assert bleu(["abcd"], [["abcde"]]) == pytest.approx(np.exp(-1 / 4))
