from random import Random

import pytest

from enface.features.keylog.core.alternation import IDLE_MS, Alternation
from enface.features.keylog.core.events import Accepted, Change, Ignored, Shown
from enface.features.keylog.core.log_journal import Journal, Splice
from enface.features.keylog.core.log_suggestions import Ghost


def outcome(script):
    """`?` shows, `=` lists in a menu, `+` inserts, `k` types as a plugin reports it."""
    events = []
    journal = Journal("", 0, events.append)
    for step in script.split("|"):
        kind, text, end = step[0], step[1:], len(journal.text)
        if kind == "?":
            journal.shown(0, Ghost(end, text))
        elif kind == "=":
            journal.listed(Ghost(end, item) for item in text.split(","))
        else:
            journal.edit(0, [Splice(end, "", text)], journal.text + text, "key" * (kind == "k"))
    told = {
        Shown: lambda event: f"shown {event.text}",
        Accepted: lambda event: f"{'all' if event.whole else 'part'} {event.text}",
        Ignored: lambda _: "ignored",
    }
    return "|".join(told[type(event)](event) for event in events if type(event) in told)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("?le four|+le four", "shown le four|all le four"),
        ("?le four|+le|? four|+ four", "shown le four|part le|all  four"),
        ("?le four|+le|+x", "shown le four|part le"),
        ("?le four|+l|?e four|+e four", "shown le four|all e four"),
        ("?le|+l|+e", "shown le|ignored"),
        ("?le four|+la", "shown le four|ignored"),
        ("?le four|kle", "shown le four"),
        ("?le four|?", "shown le four|ignored"),
        ("?le four|+l|?a|+e four", "shown le four|ignored|shown a|ignored|shown e four|all e four"),
        ("=le four,le|+le", "shown le|all le"),
        ("=le four|+x|+le four", ""),
    ],
)
def test_what_becomes_of_a_suggestion(script, expected):
    assert outcome(script) == expected


def test_a_suggestion_that_replaces_its_word_is_an_insertion():
    events = []
    journal = Journal("Le f", 0, events.append)
    journal.shown(5, Ghost(4, "our"))
    journal.edit(9, [Splice(3, "f", "four")], "Le four")
    assert events[1:] == [Change(9, 4, "", "our", "suggestion"), Accepted(9, "our", whole=True)]


def test_blocks_are_balanced_in_random_order_and_breaks_do_not_count():
    blocks, kinds, now = Alternation(1, Random(0)), {}, 0
    for key in range(40 * 60):
        now += 1000
        blocks.work(now)
        kinds[blocks.block] = blocks.suggesting
        if key % 100 == 0:
            now += IDLE_MS + 1
            blocks.work(now)
    assert len(kinds) == 40
    assert {(kinds[n], kinds[n + 1]) for n in range(0, 40, 2)} == {(True, False), (False, True)}


@pytest.mark.parametrize(
    ("old", "cursor", "new", "expected"),
    [
        ("a b\n", 1, "a  b\n", (1, "", " ")),
        ("a b\n", 2, "a  b\n", (2, "", " ")),
        ("a\n", 1, "a\n\n", (1, "", "\n")),
        ("elle\n", 2, "ele\n", (1, "l", "")),
        ("a\n", 1, "\n", (0, "a", "")),
        ("le four\n", 0, "le jour\n", (3, "f", "j")),
        ("four", 4, "f", (0, "four", "f")),
    ],
)
def test_a_line_that_is_sent_whole_is_cut_down_to_its_key(old, cursor, new, expected):
    assert Splice(0, old, new).trimmed(cursor) == expected
