from dataclasses import replace
from functools import cache
from math import log, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.evaluate.retrieval import measures
from enface.evaluate.retrieval.measures import MEASURES, MeasuredRows
from enface.evaluate.retrieval.segments import characters, ngrams, segment, segment_weights, words


def by_definition(measure, one, other, weight):
    """The tutorial's formulas, with no index and no bound."""

    def dot(s, t):
        return sum(weight[e] * s.count(e) * t.count(e) for e in set(s))

    @cache
    def distance(s, t):
        if not s or not t:
            return sum(weight[e] for e in s + t)
        kept = distance(s[:-1], t[:-1]) if s[-1] == t[-1] else np.inf
        return min(distance(s[:-1], t) + weight[s[-1]], distance(s, t[:-1]) + weight[t[-1]], kept)

    def run(s, t):
        return min(3, run(s[:-1], t[:-1]) + 1) if s and t and s[-1] == t[-1] else 0

    @cache
    def sequential(s, t):
        if not s or not t:
            return 0
        matched = sequential(s[:-1], t[:-1]) + run(s, t) * weight[s[-1]]
        return max(sequential(s[:-1], t), sequential(s, t[:-1]), matched)

    lengths = sum(weight[e] for e in one + other)
    match measure.name:
        case "vector space":
            return dot(one, other) / sqrt(dot(one, one) * dot(other, other))
        case "token intersection":
            shared = sum(weight[e] * min(one.count(e), other.count(e)) for e in set(one))
            return 2 * shared / lengths
        case "edit distance":
            return -distance(one, other)
        case "edit similarity":
            return 1 - distance(one, other) / lengths
    return 2 * sequential(one, other) / (sequential(one, one) + sequential(other, other))


def nearest(measure, query, texts, weight=None, most=1):
    rows, vocabulary = segment(map(list, [*texts, query]), "unigrams")
    weights = np.array([weight[e] if weight else 1 for e in vocabulary], float)
    memory = MeasuredRows(rows.take(np.arange(len(texts))), weights, measure)
    return memory.nearest(rows[len(texts)], most)


@pytest.mark.parametrize(
    ("measure", "row", "value"),
    [
        (measures.VECTOR_SPACE, 2, 1),
        (measures.TOKEN_INTERSECTION, 2, 1),
        (measures.EDIT_DISTANCE, 3, -1),
        (measures.EDIT_SIMILARITY, 3, 6 / 7),
        (measures.CORRESPONDENCE, 3, 4 / 5),
    ],
)
def test_winter_rain(measure, row, value):
    (found,) = nearest(measure, "冬の雨", ["夏の雨", "雨の夏", "雨の冬", "真冬の雨"])
    assert found == (row, pytest.approx(value))
    assert not nearest(measure, "冬の雨", ["雨があがったあとで"])


TEXTS = st.text("abcde", max_size=9)


@pytest.mark.parametrize("measure", MEASURES, ids=lambda measure: measure.name)
@given(
    query=TEXTS,
    texts=st.lists(TEXTS, min_size=1, max_size=25),
    weight=st.fixed_dictionaries({e: st.sampled_from([1, 0, 0.2, 3.7]) for e in "abcde"}),
    strictness=st.sampled_from([1, 0.1, 2]),
    most=st.integers(1, 3),
)
def test_bounds_and_halting_lose_nothing(measure, query, texts, weight, strictness, most):
    measure = replace(measure, threshold=measure.threshold * strictness)
    least = measure.threshold
    least *= -sum(weight[e] for e in query) if measure.form == "distance" else 1
    values = {
        row: by_definition(measure, query, text, weight)
        for row, text in enumerate(texts)
        if any(weight[e] for e in set(query) & set(text))
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(measures, "_FIRST_BATCH", 1)
        found = nearest(measure, query, texts, weight, most)
    top = sorted((value for value in values.values() if value >= least - 1e-9), reverse=True)
    assert [value for _, value in found] == pytest.approx(top[:most])
    assert [values[row] for row, _ in found] == pytest.approx(top[:most])


def test_segments():
    def shown(order):
        return [gram.replace("\x1f", "") for gram in ngrams(characters("バルブ。"), order)]

    assert shown("bigrams") == ["バル", "ルブ"]
    assert shown("mixed") == ["バ", "バル", "ル", "ルブ", "ブ"]
    assert characters("A, b") == ["a", " ", "b"]
    assert words("メインバルブの内部、Stop 2!") == ["メインバルブ", "の", "内部", "stop", "2"]


@pytest.mark.parametrize(
    ("weighting", "expected"),
    [
        ("uniform", [1, 1, 1]),
        ("idf", [log(4), log(4 / 3), log(2)]),
        ("character type", [1, 0.2, 1]),
        ("stop words", [1, 0, 1]),
        ("length", [3, 1, 2]),
    ],
)
def test_weights(weighting, expected):
    rows, vocabulary = segment(map(words, ["バルブの内部", "の、の内部", "の"]), "unigrams")
    assert segment_weights(weighting, vocabulary, rows).tolist() == pytest.approx(expected)
