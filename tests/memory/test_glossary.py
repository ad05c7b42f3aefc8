import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.memory.glossary import Glossary, Term


def in_source(language, terms, text):
    glossary = Glossary([Term(term, "x") for term in terms.split("|")], language, "en")
    return "|".join(sighting.span.of(text) for sighting in glossary.in_source(text))


def in_target(language, target, text):
    span = Glossary([], "en", language).in_target(Term("x", target), text)
    return span.of(text) if span else ""


@pytest.mark.parametrize("find", [in_source, in_target])
@pytest.mark.parametrize(
    ("language", "term", "text", "found"),
    [
        ("en", "directory", "Directories are listed.", "Directories"),
        ("en", "settings", "One setting.", "setting"),
        ("en", "commit", "It was committed.", "committed"),
        ("en", "to merge", "While merging.", "merging"),
        ("en", "branch (noun)", "The branch's tip.", "branch"),
        ("en", "child component", "Two child-components.", "child-components"),
        ("en", "mouse", "Two mice.", "mice"),
        ("en", "index", "The indices.", "indices"),
        ("en", "shelf", "The shelves.", "shelves"),
        ("en", "e-mail", "Send emails.", "emails"),
        ("en", "API", "Both APIs.", "APIs"),
        ("en", "C++", "C, or C++.", "C++"),
        ("en", "Node.js", "Install Node.js.", "Node.js"),
        ("en", "output", "The input/output ratio.", "output"),
        ("en", "lid", "The <b>lid</b>.", "lid"),
        ("en", "hot lid", "A **hot** [lid](a.md).", "hot** [lid"),
        ("fr", "utilisateur", "L’utilisatrice.", "utilisatrice"),
        ("fr", "liste d'attente", "Les listes d’attente.", "listes d’attente"),
        ("fr", "propriété calculée", "Des propriétés calculées.", "propriétés calculées"),
        ("fr", "arbre de travail", "Les arbres du travail.", "arbres du travail"),
        ("fr", "travail", "Les travaux.", "travaux"),
        ("fr", "œil", "Les yeux.", "yeux"),
        ("fr", "gérer", "Il gère.", "gère"),
        ("fr", "état", "Etats et nœuds", "Etats"),
        ("fr", "été", unicodedata.normalize("NFD", "Les étés"), "e\u0301te\u0301s"),
        ("de", "Wörterbuch", "In Wörterbüchern.", "Wörterbüchern"),
        ("de", "geschütztes Zeichen", "Mit geschützten Zeichen.", "geschützten Zeichen"),
        ("de", "anmelden", "Sie sind angemeldet.", "angemeldet"),
        ("de", "schreiben", "Es wird geschrieben.", "geschrieben"),
        ("de", "Maß", "Mit zwei MASSEN.", "MASSEN"),
        ("de", "Repository", "Zwei Repositories.", "Repositories"),
        ("es", "aplicación", "Las aplicaciones.", "aplicaciones"),
        ("pt-BR", "botão", "Os botões.", "botões"),
        ("it", "elenco", "Gli elenchi.", "elenchi"),
        ("ru", "учётная запись", "Для учётной записи.", "учётной записи"),
        ("uk", "гілка", "З гілками.", "гілками"),
        ("tr", "istek", "İstekler.", "İstekler"),
        ("ko", "설정", "설정을 저장합니다", "설정을"),
        ("ja", "設定", "設定を保存します", "設定"),
        ("ja", "保存する", "設定を保存します", "保存"),
        ("ja", "書く", "名前を書きます", "書き"),
        ("ja", "データ", "データベースです", "データ"),
        ("ja", "サーバ", "サーバーです", "サーバ"),
        ("zh", "Vue 组件", "使用Vue组件时", "Vue组件"),
    ],
)
def test_a_term_is_found_in_its_forms(find, language, term, text, found):
    assert find(language, term, text) == found


