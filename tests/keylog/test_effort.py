from random import Random

import pytest

from enface.features.keylog.core.effort import effort
from enface.features.keylog.core.events import (
    Accepted,
    Change,
    Ignored,
    Log,
    Paused,
    Resumed,
    Shown,
    Suggesting,
)


def sitting(*blocks, assigned=True):
    """Each block is (suggesting, keys a minute, minutes)."""
    events, time, length = [Change(0, 0, "", "")], 0, 0
    for on, speed, minutes in blocks:
        events.append(Suggesting(time, on, assigned))
        keys = max(round(speed * minutes / 10), 1)
        for _ in range(keys):
            time += round(60_000 * minutes / keys)
            events.append(Change(time, length, "", "x" * 10))
            length += 10
    return Log("log", events)


def test_only_what_stays_saves_keys():
    events = [
        Change(0, 0, "Source", "L"),
        Shown(1, 1, "e four chaud"),
        *(Change(2, 1, "", "e four", "suggestion"), Accepted(2, "e four", whole=False)),
        *(Change(3, 7, "", " chaud", "suggestion"), Accepted(3, " chaud", whole=True)),
        Change(4, 7, " chaud", ""),
        *(Change(5, 0, "Le four", "", "cut"), Change(6, 0, "", "Le four", "undo")),
        *(Shown(7, 7, " est"), Change(8, 7, "", "."), Ignored(8)),
        Change(9, 8, "", " Collé.", "paste"),
        Change(9, 8, "", " A long passage from nowhere."),
    ]
    found = effort([Log("log", events, "Source")])
    assert (found.characters, found.keys_saved, found.share_saved) == (8, 4, 0.5)
    assert (found.shown, found.taken, found.taken_whole) == (2, 1, 1)


def test_breaks_and_pauses_are_left_out():
    events = [Change(time, 0, "", "x") for time in (0, 30_000, 900_000, 930_000)]
    events += [Paused(931_000), Resumed(950_000), Change(950_000, 0, "", "unseen", "unlogged")]
    found = effort([Log("log", events)])
    assert found.with_suggestions is None
    assert (found.without_suggestions.minutes, found.without_suggestions.per_minute) == (1, 4)


@pytest.mark.parametrize(
    ("helped", "finding"),
    [(150, "were faster: +4"), (70, "were slower"), (101, "not clearly")],
)
def test_the_verdict(helped, finding):
    blocks = [(on, (helped if on else 100) + n, 5) for n in (-8, 0, 6, 12) for on in (True, False)]
    found = effort(
        [sitting(*blocks[:4]), sitting(*blocks[4:]), sitting((True, 900, 60), assigned=False)]
    )
    assert finding in found.verdict
    assert (found.alternated, found.with_suggestions.blocks) == (True, 4)
    assert "may be the cause" in effort([sitting(*blocks, assigned=False)]).verdict


@pytest.mark.parametrize("minutes", [[], [5, 5, 5], [60, 1, 1, 1, 1, 1]])
def test_too_little_is_said_to_be_so(minutes):
    blocks = [(on, 200 if on else 100, length) for length in minutes for on in (True, False)]
    found = effort([sitting(*blocks)])
    assert found.ratio_interval is None
    assert "too little to tell" in found.verdict


def test_the_interval_holds_the_truth_as_often_as_it_says():
    chance, held = Random(1), 0
    for _ in range(400):
        blocks = [
            (on, (120 if on else 100) * chance.lognormvariate(0, 0.3), chance.uniform(1.5, 2.5))
            for on in (True, False) * 5
        ]
        low, high = effort([sitting(*blocks)]).ratio_interval
        held += low <= 1.2 <= high
    assert 0.92 <= held / 400 <= 0.98
