import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.errors import EnfaceError
from enface.text.decoding import Decoder, decode, memory_text

UNICODE_FORMS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", UNICODE_FORMS)
@pytest.mark.parametrize("text", ["Summer\tÉté 😀\r\n", "設定を保存します\t保存设置\n", "plain\n"])
def test_unicode_forms(text, encoding, mark):
    assert decode((mark + text).encode(encoding), "f") == text


@pytest.mark.parametrize(
    ("language", "encoding", "text"),
    [
        ("fr", "cp1252", "L’été à la fenêtre coûte 5 €, mon cœur."),
        ("fr", "mac-roman", "L’été à la fenêtre."),
        ("fr", "cp850", "L'été à la fenêtre."),
        ("en", "cp1252", "Dr Müller’s naïve crème brûlée"),
        ("en", "cp1252", "Enjoy the crème."),
        ("en", "mac-roman", "Enjoy the crème at the café."),
        ("pl", "cp1250", "Proszę"),
        ("cs", "cp1250", "Počet"),
        ("de", "cp1252", "Größe ändern"),
        ("pl", "cp1250", "Zażółć gęślą jaźń"),
        ("pl", "iso8859-2", "Zażółć gęślą jaźń"),
        ("ru", "cp1251", "Сохранить файл на диск"),
        ("ru", "koi8-r", "Сохранить файл на диск"),
        ("ja", "cp932", "設定を保存します。"),
        ("ja", "euc-jp", "設定を保存します。"),
        ("zh-CN", "gb18030", "保存设置。"),
        ("zh-TW", "cp950", "儲存設定。"),
    ],
)
def test_the_languages_tell_the_code_page(language, encoding, text):
    assert decode(text.encode(encoding), "f", ["en", language]) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('<?xml version="1.0" encoding="windows-1254"?><a>ışık</a>', "cp1254"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?><a>l’été</a>', "cp1252"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?><a>été</a>', "utf-8"),
        ('<?xml version="1.0" encoding="UTF-16"?><a>été</a>', "utf-8"),
        ('msgstr ""\n"Content-Type: text/plain; charset=KOI8-R\\n"\n# да', "koi8-r"),
    ],
)
def test_declared_encodings(text, encoding):
    assert decode(text.encode(encoding), "f") == text


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("a\nСохранить".encode("cp1251"), "f, line 2: byte 0xD1 .* save it as UTF-8"),
        (
            "été\ndéjà\n".encode() + b"caf\xe9\n",
            "f, line 3: byte 0xE9 is not valid UTF-8. The rest",
        ),
        (b'<?xml version="1.0" encoding="hex"?>\xe9', "unknown encoding 'hex'"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\0\0\0\0\0", "not a text file"),
        ("\ufeffab".encode("utf-16-le")[:-1], "not valid UTF-16-LE"),
    ],
)
def test_refusals(data, message):
    with pytest.raises(EnfaceError, match=message):
        decode(data, "f", ["en", "fr"])


def test_a_declaration_left_over_from_utf8():
    text = '<?xml version="1.0" encoding="UTF-8"?><a>l’été</a>'
    assert decode(text.encode("cp1252"), "f", ["fr"]) == text


def test_a_code_page_that_shows_late_in_a_stream():
    decoder = Decoder("f", ["fr"])
    assert "".join(decoder.stream([b"a\n", b"b\n", "déjà\n".encode("cp1252")])) == "a\nb\ndéjà\n"
    assert decoder.guessed == "cp1252"


@given(st.text(st.characters(codec="utf-8", exclude_characters="\0\ufeff")), st.integers(4, 40))
def test_chunks_may_end_inside_a_character(text, cut):
    for encoding in UNICODE_FORMS:
        data = f"\ufeffa{text}".encode(encoding)
        assert "".join(Decoder("f").stream(filter(None, [data[:cut], data[cut:]]))) == f"a{text}"


def test_memory_text_is_composed_and_trimmed():
    assert memory_text(" e\u0301te\u0301\ud83d\n") == "été?"
