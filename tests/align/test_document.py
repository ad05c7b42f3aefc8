import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.align.document import DocumentLocator
from enface.align.focus import Focus, Verbatim, no_translations
from enface.formats.markdown import MARKDOWN
from enface.formats.table import prose_format_of

ONE = "The garden opens early in spring."
TWO = "Tickets cost 12 euros at the gate."
THREE = "Dogs must stay on a lead near the pond."
UN = "Le jardin ouvre tôt au printemps."
DEUX = "Les billets coûtent 12 euros à l'entrée."
TROIS = "Les chiens restent en laisse près de l'étang."
PARAGRAPH = f"{ONE} {TWO} {THREE}\n"
PAGE = f"# Visits {{#visits}}\n\n{ONE}\n\n```sh\nbook --day 3\n```\n\n{TWO}\n\n## Pets\n\n{THREE}\n"
CODE = "```js\n// count the seeds\nconst n = count('red box', 3)\n\nsow(n) /* in rows */\n```\n"


def locate(source, marked, suffix=".md", language="fr", translations=no_translations):
    locator = DocumentLocator(source, prose_format_of(f"a{suffix}"), "en", language, translations)
    return locator.locate(marked.replace("$0", ""), marked.index("$0"))


def check(source, marked, sentence, typed="", following="", lead="", tail="", **options):
    found = locate(source, marked, **options)
    assert isinstance(found, Focus)
    assert (found.source, found.typed, found.following) == (sentence, typed, following)
    assert (found.lead, found.tail) == (lead, tail)


def check_offer(source, marked, text):
    found = locate(source, marked)
    assert isinstance(found, Verbatim)
    assert found.text == text


def test_typing_from_the_top():
    check(PARAGRAPH, "$0", ONE)
    check(PARAGRAPH, "Le jardin $0", ONE, "Le jardin ")
    check(PARAGRAPH, f"{UN}$0", TWO, lead=" ")
    check(PARAGRAPH, f"{UN} $0", TWO)
    check(PARAGRAPH, f"{UN} {DEUX} Les$0", THREE, "Les")
    check(PARAGRAPH, f"{UN} {DEUX} {TROIS}$0", THREE, TROIS)


def test_an_abbreviation_ends_no_sentence():
    check(
        "We thank Mr Roy. He came.",
        "Nous remercions M.$0",
        "We thank Mr Roy.",
        "Nous remercions M.",
    )


def test_unspaced_language():
    check(PARAGRAPH, "庭園は春の早い時期に開きます。$0", TWO, language="ja")
    check(PARAGRAPH, "庭園は春の\n早い$0", ONE, "庭園は春の早い", language="ja")
    check(PARAGRAPH, "庭園は春の\n$0", ONE, "庭園は春の", language="ja")


def test_overwriting_a_copy():
    check(f"{ONE}\n\n{TWO}\n\n{THREE}\n", f"{UN}\n\n$0\n\n{THREE}\n", TWO, suffix=".txt")
    check(PARAGRAPH, f"$0{PARAGRAPH}", ONE)
    check(PARAGRAPH, f"Le jar$0{PARAGRAPH}", ONE, "Le jar")
    check(PARAGRAPH, f"{UN} Les bil$0{PARAGRAPH}", TWO, "Les bil")
    check(PARAGRAPH, f"{ONE} $0 {THREE}", TWO)
    check(PARAGRAPH, f"{ONE} Les bil$0 {THREE}", TWO, "Les bil")
    check(PARAGRAPH, f"{UN} Les bil$0{TWO} {TROIS}", TWO, "Les bil")
    check(PARAGRAPH, f"Le jardin $0opens early in spring. {TWO}", ONE, "Le jardin ")


def test_typing_beside_a_copy():
    source = f"{ONE}\n\n{TWO}\n\n{THREE}\n"
    check(source, f"{UN}\n\nLes bil$0\n\n{TWO}\n\n{THREE}\n", TWO, "Les bil")
    check(PARAGRAPH, f"{PARAGRAPH}Le jar$0", ONE, "Le jar")


def test_untouched_source():
    check(PARAGRAPH, f"{ONE} Tickets$0 cost 12 euros at the gate. {THREE}", TWO, "Tickets")


