from enface.align.document import DocumentLocator
from enface.align.focus import no_translations
from enface.formats.table import prose_format_of

SOURCE = (
    "# The ferry {#ferry}\n\n"
    "The ferry leaves at 7 from the north pier. Bicycles travel free of charge.\n\n"
    "```\nferry --list\n```\n\n"
    "In a storm the service stops, and tickets are refunded within 14 days.\n"
)
HEAD = "# Le bac {#ferry}\n\n"
FIRST = (
    "The ferry leaves at 7 from the north pier.",
    "Le bac part à 7 heures de la jetée nord.",
)
SECOND = ("Bicycles travel free of charge.", "Les vélos voyagent gratuitement.")
TITLE = ("The ferry", "Le bac")


def pairs(target, around=None):
    return DocumentLocator(SOURCE, prose_format_of("a.MD"), "en", "fr", no_translations).pairs(
        target, around
    )


def test_a_finished_translation_with_a_split():
    split = "En cas de tempête, le service cesse. Les billets sont remboursés sous 14 jours."
    target = f"{HEAD}{FIRST[1]} {SECOND[1]}\n\n```\nferry --list\n```\n\n{split}\n"
    assert pairs(target) == [TITLE, FIRST, SECOND, (SOURCE.splitlines()[-1], split)]
    assert pairs(target, around=len(HEAD) + 3) == [FIRST, SECOND]


def test_copies_are_no_translations():
    assert pairs(SOURCE) == []
    assert pairs(SOURCE.replace(*FIRST)) == [FIRST]
    assert pairs(SOURCE.replace("The ferry leaves", "Le bac part")) == []


def test_half_typed_text_is_left_out():
    assert pairs("# Le b") == []
    assert pairs(f"{HEAD}{FIRST[1]} Les vélos voyagent gratuite") == [TITLE, FIRST]


def test_a_sentence_is_learnt_before_its_paragraph_is_done():
    target = f"{HEAD}{FIRST[1]} "
    assert pairs(target, around=len(target)) == [FIRST]


def test_an_unrelated_document_gives_nothing():
    recipe = "## Soupe\n\n- 3 poireaux\n- Du sel\n\nLaissez cuire.\n\nServez chaud, avec du pain.\n"
    assert pairs(recipe) == []
