from enface.learn import recent as module
from enface.learn.recent import Recent
from enface.learn.statistics import Statistics
from enface.text.pairs import Pair


def learnt(*pairs):
    recent = Recent(Statistics())
    for pair in pairs:
        recent.learn(Pair(*pair))
    return recent


def best(recent, word):
    forward = recent.words.entry(word).forward
    return max(forward, key=forward.get)


def test_the_word_left_over_translates_the_word_left_over():
    recent = learnt(("Install the wheelbarrow module.", "Installez le module brouette."))
    assert (best(recent, "wheelbarrow"), best(recent, "module")) == ("brouette", "module")


def test_a_reworded_translation_leaves_no_trace_of_the_first():
    recent = learnt(("the shed", "la cabane"), ("the shed", "la remise"))
    assert "cabane" not in recent.words.entry("shed").forward
    assert recent.count("cabane") == 0
    assert list(recent.pairs()) == [Pair("the shed", "la remise")]


def test_the_oldest_pair_makes_room(monkeypatch):
    monkeypatch.setattr(module, "MOST_PAIRS", 2)
    recent = learnt(("one", "un"), ("two", "deux"), ("three", "trois"))
    assert [pair.target for pair in recent.pairs()] == ["trois", "deux"]
    assert recent.translations("one") == {}