def test_middle_of_a_paragraph():
    check(PARAGRAPH, f"{UN} {DEUX[:11]}$0{DEUX[11:]} {TROIS}", TWO, DEUX[:11], DEUX[11:])
    check(PARAGRAPH, f"{UN} $0{DEUX} {TROIS}", TWO, following=DEUX)
    check(PARAGRAPH, f"{UN} $0{TROIS}", TWO)
    check(PARAGRAPH, f"{UN} Les billets $0{TROIS}", TWO, "Les billets ")


def test_hard_wraps():
    source = "> The garden opens\r\n> early in spring. Tickets cost\r\n> 12 euros at the gate.\r\n"
    check(source, "> Le jardin\n> ouvre$0", ONE, "Le jardin ouvre")
    check(source, "> Le jardin\n> $0", ONE, "Le jardin ")
    check(source, f"> {UN}\n$0", TWO)
    assert locate(source, "$0").source_span.of(source) == "The garden opens\r\n> early in spring."


def test_merged_sentences():
    typed = "Le jardin ouvre tôt au printemps et les billets coûtent 12 euros "
    check(PARAGRAPH, f"{typed}$0", f"{ONE} {TWO}", typed)
    assert locate(PARAGRAPH, f"{typed}$0").source_span.of(PARAGRAPH) == TWO
    check(PARAGRAPH, f"{typed}à l'entrée. $0", THREE)


def test_split_sentence():
    long = "The garden opens early in spring, and tickets cost 12 euros at the gate."
    check(
        f"{long} {THREE}", f"{UN} Les billets coûtent 12 $0", long, f"{UN} Les billets coûtent 12 "
    )
    check(f"{long} {THREE}", f"{UN} {DEUX} $0", THREE)


def test_a_lexicon_finds_the_sentence_that_length_cannot():
    words = {"dogs": "chien", "stay": "reste", "lead": "laiss", "near": "pres", "pond": "etang"}
    words |= {"garde": "jardi", "opens": "ouvre", "early": "tot", "sprin": "print"}

    def translations(stem):
        return {words[stem]: 0.9} if stem in words else {}

    source = f"{ONE}\n\n{THREE}\n"
    check(source, f"{TROIS}$0", THREE, TROIS, translations=translations)


def test_jumps_past_added_and_missing_blocks():
    head = "# Visites {#visits}\n\n> Note du traducteur : rien à signaler.\n\n"
    check(PAGE, f"{head}{UN}\n\n{DEUX}\n\n## Animaux\n\nLes chiens$0", THREE, "Les chiens")
    check(PAGE, f"{head}```sh\nbook --day 3\n```\n\n$0{DEUX}\n", TWO, following=DEUX)
    assert locate(PAGE, head.replace("rien", "$0rien") + f"{UN}\n") is None


def test_jumps_far_ahead():
    source = "".join(f"## Part {n} {{#part-{n}}}\n\nRoom {n} is shut.\n\n" for n in range(100, 400))
    check(source, "## Partie 350 {#part-350}\n\nLa$0", "Room 350 is shut.", "La")
    done = source.replace("Room", "La salle").replace("is shut", "est fermée")
    check(
        source,
        done.replace("La salle 377", "La$0 salle 377"),
        "Room 377 is shut.",
        "La",
        " salle 377 est fermée.",
    )


def test_leads_and_tails():
    check("## Pets {#pets}\n", "$0", "Pets", lead="## ", tail=" {#pets}")
    check("## Pets {#pets}\n", "#$0", "Pets", lead="# ", tail=" {#pets}")
    check("## Pets {/*pets*/}\n", "## Ani$0 {/*pets*/}", "Pets", "Ani")
    check_offer("## Pets {#pets}\n", "## Animaux {#p$0", "ets}")
    check(f"{ONE}\n\n## Pets\n", f"{UN}\n$0", "Pets", lead="\n## ")
    check("<p>Good dogs</p>\n", "$0", "Good dogs", lead="<p>", tail="</p>")
    check_offer("<p>Good dogs</p>\n", "<p>Bons chiens</$0", "p>")


def test_lists():
    source = "- Red roses\n- White lilies\n"
    check(source, "- Roses$0", "Red roses", "Roses", tail="\n- ")
    check(source, "- Roses$0\n- White lilies", "Red roses", "Roses")
    check(source, "- Roses rouges\n$0", "White lilies", lead="- ")
    check(source, "* Roses rouges\n* $0", "White lilies")
    check(source, "- Roses rouges\r\n-$0", "White lilies", lead=" ")


