import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.errors import EnfaceError
from enface.evaluate import alignment as baseline
from enface.evaluate.alignment import (
    align_in_context,
    align_paragraphs,
    gale_church,
    length_score,
    without_compensation,
)

LENGTHS = [random.Random(n).randrange(40, 900) for n in range(40)]


def pairs(pairings):
    return [(list(old), list(new)) for old, new in pairings if old and new]


def test_the_papers_example_of_the_score():
    assert length_score(10, 20) == pytest.approx(1.8257, abs=1e-4)
    assert length_score(110, 120) < length_score(10, 20) < length_score(100, 200)


@pytest.mark.parametrize("size", [1, 2, 15])
def test_an_insertion_may_have_any_length(size):
    target = [*LENGTHS[:20], *[3000] * size, *LENGTHS[20:]]
    expected = [([n], [n + size * (n >= 20)]) for n in range(40)]
    assert pairs(align_in_context(LENGTHS, target)) == expected
    assert pairs(align_in_context(target, LENGTHS)) == [pair[::-1] for pair in expected]


def test_a_paragraph_may_have_been_split():
    target = [*LENGTHS[:5], LENGTHS[5] // 2, LENGTHS[5] // 2, *LENGTHS[6:]]
    assert ([5], [5, 6]) in pairs(align_in_context(LENGTHS, target))


@pytest.mark.parametrize(("between", "left"), [(2, 0), (3, 0), (4, 4)])
def test_pairs_between_compensating_errors_are_undone(between, left):
    inner = [(range(n + 1, n + 2), range(n, n + 1)) for n in range(between)]
    last = range(between + 1, between + 1), range(between, between + 1)
    assert len(pairs(without_compensation([(range(1), range(0)), *inner, last]))) == left


def test_sentences_are_aligned_within_their_paragraphs():
    source, target = [[100, 40, 60], [300]], [[100, 102], [140, 160]]
    assert pairs(align_paragraphs(source, target)) == [([0], [0]), ([1, 2], [1]), ([3], [2, 3])]


@given(*[st.lists(st.integers(1, 400), max_size=12)] * 2)
def test_every_segment_is_in_one_pairing(source, target):
    for align in (align_in_context, gale_church):
        pairings = align(source, target)
        assert [n for old, _ in pairings for n in old] == list(range(len(source)))
        assert [n for _, new in pairings for n in new] == list(range(len(target)))


def test_texts_past_the_limit_are_refused(monkeypatch):
    monkeypatch.setattr(baseline, "MOST_CELLS", 100)
    with pytest.raises(EnfaceError, match="--baseline"):
        align_in_context(LENGTHS, LENGTHS)
