import pytest

from enface.languages.guess import guess_language
from enface.languages.tags import closeness, known_tag, normalize_tag


def test_spelling():
    spellings = ["EN", "pt_br", "zh-hant-tw", "sr@latin", "French", ""]
    tags = ["en", "pt-BR", "zh-Hant-TW", "sr-Latn", None, None]
    assert list(map(normalize_tag, spellings)) == tags


def test_ordinary_folder_names_are_no_languages():
    names = ["fr", "zh-cn", "es-419", "src", "doc", "js", "to-docs", "my-app"]
    assert list(filter(None, map(known_tag, names))) == ["fr", "zh-CN", "es-419"]


@pytest.mark.parametrize(
    ("found", "wanted", "score"),
    [
        ("fr", "fr", 3),
        ("fr-CA", "fr", 2),
        ("fr-CA", "fr-FR", 1),
        ("no", "nb", 1),
        ("zh-CN", "zh-Hans", 1),
        ("zh-TW", "zh-CN", 0),
        ("fi", "fil", 0),
    ],
)
def test_closeness(found, wanted, score):
    assert closeness(found, wanted) == closeness(wanted, found) == score


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "Open the lid and check that the filter is dry."),
        ("fr", "Ouvrez le couvercle et vérifiez que le filtre est sec."),
        ("de", "Öffnen Sie den Deckel und prüfen Sie, ob der Filter trocken ist."),
        ("es", "Abra la tapa y compruebe que el filtro está seco."),
        ("ru", "Откройте крышку и проверьте, что это сухой фильтр, если вы дома."),
        ("ja", "ふたを開けて、`filter` を確認します。"),
        ("zh", "打开盖子，检查滤网。"),
        (None, "Filter"),
        (None, "```\nfor this in that and the rest\n```"),
    ],
)
def test_guess(language, text):
    assert guess_language(text) == language
