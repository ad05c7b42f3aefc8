"""`syntax`, `plural` and `punctuation`, with the real msgfmt as the judge of what is fatal."""

import subprocess
from shutil import which

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checked import Checked, message
from enface.assets.snapshot import Assets
from enface.features.checks.feature import Checks
from enface.formats.po_faults import faults
from enface.project.project import Project
from enface.review.snapshot import Snapshot
from trees import LANGUAGES, plant

FORMS = "nplurals=3; plural=n==1 ? 0 : n<5 ? 1 : 2;"
HEADER = (
    f'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n"Plural-Forms: {FORMS}\\n"\n'
)
PLURAL = 'msgid "tin"\nmsgid_plural "tins"\nmsgstr[0] "moule"\nmsgstr[1] "moules"\n'
LAST = '\nmsgid "Shut"\nmsgstr "Fermer"\n'
needs_gettext = pytest.mark.skipif(not which("msgfmt"), reason="gettext is not installed")

# A body under the three lines of the header, and the code and the line of its error.
CASES = [
    ('msgid "Say yes"\nmsgstr "Dis "oui""\n', "syntax", 5),
    ('msgid "Open"\nmsgstr "Ouvrir\n', "syntax", 5),
    ('msgid "Open\nmsgstr "Ouvrir"\n', "syntax", 4),
    ('msgid "Water"\nmsgstr "L\\\'eau"\n', "syntax", 5),
    ('msgid "Open"\nmsgsrt "Ouvrir"\n', "syntax", 5),
    ('msgid "Open"\n', "syntax", 4),
    ('msgid "Open"\nmsgstr "Ouvrir"\nmsgstr "Ouvrez"\n', "syntax", 6),
    ('msgid "Open"\nmsgstr[0] "Ouvrir"\n', "syntax", 5),
    ('msgid "tin"\nmsgid_plural "tins"\nmsgstr "moule"\n', "syntax", 6),
    ('#| msgid "Opne\nmsgid "Open"\nmsgstr "Ouvrir"\n', "syntax", 4),
    ('msgid "Open"\n#~ msgstr "Ouvrir"\n', "syntax", 4),
    ("<<<<<<< HEAD\n", "syntax", 4),
    ('msgid "Sh" "ut"\nmsgstr ""\n', "syntax", 7),
    ('#~ msgid "Shut"\n#~ msgstr "Clore"\n', "syntax", 7),
    (PLURAL, "plural", 7),
    (PLURAL + 'msgstr[3] "moules"\n', "plural", 8),
    (PLURAL + 'msgstr[2] "moules"\nmsgstr[3] "moules"\n', "plural", 9),
    ('#, c-format\nmsgid "%s is full"\nmsgstr "%s à 100 %"\n', "placeholder", 6),
    ('#, python-brace-format\nmsgid "{a} rises"\nmsgstr "{a} lève {"\n', "placeholder", 6),
    (PLURAL + 'msgstr[2] "moules"\n', None, 0),
    ("#, fuzzy\n" + PLURAL, None, 0),
    ('msgctxt "door"\nmsgid "Shut"\nmsgstr "Close" # agreed\n', None, 0),
    ('#~| msgid "Opne"\n#~ msgid "Open"\n\n#~ msgstr "Ou"\n#~ "vrir"\n', None, 0),
]
HEADERS = [
    "nplurals=INTEGER; plural=EXPRESSION;",
    "nplurals=3; plural=n;",
    "nplurals=3; plural=1/(n-1) > 0;",
    "nplurals=3; plural=(n > ;",
    "",
]


def is_refused(text):
    command = ["msgfmt", "--check", "-o", "-", "-"]
    return subprocess.run(command, input=text.encode(), capture_output=True).returncode != 0


@pytest.fixture
def errors(tmp_path):
    plant(tmp_path, {"enface.toml": f'{LANGUAGES}[[documents]]\ntarget = "{{lang}}.po"\n'})
    project = Project.find(tmp_path)

    def found(text):
        """As an editor's text is reviewed."""
        snapshot = Snapshot(Assets.load(project), tmp_path / "fr.po", text, None)
        fatal = (one for one in Checks(project).findings(snapshot) if one.severity == "error")
        return [(one.code, text.count("\n", 0, one.span.start) + 1) for one in fatal]

    return found


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(("body", "code", "line"), CASES)
def test_a_fatal_error_is_found_once_at_its_line(errors, body, code, line, newline):
    text = (HEADER + body + LAST).replace("\n", newline)
    assert errors(text) == ([(code, line)] if code else [])
    assert not which("msgfmt") or is_refused(text) == bool(code)


