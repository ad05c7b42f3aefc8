from enface.align.comments import CommentLocator, has_source_comments
from enface.align.focus import no_translations
from enface.text.pairs import Pair

FIRST = "<!--\n## Seeds\n\nSow them in May. Water them\nevery 2 days.\n-->\n"
DONE = "## Graines\n\nSemez-les en mai. Arrosez-les tous les 2 jours.\n\n"
SECOND = "<!-- Pick the fruit in August. -->\n"


def check(marked, raw_source, typed="", lead=""):
    text = marked.replace("$0", "")
    found = CommentLocator("en", "fr", no_translations).locate(text, marked.index("$0"))
    assert (found.source_span.of(text), found.typed, found.lead) == (raw_source, typed, lead)


def test_the_comment_above_is_the_source():
    check(f"{FIRST}$0\n\n{SECOND}", "Seeds", lead="## ")
    check(f"{FIRST}## Graines\n\nSemez-les en mai. Arr$0", "Water them\nevery 2 days.", "Arr")
    check(f"{FIRST}{DONE}{SECOND}\nCueil$0", "Pick the fruit in August.", "Cueil")
    check(f"{SECOND}<!-- body -->\nCueil$0", "Pick the fruit in August.", "Cueil")
    check("- Un\n\n    <!--\n    Dig deep.\n    -->\n    Creu$0", "Dig deep.", "Creu")


def test_nothing_in_or_before_a_comment():
    locator = CommentLocator("en", "fr", no_translations)
    assert locator.locate(f"Bonjour\n\n{SECOND}", 3) is None
    assert locator.locate(FIRST, 10) is None
    assert locator.locate(f"```\n{SECOND}```\n", len(SECOND) + 8) is None


def test_pairs():
    text = f"{FIRST}{DONE}{SECOND}Cueillez les fruits en août.\n"
    locator = CommentLocator("en", "fr", no_translations)
    last = Pair("Pick the fruit in August.", "Cueillez les fruits en août.")
    assert locator.pairs(text) == [
        Pair("Seeds", "Graines"),
        Pair("Sow them in May.", "Semez-les en mai."),
        Pair("Water them every 2 days.", "Arrosez-les tous les 2 jours."),
        last,
    ]
    assert locator.pairs(text, len(text) - 3) == [last]


def test_detection():
    assert has_source_comments(f"{FIRST}{DONE}{SECOND}Cueillez les fruits en août.\n")
    assert has_source_comments(FIRST + DONE)
    assert not has_source_comments(DONE)
    assert not has_source_comments(f"<!-- overview -->\n{DONE}<!-- TODO: add a map -->\n{DONE}")
    assert not has_source_comments(f"<!-- Keep this page short. -->\n{DONE * 3}")