@pytest.mark.parametrize("find", [in_source, in_target])
@pytest.mark.parametrize(
    ("language", "term", "text"),
    [
        ("en", "universe", "A universal university."),
        ("en", "import", "Of important importance."),
        ("en", "organ", "An organization."),
        ("en", "car", "Caring, she cared."),
        ("en", "new", "The news."),
        ("en", "setting", "Set the sets."),
        ("en", "IT", "It is on its way."),
        ("en", "hot lid", "It is hot. Lid off, hot - lid on."),
        ("en", "lid", "`lid` <code>a lid</code> {lid} [a](lid) <a id=lid> lid_on lid() --lid"),
        ("en", "lid", "https://example.org/lid lid@example.org lid.js ./lid www.lid.org a/lid/"),
        ("fr", "composant", "La composition est composée."),
        ("fr", "port", "La porte du portable."),
        ("fr", "cours", "La cour."),
        ("de", "Port", "Import, Support, Transport und Portal."),
        ("de", "Wort", "Die Antwort."),
        ("de", "Zahl", "Der Zähler."),
        ("es", "caso", "La casa."),
        ("ja", "ログ", "プログラムのブログ"),
        ("ja", "ポート", "サポートします"),
    ],
)
def test_a_term_is_not_found_in_other_words_or_in_code(find, language, term, text):
    assert find(language, term, text) == ""


@pytest.mark.parametrize(
    ("language", "term", "text", "found"),
    [
        ("de", "Datei", "Alle Konfigurationsdateien.", "Konfigurationsdateien"),
        ("de", "Konfiguration", "Die Konfigurationsdatei.", "Konfigurationsdatei"),
        ("de", "Seite", "Die Webseitenliste.", "Webseitenliste"),
        ("de", "Ordner", "Im Vue-Ordner.", "Ordner"),
        ("de", "Ordner", "Im /tm/-Ordner.", "Ordner"),
        ("de", "anmelden", "Melden Sie sich an.", "Melden"),
        ("de", "anmelden", "Melden Sie sich ab.", ""),
        ("nl", "bestand", "De configuratiebestanden.", "configuratiebestanden"),
        ("fr", "feuille", "Le portefeuille.", ""),
    ],
)
def test_a_translation_may_be_part_of_a_compound(language, term, text, found):
    assert in_target(language, term, text) == found


def test_a_place_to_replace_is_no_compound():
    glossary, term = Glossary([], "en", "de"), Term("file", "Datei")
    assert glossary.in_target(term, "Textdatei und Dateien", alone=True) == (14, 21)


def test_the_longest_term_wins():
    text = "The file system monitor reads a file."
    assert in_source("en", "file|file system|system monitor", text) == "file|system monitor|file"


def test_a_term_has_all_its_translations_and_the_closest_spelling_first():
    terms = [Term("match", "Treffer"), Term("matches", "Matches"), Term("match", "Match", "rare")]
    glossary = Glossary([*terms, Term("match", "Treffer")], "en", "de")
    assert glossary.lookup("Match") == [terms[0], terms[2], terms[1]]
    assert glossary.lookup("matches")[0] == terms[1]
    assert glossary.lookup("a match") == glossary.lookup("") == []


def test_a_name_keeps_its_capital():
    glossary = Glossary([Term("Word", "Word")], "en", "fr")
    assert [s.span for s in glossary.in_source("A word in Word.")] == [(10, 14)]


texts = st.text("ab AB-'`./(é\u0301ログ設書く\n", max_size=12)


@given(st.lists(texts), texts, st.sampled_from(["en", "de", "ja", "ru", "uk"]))
def test_sightings_are_in_order_and_apart(terms, text, language):
    glossary = Glossary([Term(term, term) for term in terms], language, language)
    text = " ".join([text, *terms])
    edges = [0, *(edge for found in glossary.in_source(text) for edge in found.span), len(text)]
    assert edges == sorted(edges)
    for term in glossary.terms:
        assert (span := glossary.in_target(term, text)) is None or span.of(text)
