"""The checks that read words: `term`, `untranslated` and `inconsistent`."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checked import Checked, message
from enface.align.focus import Link, Stretch
from enface.features.checks.core import suite
from enface.features.checks.core.bitext import Bitext, Precedent
from enface.memory.glossary import Glossary, Term
from enface.spans import Span

GLOSSARY = Glossary(
    [Term("oven", "four", ""), Term("loaf", "pain", ""), Term("loaf", "miche", "")], "en", "fr"
)
BEFORE = "Wash your hands before you begin.\n\n", "Lavez-vous les mains avant de commencer.\n\n"
AFTER = "\n\nServe it while it is warm.\n", "\n\nServez-le tant qu'il est chaud.\n"
OVENS = {
    "Light the oven at dawn.": "Allumez le four à l'aube.",
    "The oven must be very hot.": "Le four doit être très chaud.",
    "Never leave the oven open.": "Ne laissez jamais le four ouvert.",
    "Sweep the floor every day.": "Balayez le sol chaque jour.",
    "An oven needs dry wood.": "Un four demande du bois sec.",
}


def stretch(text):
    return Stretch(text, Span(0, len(text)), lambda part: part)


def amid(source, target, **known):
    return Checked(BEFORE[0] + source + AFTER[0], BEFORE[1] + target + AFTER[1], **known)


@pytest.mark.parametrize(
    ("source", "target", "codes"),
    [
        ("Light the ovens.", "Allumez les fours.", []),
        ("Cut the loaf.", "Coupez la miche.", []),
        ("Run `oven` on [this](oven.md).", "Lancez `oven` sur [ceci](oven.md).", []),
        ("Light the oven. The oven is hot.", "Allumez-le, car il chauffe bien, ce four.", []),
        ("Light the ovens.", "Allumez les fourneaux.", ["term"]),
        ("Light the oven. The oven is hot.", "Allumez le four. Le poêle est chaud.", ["term"]),
    ],
)
def test_terms(source, target, codes):
    assert amid(source, target, glossary=GLOSSARY).codes == codes


def test_a_term_that_was_left_in_the_source_language_is_replaced():
    assert (
        Checked("Oven to clean", "Oven à nettoyer", glossary=GLOSSARY).mended() == "Four à nettoyer"
    )
    assert Checked("Clean ovens", "Nettoyer les ovens", glossary=GLOSSARY).mended() is None


@pytest.mark.parametrize(
    ("text", "flagged"),
    [
        ("Knead the dough for ten minutes.", True),
        ("Save file", True),
        ("Dough rises slowly.", True),
        ("cannot open %s", True),
        ("Cancel", True),
        ("Visual Studio Code", False),
        ("Introduction", False),
        ("Menu", False),
        ("OK", False),
        ("Mib", False),
        ("C:\\Program Files\\Oven\\oven.jar", False),
        ("English", False),
        ("%s: %d", False),
        ("app.config.errorHandler", False),
        ("npm install bread", False),
        ("git add [<options>] [--] <file>...", False),
    ],
)
def test_a_copy_of_the_source(text, flagged):
    assert Checked(None, message(text, text)).codes == ["untranslated"] * flagged


def test_copies_in_a_document():
    copy = "Knead it well. Then rest."
    assert amid(copy, copy).places == [copy]
    logged = "Warning: You passed the wrong dough to oven.bake(...) again."
    assert amid(logged, logged).findings == []
    assert amid("## Docker Compose", "## Docker Compose").findings == []
    shown = "```html\n<p>Hello from the oven!</p>\n```\n\nHello from the oven!"
    assert amid(shown, shown).findings == []
    assert Checked("生地をよくこねる。", "生地をよくこねる。", "ja en").codes == ["untranslated"]


@pytest.mark.parametrize(
    ("target", "left"),
    [
        ("Pétrissez la pâte until it is smooth and soft.", ["until it is smooth and soft"]),
        ("Knead the dough until it soit lisse et souple.", ["Knead the dough until it"]),
        ("Pétrissez la pâte « until it is smooth and soft ».", []),
    ],
)
def test_a_half_overwritten_sentence(target, left):
    assert amid("Knead the dough until it is smooth and soft.", target).places == left


@pytest.mark.parametrize("kept", ["<u0>How to knead a dough by hand</u0>", "a i j l m o"])
def test_a_title_or_a_list_of_letters_is_not_left_over(kept):
    assert Checked(None, message(f"See {kept} now.", f"Voyez {kept} ici.")).findings == []


def test_a_sentence_with_no_translation():
    source = "Knead the dough. Cover the bowl with a damp cloth and leave it near the stove."
    (finding,) = amid(source, "Pétrissez la pâte.").findings
    assert (finding.code, finding.severity) == ("untranslated", "warning")
    merged = "Pétrissez la pâte, puis laissez le bol près du poêle sous un linge humide."
    assert amid(source, merged).findings == []


@pytest.mark.parametrize(
    ("heading", "codes"), [("## `beforeBaking` {#before}", []), ("", ["untranslated"])]
)
def test_a_name_that_only_the_translation_sets_as_code(heading, codes):
    source = f"{BEFORE[0]}## beforeBaking {{#before}}{AFTER[0]}"
    assert Checked(source, f"{BEFORE[1]}{heading}{AFTER[1]}").codes == codes


def test_the_rest_of_an_unfinished_document_is_one_finding():
    (finding,) = Checked(BEFORE[0] + "\n\n".join(OVENS), BEFORE[1]).findings
    assert "the 4 sentences after it" in finding.message


def test_empty_and_fuzzy_messages_fail_no_check():
    checked = Checked(None, message("Open", "") + message("Close", "Clos", "fuzzy"))
    assert [(f.code, f.severity) for f in checked.findings] == [("untranslated", "information")] * 2


def test_the_memory_mends_what_is_untranslated():
    known = {"precedents": lambda *_: [Precedent("Ouvrez « a ».", "tm.tmx", 1.5)]}
    checked = Checked(None, message("Open a.\n", ""), **known)
    assert checked.mended() == message("Open a.\n", "Ouvrez « a ».\n")


def test_one_sentence_translated_in_two_ways():
    source = "Stir the dough well.\n\nWait for an hour.\n\nStir the dough well.\n"
    target = "Remuez bien la pâte.\n\nAttendez une heure.\n\n{}\n"
    checked = Checked(source, target.format("Mélangez bien la pâte."))
    assert checked.codes == ["inconsistent"]
    assert checked.mended() == target.format("Remuez bien la pâte.")
    decomposed = unicodedata.normalize("NFD", "Remuez bien\nla pâte !")
    assert Checked(source, target.format(decomposed)).findings == []


def test_a_context_tells_messages_apart():
    entries = (message("Open the door", target) for target in ("Ouvrir la porte", "Porte béante"))
    text = "".join(f'msgctxt "{n}"\n{entry}' for n, entry in enumerate(entries))
    assert Checked(None, text).findings == []


def test_a_sentence_that_the_memory_translates_otherwise():
    def remembering(*targets):
        known = [Precedent(target, "tm.tmx", 1.5) for target in targets]
        return Checked("Stir it well.", "Mélangez bien.", precedents=lambda *_: known)

    assert remembering("Remuez bien.").mended() == "Remuez bien."
    assert remembering("Remuez bien.", "Mélangez bien.").findings == []


@pytest.mark.parametrize(
    ("other", "codes"),
    [("Remuez bien la pâte chaude.", []), ("Tournez l'appareil tiède.", ["inconsistent"])],
)
def test_one_other_page_counts_if_it_differs_in_most_words(other, codes):
    known = {"precedents": lambda *_: [Precedent(other, "a.md", 1.5, lone=True)]}
    assert Checked("Stir the warm dough.", "Mélangez la pâte chaude.", **known).codes == codes


@pytest.mark.parametrize(("lone", "codes"), [(True, []), (False, ["inconsistent"])])
def test_one_other_page_does_not_decide_the_wording_of_a_long_sentence(lone, codes):
    source = "Stir the dough well with a wooden spoon until it comes away from the bowl."
    target = "{} bien la pâte avec une cuillère en bois jusqu'à ce qu'elle se détache du bol."
    known = [Precedent(target.format("Remuez"), "a.md", 1.5, lone)]
    assert Checked(source, target.format("Mélangez"), precedents=lambda *_: known).codes == codes


@pytest.mark.parametrize(
    ("source", "target", "places"),
    [
        ("Clean the oven with a brush.", "Nettoyez le poêle avec une brosse.", ["poêle"]),
        ("The oven cools down at night.", "Le poêle refroidit pendant la nuit.", ["poêle"]),
        ("Clean the ovens with a brush.", "Nettoyez les fours avec une brosse.", []),
        ("Clean the oven with a brush.", "Nettoyez-le bien avec une brosse.", []),
    ],
)
def test_one_term_translated_in_two_ways(source, target, places):
    pairs = {**OVENS, source: target}
    assert Checked("\n\n".join(pairs), "\n\n".join(pairs.values())).places == places


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("The OVEN_HEAT is not set.", "Le OVEN_HEAT n'est pas défini."),
        ('The "oven" takes no value.', "Le « oven » ne prend pas de valeur."),
        ("Mark the <b>oven</b> as free.", "Marquez le <b>oven</b> comme libre."),
        ("Scrub the day oven with a brush.", "Frottez la sole avec une brosse."),
        ("Ask the baker to oven it.", "Demandez la cuisson au boulanger."),
    ],
)
def test_a_name_or_a_verb_is_no_other_translation_of_a_term(source, target):
    pairs = {**OVENS, source: target}
    assert Checked("\n\n".join(pairs), "\n\n".join(pairs.values())).findings == []


def test_a_term_whose_uses_are_split_between_two_words():
    pairs = {
        **OVENS,
        "Clean the oven with a brush.": "Nettoyez le poêle avec une brosse.",
        "The oven cools down at night.": "Le poêle refroidit pendant la nuit.",
        "Buy an oven in spring.": "Achetez un poêle au printemps.",
    }
    assert Checked("\n\n".join(pairs), "\n\n".join(pairs.values())).places == ["poêle"] * 3


def test_a_wording_that_changes_a_name_is_not_proposed():
    targets = [f"Ouvrez le fichier src/{name}.rs ici." for name in ("lib", "lib", "main")]
    source = "\n\n".join(["Open the file src/main.rs here."] * 3)
    assert Checked(source, "\n\n".join(targets)).findings == []


def test_a_paragraph_that_a_fault_keeps_from_its_source_is_paired_with_it():
    pairs = [*OVENS.items(), ("Use `ash` here.", "Utilisez `sel` ici.")]
    lost = [Link(stretch(old), stretch(""), "missing", 1.0, 1) for old, _ in pairs]
    added = [Link(stretch(""), stretch(new), "added", 1.0, 2) for _, new in pairs]
    (finding,) = suite.findings(Bitext([*lost, *added], "en", "fr"))
    assert finding.code == "markup"


def test_one_other_translation_is_marked_three_times_at_most():
    usual = {f"{n}: {old}": f"{n} : {new}" for n in range(4) for old, new in OVENS.items()}
    other = {f"Clean the oven {n} times.": f"Nettoyez le poêle {n} fois." for n in range(4)}
    checked = Checked(None, "".join(message(*pair) for pair in (usual | other).items()))
    assert checked.places == ["poêle"] * 3
    assert "in 4 places" in checked.findings[0].message


PIECES = [
    "1",
    "2,5",
    " ",
    " ",
    "\n",
    "%s",
    "% ",
    "{a}",
    "{",
    "`",
    "*",
    "**",
    "_",
    "[",
    "](a.md)",
    "<b>",
]
TEXTS = st.lists(st.sampled_from([*PIECES, "</b>", "the oven", "İ", "é", "万", ". ", "# "])).map(
    "".join
)


@given(TEXTS, TEXTS)
def test_any_text_is_checked_and_every_place_lies_within_it(source, target):
    for checked in (
        Checked(source, target, glossary=GLOSSARY),
        Checked(None, message(source, target)),
    ):
        for finding in checked.findings:
            spans = [finding.span, *(edit.span for fix in finding.fixes for edit in fix.edits)]
            assert all(0 <= start <= end <= len(checked.text) for start, end in spans)
            assert finding.subject
