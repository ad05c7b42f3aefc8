import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.align.beads import Aligner, Costs
from enface.align.segments import Segment

COSTS = Costs({(1, 1): 0.0, (1, 2): 2.0, (2, 1): 2.0}, skip=3.0, added=3.0)


def same_text(source, target):
    return 8.0 if "".join(s.text for s in source) == "".join(t.text for t in target) else -8.0


def align(source, target):
    aligner = Aligner([Segment(text) for text in source], same_text, COSTS)
    return aligner.align([Segment(text) for text in target])


def test_merges_splits_gaps_and_additions():
    beads = align(["a", "b", "c", "de", "f", "g"], ["a", "bc", "d", "e", "x", "g"])
    shapes = [(list(bead.source), list(bead.target)) for bead in beads]
    assert shapes == [([0], [0]), ([1, 2], [1]), ([3], [2, 3]), ([], [4]), ([5], [5])]


def test_landmarks_bridge_a_long_gap():
    source = [f"room {n}" for n in range(100, 900)]
    beads = align(source, source[:2] + source[700:703])
    assert [bead.source.start for bead in beads] == [0, 1, 700, 701, 702]


def test_an_ambiguous_bead_has_low_confidence():
    sure, doubtful, _ = align(["a", "b", "b", "c"], ["a", "b", "c"])
    assert sure.confidence > 0.99
    assert doubtful.confidence == pytest.approx(0.5)


@given(st.lists(st.sampled_from(["a", "b", "ab"])), st.lists(st.sampled_from(["a", "b", "ab"])))
def test_beads_cover_the_target_in_order(source, target):
    beads = align(source, target)
    assert [index for bead in beads for index in bead.target] == list(range(len(target)))
    paired = [index for bead in beads for index in bead.source]
    assert paired == sorted(set(paired))