def test_tables():
    source = "| Plant | Colour |\n| --- | --- |\n| `r1` | Deep red |\n"
    check(source, "| Pla$0", "Plant", "Pla", tail=" | ")
    check(source, "| Plante | $0", "Colour", tail=" |\n| --- | --- |\n| `r1` | ")
    check_offer(source, "| Plante | Couleur |\n| -$0", "-- | --- |\n| `r1` | ")
    check(source, "| Plante | Couleur |\n|--|--|\n| `r1` | $0 |\n", "Deep red")
    assert locate(source, "| Pla$0").encode("a|b") == "a\\|b"


def test_containers():
    source = f":::tip Good to know\n{ONE}\n:::\n"
    check_offer(source, ":::t$0", "ip ")
    check(source, ":::tip $0", "Good to know", tail="\n")
    check(source, ":::tip À savoir\nLe$0", ONE, "Le", tail="\n:::")
    check_offer(source, f":::tip À savoir\n{UN}\n:$0", "::")


def test_front_matter():
    source = f'\ufeff---\nlayout: page\n\ntitle: "Our garden"\n---\n\n{ONE}\n'
    check_offer(source, "$0", "---\nlayout: page")
    check_offer(source, "---\nlayout: page\n\ntit$0", 'le: "')
    check(source, '---\nlayout: page\n\ntitle: "Notre$0', "Our garden", "Notre", tail='"\n---')
    check(source, '\ufeff---\nlayout: page\n\ntitle: "Notre jardin"\n---\n\n$0', ONE)


@pytest.mark.parametrize(
    ("typed", "offer"),
    [
        ("$0", "```js\n// "),
        ("``$0", "`js\n// "),
        ("```js\n// $0", ""),
        ("```js\n// compte les$0", ""),
        ("```js\n// compte\n$0", "const n = count('red box', 3)"),
        ("```js\n// compte\n// les graines\nconst$0", " n = count('red box', 3)"),
        ("```js\n// compte\nconst n = count('boîte$0", ""),
        ("```js\n// compte\nconst n = count('boîte rouge'$0", ", 3)"),
        ("```js\n// compte\nconst n = count('boîte', 3)\n\n$0", "sow(n) /* "),
        ("```js\n// compte\nconst n = count('boîte', 3)\n\nsow(n) /* en rangs *$0", "/\n```"),
        (CODE.replace("const", "const$0"), ""),
        (CODE.replace("js", "js$0"), ""),
    ],
)
def test_code(typed, offer):
    check_offer(CODE, typed, offer)


def test_offers_use_the_line_breaks_of_the_translation():
    check_offer(f"{ONE}\n\n```\nls\n```\n", f"{UN}\r\n\r\n$0", "```\r\nls\r\n```")


def test_nothing_beyond_the_source():
    assert locate("", "Bonjour$0") is None
    assert locate(f"{ONE}\n", f"{UN}\n\n$0") is None


@pytest.mark.parametrize(
    "text",
    ["Word after word. " * 8000, "x" * 100_000, "> - " * 5000 + "a", "<a " * 20_000, "|" * 20_000],
    ids=["paragraph", "word", "nesting", "tags", "cells"],
)
def test_pathological_input(text):
    locator = DocumentLocator(text, MARKDOWN, "en", "fr", no_translations)
    assert locator.locate(text + " é", len(text) // 2) is not None


PIECES = [
    "\n",
    "\n\n",
    "\r\n",
    " ",
    "# ",
    "- ",
    "> ",
    "|",
    "```",
    "---",
    "<p>",
    "</p>",
    "<!--",
    "-->",
]
PIECES += [
    "title: ",
    '"',
    ":::a ",
    "{#a}",
    "`x`",
    "Cat sat. ",
    "le chat",
    "。",
    "猫",
    "\u00a0",
    "    ",
]
DOCUMENTS = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@given(DOCUMENTS, DOCUMENTS, st.sampled_from([".md", ".txt"]))
def test_any_cursor_gets_an_answer_inside_the_source(source, target, suffix):
    locator = DocumentLocator(source, prose_format_of(f"a{suffix}"), "en", "fr", no_translations)
    for cursor in range(len(target) + 1):
        for text in (target[:cursor], target):
            if found := locator.locate(text, cursor):
                assert 0 <= found.source_span.start <= found.source_span.end <= len(source)
    assert all(pair.source != pair.target for pair in locator.pairs(target))
