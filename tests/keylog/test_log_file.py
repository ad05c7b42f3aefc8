from contextlib import suppress

import msgpack
import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.errors import EnfaceError
from enface.features.keylog.core import events
from enface.features.keylog.core.events import Change, Log
from enface.features.keylog.core.log_file import Check, head_bytes, is_log, read_log, record_bytes
from enface.features.keylog.core.replay import replayed

EVENTS = [
    events.Suggesting(0, True, assigned=True),
    Change(5, 2, "", " "),
    events.Shown(9, 3, "pâte 😀"),
    Change(300, 3, "", "pâte", "suggestion"),
    events.Accepted(300, "pâte", whole=False),
    events.Cursor(400, 0, 2),
    events.Ignored(400),
    events.Paused(500),
    events.Resumed(70_000),
    Change(70_000, 0, "La", "Une", "unlogged"),
    events.Saved(70_100),
]
LOG = Log("a", EVENTS, "La", "The dough", "en", "fr", None, [], "fr/a.md", 1.5e9, False)
HEAD = head_bytes(LOG)
DATA = HEAD + b"".join(map(record_bytes, [*EVENTS, Check(70_100, "Une pâte")]))


def test_a_log_is_read_as_it_was_written():
    assert read_log(DATA, "a") == LOG


def test_the_first_version_stays_readable():
    head = {"document": "fr/a.md", "source_language": "en", "target_language": "fr", "began": 1.5e9}
    head |= {"exact_times": False, "source_text": "The dough", "start_text": "La"}
    assert list(_unpacked(DATA)) == [
        {"format": "enface-keylog", "version": 1},
        head,
        ["suggesting", 0, True, True],
        ["change", 5, 2, "", " ", ""],
        ["shown", 9, 3, "pâte 😀"],
        ["change", 300, 3, "", "pâte", "suggestion"],
        ["accepted", 300, "pâte", False],
        ["cursor", 400, 0, 2],
        ["ignored", 400],
        ["paused", 500],
        ["resumed", 70_000],
        ["change", 70_000, 0, "La", "Une", "unlogged"],
        ["saved", 70_100],
        ["check", 70_100, 4107453798],
    ]


def _unpacked(data):
    unpacker = msgpack.Unpacker()
    unpacker.feed(data)
    return unpacker


def test_a_log_cut_anywhere_gives_every_whole_event():
    ends = [len(HEAD)]
    for event in EVENTS:
        ends.append(ends[-1] + len(record_bytes(event)))
    for length in range(1, len(DATA)):
        log = read_log(DATA[:length], "a")
        whole = [end for end in ends if end <= length]
        assert log.events == EVENTS[: max(len(whole) - 1, 0)]
        assert bool(log.problems) == (length not in ends)
        if whole and log.problems:
            assert log.problems[0].startswith(f"a, byte {whole[-1]}: the log is cut off")


@pytest.mark.parametrize(
    ("record", "cause", "goes_on"),
    [
        (b"\xc1", "not valid msgpack", False),
        (b"\x00" * 9, "no record", False),
        (b"\xdd\x7f\xff\xff\xff", "not valid msgpack", False),
        (b"\x92\xa1\xff\x00", "not valid UTF-8", False),
        (msgpack.packb(["change", 0, 0, "Le", "", ""]), "does not fit", False),
        (msgpack.packb(["change", 0, "0"]), "wrong fields", False),
        (msgpack.packb(["gaze", 0, 1, 2]), "unknown kind", True),
        (msgpack.packb(["cursor", 0, 3, 3]), "outside the text", True),
        (msgpack.packb(["saved", -4]), "out of order", True),
        (record_bytes(Check(0, "Le")), "not the editor's", True),
    ],
)
def test_damage_is_placed_and_named(record, cause, goes_on):
    log = read_log(HEAD + record + DATA[len(HEAD) :], "a")
    (problem,) = log.problems
    assert problem.startswith(f"a, byte {len(HEAD)}: ")
    assert cause in problem
    assert replayed(log) == ("Une pâte" if goes_on else "La")


@given(st.integers(0, len(DATA) - 1), st.binary(min_size=1, max_size=3))
def test_no_damage_changes_the_text_unnoticed(place, noise):
    with suppress(EnfaceError):
        log = read_log(DATA[:place] + noise + DATA[place + len(noise) :], "a")
        assert log.problems or replayed(log) == "Une pâte"


@pytest.mark.parametrize("data", [b"", b"<LogFile/>", msgpack.packb({"format": "other"})])
def test_a_foreign_file_is_said_to_be_so(data):
    assert not is_log(data)
    with pytest.raises(EnfaceError, match="a is not a keystroke log"):
        read_log(data, "a")


def test_a_newer_log_is_refused():
    with pytest.raises(EnfaceError, match=r"format 2.*Upgrade"):
        read_log(msgpack.packb({"format": "enface-keylog", "version": 2}) + b"\xc1", "a")


def test_half_a_surrogate_pair_keeps_its_place():
    records = [Change(0, 0, "", "\ud83d"), Change(1, 0, "\ud83dL", "l"), Check(1, "la")]
    log = read_log(HEAD + b"".join(map(record_bytes, records)), "a")
    assert (replayed(log), log.problems) == ("la", [])
