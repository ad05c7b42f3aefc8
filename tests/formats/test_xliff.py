import pytest

from enface.errors import EnfaceError
from enface.formats.xliff import read_xliff

LID = ("Lid", "Couvercle")
RAW_MATCH = "a fuzzy match that nobody confirmed"


def read(body, file='source-language="en-US" target-language="FR_fr"', languages=("en", "fr")):
    text = f"<xliff><file {file}>{body}</file></xliff>"
    chunks = (text[i : i + (1 << 20)] for i in range(0, len(text), 1 << 20))
    return list(read_xliff(chunks, "a.xlf", languages))


def unit(target="Couvercle", on_unit="", on_target="", more=""):
    texts = f"<source>Lid</source><target {on_target}>{target}</target>"
    return f"<trans-unit {on_unit}>{more}{texts}</trans-unit>"


def segment(number, text):
    return f'<mrk mtype="seg" mid="{number}">{text}</mrk>'


def trados(attributes):
    definitions = f'<sdl:seg-defs><sdl:seg id="1" {attributes}/></sdl:seg-defs>'
    source = f"<seg-source>{segment(1, 'Lid')}</seg-source>"
    return unit(segment(1, "Couvercle"), more=source + definitions)


@pytest.mark.parametrize(
    ("body", "outcome"),
    [
        (unit(more="<alt-trans><source>Cup</source><target>Tasse</target></alt-trans>"), LID),
        (unit(on_target='state="needs-review-translation"'), LID),
        (unit(on_target='state="new"'), LID),
        (unit("Lid", on_target='state="final"'), ("Lid", "Lid")),
        (unit("Lid", on_target='state="new"'), "marked as not yet translated"),
        (unit(on_target='state="needs-translation"'), "marked as not yet translated"),
        (unit(on_target='state-qualifier="rejected-grammar"'), "rejected by a reviewer"),
        (unit(on_target='state-qualifier="fuzzy-match"'), RAW_MATCH),
        (unit(on_target='state-qualifier="fuzzy-match" state="translated"'), LID),
        (unit(on_unit='mq:status="PreTranslated" mq:percent="85"'), RAW_MATCH),
        (unit(on_unit='mq:status="PreTranslated" mq:percent="101"'), LID),
        (unit(on_unit='mq:status="Rejected"'), "rejected by a reviewer"),
        (trados('conf="Draft" origin="tm" percent="85"'), RAW_MATCH),
        (trados('conf="Translated" origin="tm" percent="85"'), LID),
        (trados('conf="RejectedSignOff"'), "rejected by a reviewer"),
        (f'<group translate="no">{unit()}</group>', "marked as not to be translated"),
        ('<group translate="no">' + unit(on_unit='translate="yes"') + "</group>", LID),
        (unit('<g>Cou</g><bx/>ver<mrk mtype="x-sdl-deleted">re</mrk>cle<ph>{1}</ph>'), LID),
        (unit("Le\n    couvercle"), ("Lid", "Le couvercle")),
        (unit("Le\n  couvercle", on_unit='xml:space="preserve"'), ("Lid", "Le\n  couvercle")),
        (
            "<unit><segment><source><sc/>L<ec/>id</source>"
            '<target><pc>Le</pc><cp hex="0B"/>couvercle</target></segment></unit>',
            ("Lid", "Le couvercle"),
        ),
    ],
)
def test_what_a_unit_gives(body, outcome):
    assert read(body) == [outcome]


def test_segments_are_paired_by_their_ids():
    source = f"<seg-source>{segment(1, 'Lid')} {segment(2, 'Cup')} {segment(3, 'Tea')}</seg-source>"
    body = unit(segment(2, "Tasse") + segment(1, "Couvercle"), more=source)
    assert read(body) == [LID, ("Cup", "Tasse"), ("Tea", "")]
    assert read(unit(more=source)) == [LID]


def test_languages():
    assert read(unit(), languages=("fr", "en")) == [LID[::-1]]
    assert read(unit(), 'source-language="en"') == read(unit(), "") == [LID]
    with pytest.raises(EnfaceError, match=r"a.xlf: no unit has both en and fr.* are de, en"):
        read(unit(on_target='xml:lang="de"'), 'source-language="en"')


def test_an_embedded_original_may_have_any_size():
    assert read(f"<header><internal-file>{'A' * 12_000_000}</internal-file></header>{unit()}") == [
        LID
    ]
