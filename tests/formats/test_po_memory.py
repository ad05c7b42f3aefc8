import pytest

from enface.errors import EnfaceError
from enface.formats.po_memory import read_po
from trees import ENGLISH, FRENCH, GERMAN

LID = 'msgid "Lid"\nmsgstr "Couvercle"\n'
FILES = 'msgid "a file"\nmsgid_plural "files"\n'


def header(*fields):
    return 'msgid ""\nmsgstr ""\n' + "".join(f'"{field}\\n"\n' for field in fields)


def message(source, target):
    return f'msgid "{source.strip()}"\nmsgstr "{target.strip()}"\n'


def read(text, languages=("en", "fr")):
    return list(read_po(iter([text]), "a.po", languages))


def test_entries():
    text = (
        f'{header("Language: fr_FR")}\n#, c-format, fuzzy\n#| msgid "Lit"\n{LID}\n'
        '#, fuzzy\n#~ msgid "Cup"\n#~ msgstr ""\n#~ "Tasse"\n\n'
        f'msgctxt "menu"\nmsgid "O" "K"\nmsgstr ""\n"\\"OK\\""\n{LID}'
        f'{FILES}msgstr[0] "un fichier"\nmsgstr[1] "fichiers"'
    )
    pairs = [("OK", '"OK"'), ("Lid", "Couvercle"), ("a file", "un fichier"), ("files", "fichiers")]
    assert read(text) == ["fuzzy", "obsolete", *pairs]


def test_the_only_form_translates_the_plural():
    text = header("Plural-Forms: nplurals=1; plural=0;") + FILES + 'msgstr[0] "ファイル"\n'
    assert read(text, ("en", "ja")) == [("files", "ファイル")]


def test_a_catalogue_of_the_other_direction_is_read_in_reverse():
    assert read(header("Language: fr") + LID, ("fr", "en")) == [("Couvercle", "Lid")]
    assert read(message(ENGLISH, FRENCH), ("fr", "en")) == [(FRENCH.strip(), ENGLISH.strip())]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (header("Language: de") + LID, ": no unit has both en and fr.* de"),
        (header("X-Source-Language: it") + LID, ": no unit has both en and fr.* it"),
        (message(ENGLISH, GERMAN) * 20, ': it seems to be from en into de.*"Language: fr'),
        (message(GERMAN, FRENCH) * 20, ": it seems to be from de into fr.*X-Source-Language: en"),
        (LID + 'msgid "Cup\nmsgstr "Tasse"\n', ", line 3: this is no line"),
        (LID + 'msgid "Cup"\n', ", line 3: this message has msgid, but needs"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(text, cause):
    with pytest.raises(EnfaceError, match=f"a.po{cause}"):
        read(text)
