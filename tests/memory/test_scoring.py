import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.memory.scoring import percent, score
from enface.memory.wording import reader
from enface.text.decoding import memory_text

SENTENCE = "Open the lid, and press `stop` 3 times."


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (f"  {SENTENCE}\n", 100),
        ("Open the lid,  and press `stop` 3 times.", 99),
        ("OPEN THE LID, and press `stop` 3 times.", 99),
        ("Open the lid and press `stop` 3 times!", 99),
        ("Open the **lid**, and press `stop` 3 times.", 99),
        ("Open the lid, and press `stop` 12,000 times.", 98),
        ("Open the lid, and press `go on` 3 times.", 98),
        ('Open the <a href="x y">lid</a>, and press `stop` 3 times.', 98),
        ("open the lid and press %s 4 times", 94),
        ("Open the lids, and press `stop` 3 times.", 95),
        ("Open the door, and press `stop` 3 times.", 83),
        ("Nothing in common", 0),
        ("", 0),
    ],
)
def test_what_each_difference_costs(other, expected):
    assert percent(score(SENTENCE, other, "en")) == expected


@pytest.mark.parametrize(
    ("language", "query", "inflected", "replaced"),
    [
        ("de", "Er öffnet die kleine Tür", "Er öffnet die kleinen Tür", "Er öffnet die alte Tür"),
        ("en", "Our child is here", "Our children are here", "Our dog is here"),
        ("fr", "Il a vu le chat", "Il avait vu les chats", "Il a vu un chat"),
        ("ru", "Откройте новую книгу", "Откройте новую книги", "Откройте новую дверь"),
        ("ja", "設定を保存します。", "設定を保存しました。", "設定を削除します。"),
        ("ko", "새 파일을 저장합니다", "새 파일이 저장됩니다", "새 폴더를 저장합니다"),
        ("sw", "soma vitabu vyangu", "soma vitabu vyanga", "soma vitabu kesho"),
        ("en", "word " * 400 + "cat", "word " * 400 + "cats", "word " * 400 + "dog"),
    ],
)
def test_an_inflection_costs_less_than_a_word(language, query, inflected, replaced):
    assert 0.99 > score(query, inflected, language) > score(query, replaced, language) > 0.5


@pytest.mark.parametrize(
    ("language", "query", "other", "least", "most"),
    [
        ("ja", "パイロットバルブの内部不良", "メインバルブの内部不良", 0.6, 0.75),
        ("ja", "第3章を、読む。", "第12章を読む", 0.97, 0.97),
        ("zh", "请保存设置文件", "请删除设置文件", 0.6, 0.75),
        ("th", "บันทึกการตั้งค่า", "บันทึกการตั้งค่าใหม่", 0.8, 0.95),
        ("de", "Die Straße", "DIE STRASSE", 0.99, 0.99),
        ("tr", "Işık iyi", "IŞIK İYİ", 0.99, 0.99),
        ("fr", "l'été", "l’été", 0.99, 0.99),
        ("fr", "l'été", unicodedata.normalize("NFD", "l'été"), 1, 1),
        ("ja", "ﾊﾞﾙﾌﾞを開く", "バルブを開く", 0.99, 0.99),
        ("en", "The 1st day", "The 22nd day", 0.98, 0.98),
        ("en", "Wait 5s in the 1990s", "Wait 10s in the 1980s", 0.98, 0.98),
        ("en", "A gap of 5px", "A gap of 5em", 0.7, 0.8),
        ("en", "Use utf8 here", "Use utf16 here", 0.6, 0.7),
        ("en", "12.", "13", 0.97, 0.97),
        ("en", "12", "`code`", 0, 0),
        ("en", "12", "Chapter 12", 0, 0),
        ("en", "😀", "😢", 0, 0),
    ],
)
def test_other_scripts_and_segments_without_words(language, query, other, least, most):
    assert least <= score(query, other, language) <= most


TEXTS = st.text("ab AB.,1`<>%sé\u0301\u00a0したで設책을ｶﾞ\n", max_size=14) | st.text(max_size=8)


@given(TEXTS, TEXTS)
def test_only_identical_text_shows_as_100(one, other):
    value = score(one, other, "en")
    assert 0 <= value == score(other, one, "en")
    assert (f"{value:.0%}" == "100%") == (memory_text(one) == memory_text(other))


@given(TEXTS)
def test_every_word_in_its_place_is_in_the_wording(text):
    wording = reader("en")(text)
    assert {word.stem for word in reader("en").words(text)} <= {*wording.stems, *wording.asides}


def test_weights_say_which_word_matters():
    query, valve, pump = "Clean the valve", "Check the valve", "Clean the pump"
    assert score(query, valve, "en") == score(query, pump, "en")
    assert score(query, valve, "en", {"valv": 2}) > score(query, pump, "en", {"valv": 2})
    assert score(query, query, "en", {"valv": 2}) == 1


def test_percent_rounds_down():
    assert [percent(value) for value in (0.29, 0.749, 0.57, 1.0)] == [29, 74, 57, 100]
