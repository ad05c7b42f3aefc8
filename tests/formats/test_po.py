import polib
from hypothesis import given
from hypothesis import strategies as st

from enface.formats import po
from enface.formats.po_units import PO
from enface.formats.units import Value
from enface.project.files import read_text
from enface.spans import Span

CATALOGUE = r"""# A kettle.
msgid ""
msgstr ""
"Language: fr\n"
"Plural-Forms: nplurals=2; plural=n > 1;\n"

#, fuzzy, c-format
#| msgid "Lid"
msgctxt "part"
msgid "The \"lid\""
msgstr "Le " "couvercle"
msgid ""
"%d cup\t"
"left\n"
msgid_plural "%d cups\303\251\x21"
msgstr[0] "%d tasse"
msgstr[1] ""

#~ msgid "Old"
#~ msgstr ""
#~ "Vieux"
"""


def values(text):
    return [{key: found.value(text) for key, found in e.fields.items()} for e in po.entries(text)]


def test_entries():
    expected = [
        {"msgctxt": "part", "msgid": 'The "lid"', "msgstr": "Le couvercle"},
        {
            "msgid": "%d cup\tleft\n",
            "msgid_plural": "%d cupsé!",
            "msgstr[0]": "%d tasse",
            "msgstr[1]": "",
        },
        {"msgid": "Old", "msgstr": "Vieux"},
    ]
    for ending in ("\n", "\r\n", "\r"):
        assert values(CATALOGUE.replace("\n", ending))[1:] == expected
    states = [(entry.fuzzy, entry.obsolete) for entry in po.entries(CATALOGUE)]
    assert states == [(False, False), (True, False), (False, False), (False, True)]
    assert po.header(CATALOGUE)["language"] == "fr"


def test_a_half_typed_entry_spoils_no_other():
    text = 'msgid "a"\nmsgstr "b\\\nnonsense\n\nmsgid "c"\nmsgs\n\nmsgid "d"\nmsgstr "e"'
    assert values(text) == [
        {"msgid": "a", "msgstr": "b\\"},
        {"msgid": "c"},
        {"msgid": "d", "msgstr": "e"},
    ]


def test_spans_cross_escapes_and_wrapping():
    msgid = list(po.entries(CATALOGUE))[2].fields["msgid"]
    value = Value(CATALOGUE, msgid.start, msgid.strings, po.ESCAPES)
    assert value.place(Span(3, 11)).of(CATALOGUE) == 'cup\\t"\n"left'
    assert value.index_at(CATALOGUE.index("eft")) == 8
    assert value.index_at(CATALOGUE.index("\\t") + 1) is None


@given(st.text())
def test_escaping_is_undone(value):
    assert values(f'msgid "{po.escape(value)}"') == [{"msgid": value}]


@given(st.lists(st.sampled_from(CATALOGUE.splitlines(keepends=True)), max_size=25), st.data())
def test_reading_around_the_cursor_agrees_with_reading_everything(lines, data):
    text = "".join(lines)
    offset = data.draw(st.integers(0, len(text)))
    around = [e for e in PO.entries(text, 0) if e.start <= offset < e.end and e.units]
    assert PO.entry_at(text, offset) == (around[0] if around else None)


def test_real_catalogues_read_as_polib_reads_them(data):
    paths = [*data.glob("formats/po/*.po"), *data.glob("po-releases/*43*/fr.po")]
    assert paths
    for path in paths:
        text = read_text(path)
        ours = [
            (e.value(text, "msgid"), [f.value(text) for f in e.translations], e.fuzzy, e.obsolete)
            for e in po.entries(text)
            if not e.is_header(text)
        ]
        theirs = [
            (e.msgid, list(e.msgstr_plural.values()) or [e.msgstr], e.fuzzy, bool(e.obsolete))
            for e in polib.pofile(str(path))
        ]
        assert ours == theirs, path
