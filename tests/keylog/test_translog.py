from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from drafts import Draft
from enface.errors import EnfaceError
from enface.features.keylog.core.events import Change, Cursor
from enface.features.keylog.core.replay import replayed
from enface.features.keylog.core.series import series_lines
from enface.features.keylog.core.translog import read_translog
from enface.features.keylog.core.translog_export import translog_lines
from enface.features.keylog.reading import open_log


def xml(*events, start="<TargetTextUTF8>Grüße</TargetTextUTF8>", end=""):
    lines = ["<LogFile>", start, "<Events>", *events, "</Events>", end, "</LogFile>"]
    return "\n".join(lines)


def key(cursor, kind, value, more="", time=1):
    return f'<Key Time="{time}" Cursor="{cursor}" Type="{kind}" Value="{value}" {more}/>'


def read(text, encoding="utf-8"):
    return read_translog(text.encode(encoding), "a.xml")


@pytest.mark.parametrize(
    ("event", "text"),
    [
        (key(5, "insert", "&lt;"), "Grüße<"),
        (key(1, "insert", "x", 'Block="3"'), "Gxe"),
        (key(1, "return", "[Return]", 'Block="1"'), "G\nüße"),
        (key(1, "delete", "[Back]", 'Text="##" Block="1"'), "Gße"),
        (key(1, "delete", "[Delete]", 'Block="3"'), "Ge"),
        (key(1, "delete", "[Back]"), "Güße"),
        (key(0, "delete", "[Back]"), "Grüße"),
        (key(0, "delete", "[Back]", 'Text="G"'), "rüße"),
        (key(0, "edit", "[Ctrl+V]", 'Paste="Fü" Block="3"'), "Füße"),
        (key(0, "edit", "[Ctrl+X]", 'Text="Gr" Block="2"'), "üße"),
        (key(0, "edit", "[Ctrl+C]", 'Text="Gr" Block="2"'), "Grüße"),
    ],
)
def test_keys(event, text):
    log = read(xml(event))
    assert (replayed(log), log.problems) == (text, [])


def test_a_selection_is_a_cursor_event():
    assert read(xml('<Mouse Time="4" Cursor="1" Block="2" Value="Up"/>')).events == [
        Cursor(4, 3, 1)
    ]


@pytest.mark.parametrize(
    "start",
    [
        r"<TargetText>{\rtf1\ansi{\fonttbl{\f0 Tahoma;}}\f0 s\'fc\par x\par}</TargetText>",
        "<TargetTextChar>"
        + "".join(f'<CharPos Value="{c}"/>' for c in ("s", "ü", "&#xA;", "x"))
        + "</TargetTextChar>",
        "<TargetTextUTF8><![CDATA[sü\r\nx]]></TargetTextUTF8>",
    ],
)
def test_the_starting_text(start):
    assert read(xml(start=start)).start_text == "sü\nx"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding):
    text = '<?xml version="1.0" encoding="windows-1252"?>' + xml(key(5, "insert", "é"))
    assert replayed(read(text, encoding)) == "Grüßeé"


def test_damage_is_named_and_the_rest_is_read():
    log = read(
        xml(
            key("x", "insert", "a"),
            '<Key Time="2" Cursor=>',
            key(99, "insert", "b", time=5),
            key(0, "insert", "c", time=3),
            end="<FinalText>other</FinalText>",
        )
    )
    assert log.events == [Change(5, 5, "", "b"), Change(5, 0, "", "c")]
    expected = ["5: ill-formed", "4: Cursor is 'x'", "5: a <Key>", "6: Cursor 99", "9: the keys"]
    for problem, start in zip(log.problems, expected, strict=True):
        assert problem.startswith(f"a.xml, line {start}")


def test_a_log_that_is_cut_anywhere_reads_up_to_the_cut():
    data = xml(*(key(5 + n, "insert", "ä") for n in range(3))).encode()
    for cut in range(data.index(b"<Events>"), len(data)):
        log = read_translog(data[:cut], "a.xml")
        assert log.problems
        assert replayed(log) == "Grüße" + "ä" * data[:cut].count(b"/>")


def test_entities_are_not_expanded():
    log = read('<!DOCTYPE x [<!ENTITY a "b">]>' + xml(start="<TargetTextUTF8>&a;</TargetTextUTF8>"))
    assert log.start_text == "&a;"
    assert "entities" in log.problems[0]


@pytest.mark.parametrize("data", [b"<tmx/>", b"words", bytes(range(256))])
def test_a_foreign_file_is_refused(data):
    with pytest.raises(EnfaceError, match=r"a\.xml, line 1: .* Translog"):
        read_translog(data, "a.xml")


TEXTS = st.text('ab \n\r\t<&">😀{\\', max_size=5)
CAUSES = st.sampled_from(["", "paste", "cut", "undo", "suggestion", "reload"])


@given(TEXTS, st.lists(st.tuples(st.floats(0, 1), st.integers(0, 3), TEXTS, CAUSES), max_size=8))
def test_an_export_is_well_formed_and_has_the_same_series(text, edits):
    draft = Draft(text)
    for where, length, inserted, cause in edits:
        start = round(where * len(draft.text))
        if inserted or draft.text[start : start + length]:
            draft.change(start, length, inserted, cause)
    exported = "\n".join(translog_lines(draft.log("de")))
    ElementTree.fromstring(exported)
    log = read(exported)
    assert (log.problems, log.target_language) == ([], "de")
    assert list(series_lines(log)) == list(series_lines(draft.log()))
    assert replayed(log) == log.final_text == draft.text.replace("\r\n", "\n")


def test_an_export_keeps_causes_and_places_despite_control_characters():
    draft = Draft("a\x01").change(2, 0, "\x00b", "reload")
    log = read("\n".join(translog_lines(draft.log())))
    assert log.events == [Change(150, 2, "", "\ufffdb", "reload")]


def test_the_public_logs_replay_to_their_final_text(data):
    logs = [open_log(path) for path in sorted((data / "keylogs/translog").glob("*.xml"))]
    assert len(logs) == 12
    for log in logs:
        assert replayed(log) == log.final_text
        assert len(log.problems) == ("TPR12_P06_P1" in log.name)
        again = read("\n".join(translog_lines(log)))
        assert list(series_lines(again)) == list(series_lines(log))