@pytest.mark.parametrize("forms", HEADERS)
def test_a_plural_formula_that_cannot_work(errors, forms):
    text = HEADER.replace(FORMS, forms) + PLURAL + 'msgstr[2] "moules"\n'
    assert errors(text) == [("plural", 3)]
    assert not which("msgfmt") or is_refused(text)


def test_the_start_of_the_file(errors):
    assert errors("\ufeff" + HEADER) == [("syntax", 1)]
    assert errors("".join(message(f"Tin {n}", f"Moule {n}") for n in range(50))) == [("syntax", 1)]


def test_an_empty_form_among_translated_ones(errors):
    assert errors(HEADER + PLURAL + 'msgstr[2] ""\n') == [("plural", 8)]


def test_the_newer_flag_line(errors):
    assert errors(HEADER + "#= fuzzy\n" + PLURAL) == []
    assert errors(HEADER + '#= c-format\nmsgid "%c set"\nmsgstr "Réglé"\n') == [("placeholder", 6)]
    assert Checked(None, '#= fuzzy, c-format\nmsgid "Open"\nmsgstr "Clos"\n').codes == [
        "untranslated"
    ]


LINES = ['msgid "a"', 'msgid "b"', 'msgstr "c"', 'msgctxt "d"', '"e"', '"f', "# g", "", "h"]
LINES += ['msgid_plural "i"', 'msgstr[0] "j"', 'msgstr[1] "k"', '#~ msgid "l"', '#~ msgstr "m"']


@needs_gettext
@given(st.lists(st.sampled_from([*LINES, 'msgid "n"\nmsgstr "o"', PLURAL]), max_size=5))
def test_any_lines_are_judged_as_gettext_does(lines):
    text = HEADER + LAST + "\n".join(lines) + "\n"
    assert bool(list(faults(text))) == is_refused(text)


@pytest.mark.parametrize(
    ("source", "target", "rule", "mended"),
    [
        ("Flour: ", "Farine", "final-mark", None),
        ("Flour: ", "Farine :", "edge-space", "Farine : "),
        (" and salt", "et du sel", "edge-space", " et du sel"),
        ("Bake it?", "Le cuire", "final-mark", None),
        ("Baking...", "Cuisson", "final-mark", None),
        ("The loaf is ready.", "Le pain est prêt", "final-stop", None),
        ("Open the oven", "Ouvrir  le four", "double-space", "Ouvrir le four"),
        ("Open the oven", "Ouvrir le le four", "doubled-word", "Ouvrir le four"),
        ("&Bake", "Cuire", "accelerator", None),
        ("Pre_heat", "Préchauffer", "accelerator", None),
    ],
)
def test_punctuation_and_keys(source, target, rule, mended):
    checked = Checked(None, message(source, target))
    assert [finding.rule for finding in checked.findings] == [rule]
    assert checked.mended() == (mended and message(source, mended))


@pytest.mark.parametrize(
    ("source", "target", "language"),
    [
        ("Flour: ", "Farine\u00a0: ", "fr"),
        ("Flour: ", "面粉：", "zh"),
        ("Bake it?", "Να ψηθεί;", "el"),
        ("Bake it?", "焼きますか", "ja"),
        ("Baking...", "Cuisson…", "fr"),
        ("The loaf is ready.", "ขนมปังพร้อมแล้ว", "th"),
        ("We wash", "Nous nous lavons", "fr"),
        ("Rye  dark", "Seigle  foncé", "fr"),
        ("&Bake", "焼く(&B)", "ja"),
        ("Salt & pepper, Q&A", "Sel et poivre, questions", "fr"),
    ],
)
def test_the_habits_of_a_language(source, target, language):
    assert Checked(None, message(source, target), f"en {language}").findings == []
