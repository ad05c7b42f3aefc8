import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.align.focus import Focus, Verbatim, no_translations
from enface.align.units import UnitLocator
from enface.formats import po
from enface.formats.po_units import PO

FILL = "Fill the kettle with cold water up to the mark."
BOIL = "Press the switch and wait for 3 minutes."
POUR = "Pour slowly, because the steam is very hot."
REMPLIR = "Remplissez la bouilloire d'eau froide jusqu'au repère."
BOUILLIR = "Appuyez sur le bouton et attendez 3 minutes."
VERSER = "Versez lentement, car la vapeur est très chaude."
LONG = f'msgid ""\n"{FILL} "\n"{BOIL}\\n\\n"\n"{POUR}\\n"\n'
PLURAL = 'msgid "A cup"\nmsgid_plural "%d cups"\n'


def locator():
    return UnitLocator("", PO, "en", "fr", no_translations)


def locate(marked):
    return locator().locate(marked.replace("$0", ""), marked.index("$0"))


def header(plural_forms):
    return f'msgid ""\nmsgstr "Plural-Forms: {plural_forms}\\n"\n\n'


@pytest.mark.parametrize(
    ("marked", "source", "expected"),
    [
        ('msgid "Lid"\nmsgstr "$0"', "Lid", {}),
        ('msgid "Lid"\r\nmsgstr "Cou$0\r\n\r\nmsgid "Cup"', "Lid", {"typed": "Cou"}),
        (
            'msgctxt "a"\nmsgid "The \\"lid\\""\nmsgstr ""\n"Le \\""\n"cou$0ver"\n"cle\\""',
            'The "lid"',
            {"typed": 'Le "cou', "following": 'vercle"'},
        ),
        ('msgid "\\t Hot\\n"\nmsgstr "$0"', "Hot", {"lead": "\\t ", "tail": "\\n"}),
        ('msgid "\\t Hot\\n"\nmsgstr "\\t$0\\n"', "Hot", {}),
        ('msgid "\\t Hot"\nmsgstr "\\t Ch$0"', "Hot", {"typed": "Ch"}),
        (
            'msgid "Hot.\\nWait.\\n"\nmsgstr "A.\\n$0"',
            "Hot.\nWait.",
            {"typed": "A.\n", "tail": "\\n"},
        ),
        ('msgid "Name: "\nmsgstr "Nom $0"', "Name:", {"typed": "Nom ", "tail": " "}),
        ('#, fuzzy\nmsgid "Lid"\nmsgstr "$0Tasse"', "Lid", {"following": "Tasse"}),
        ('#, fuzzy\nmsgid "Lid"\nmsgstr "Cou$0Lid"', "Lid", {"typed": "Cou"}),
        ('msgid "Open the lid"\nmsgstr "Ouvrir $0the lid"', "Open the lid", {"typed": "Ouvrir "}),
        (PLURAL + 'msgstr[0] "$0"\nmsgstr[1] ""', "A cup", {}),
        (PLURAL + 'msgstr[0] ""\nmsgstr[1] ""\nmsgstr[2] "$0"', "%d cups", {}),
        (header("nplurals=1; plural=0;") + PLURAL + 'msgstr[0] "$0"', "%d cups", {}),
        (header("nplurals=3; plural=n<2 ? n : 2;") + PLURAL + 'msgstr[1] "$0"', "A cup", {}),
        (LONG + 'msgstr "$0"', FILL, {}),
        (LONG + f'msgstr "{REMPLIR}$0"', BOIL, {"lead": " "}),
        (LONG + f'msgstr "{REMPLIR} "\n"App$0 {POUR}"', BOIL, {"typed": "App"}),
        (LONG + f'msgstr "{REMPLIR} {BOUILLIR}$0"', POUR, {"lead": "\\n\\n", "tail": "\\n"}),
    ],
)
def test_focus(marked, source, expected):
    focus = locate(marked)
    assert focus == Focus(
        focus.source_span, source, **{"typed": "", **expected}, encode=po.escape, syntax=PO.inline
    )
    assert focus.source_span.of(marked) == po.escape(source)


@pytest.mark.parametrize(
    "marked",
    [
        'msgid "L$0id"\nmsgstr ""',
        '#: a.c$0\nmsgid "Lid"\nmsgstr ""',
        'msgid "Lid"\nmsgstr ""$0',
        'msgid "Lid"\nmsgstr "a\\$0n"',
        'msgid "Lid\\n"\nmsgstr "Couvercle\\n$0"',
    ],
)
def test_the_source_is_shown_where_nothing_can_be_typed(marked):
    found = locate(marked)
    assert found == Verbatim(found.source_span, "")
    assert found.source_span.of(marked.replace("$0", "")) == "Lid"


@pytest.mark.parametrize(
    "marked", ["$0", 'msgid ""\nmsgstr "$0"', '#~ msgid "a"\n#~ msgstr "$0"', 'msgid "a"\n\n$0']
)
def test_outside_any_message(marked):
    assert locate(marked) is None


def test_pairs():
    text = header("nplurals=2; plural=n>1;") + "\n\n".join(
        [
            'msgid " Lid\\n"\nmsgstr " Couvercle\\n"',
            '#, fuzzy\nmsgid "Mug"\nmsgstr "Tasse"',
            'msgid "Tea"\nmsgstr ""',
            'msgid "Not yet"\nmsgstr "Not yet"',
            PLURAL + 'msgstr[0] "Une tasse"\nmsgstr[1] "%d tasses"',
            LONG + f'msgstr "{REMPLIR} {BOUILLIR}\\n\\n{VERSER}\\n"',
            '#~ msgid "Old"\n#~ msgstr "Vieux"',
        ]
    )
    cups = [("A cup", "Une tasse"), ("%d cups", "%d tasses")]
    sentences = [(FILL, REMPLIR), (BOIL, BOUILLIR), (POUR, VERSER)]
    assert locator().pairs(text) == [("Lid", "Couvercle"), *cups, *sentences]
    assert locator().pairs(text, around=text.index("Une")) == cups


def test_a_half_typed_translation_is_not_learnt():
    text = f'msgid "{FILL}"\nmsgstr "{REMPLIR[:-9]}"'
    assert locator().pairs(text, around=len(text)) == []


PIECES = ['msgid "', 'msgstr "', 'msgstr[1] "', 'msgid_plural "', '"', "\n", "\\", "\\n", " ", "#"]


@given(st.lists(st.sampled_from([*PIECES, LONG, FILL, REMPLIR]), max_size=12))
def test_any_buffer_can_be_read(pieces):
    text, catalogue = "".join(pieces), locator()
    catalogue.pairs(text)
    for cursor in range(0, len(text) + 1, 3):
        if found := catalogue.locate(text, cursor):
            assert 0 <= found.source_span.start <= found.source_span.end <= len(text)


def test_the_size_of_the_catalogue_does_not_matter():
    text = "".join(f'#: a.c:{n}\nmsgid "Cup {n}"\nmsgstr ""\n\n' for n in range(20_000))
    catalogue, began = locator(), time.process_time()
    for _ in range(100):
        assert catalogue.locate(text, len(text) - 3).source == "Cup 19999"
    assert time.process_time() - began < 0.5
