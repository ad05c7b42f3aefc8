import subprocess
from operator import attrgetter
from shutil import which

import polib
import pytest

import kettle as k
from enface.errors import EnfaceError
from enface.features.revision.core import mending
from enface.formats.po_units import PO
from kettle import Tree
from trees import LANGUAGES, plant

needs_gettext = pytest.mark.skipif(not which("msgmerge"), reason="gettext is not installed")

HEADER = """\
msgid ""
msgstr ""
"Project-Id-Version: kettle\\n"
"PO-Revision-Date: 2024-05-01 12:00+0000\\n"
"Last-Translator: T <t@example.org>\\n"
"Language-Team: French\\n"
"Language: fr\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Content-Transfer-Encoding: 8bit\\n"
"Plural-Forms: nplurals=2; plural=n > 1;\\n"
"""
CUPS = 'msgid "%d cup"\nmsgid_plural "%d cups"\nmsgstr[0] "{}"\nmsgstr[1] "{}"\n'
TASSES = CUPS.format("%d tasse", "%d tasses")


def merging(old, template):
    return mending.merged(
        PO.template, (old, template), ("en", "fr"), ("the catalogue", "the template")
    )


def message(source, target="", comments=""):
    return f'{comments}msgid "{source}"\nmsgstr "{target}"\n'


def catalogue(*messages):
    return "\n".join([HEADER, *messages])


def merged(old, new):
    return merging(old, new).text


def gettext(*command, text):
    done = subprocess.run(command, input=text.encode(), capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode(errors="replace")


def essence(text):
    """As an independent reader sees it."""
    fields = "msgctxt msgid msgstr msgstr_plural previous_msgid obsolete tcomment comment"
    values = attrgetter(*fields.split(), "occurrences")
    return [(values(entry), sorted(entry.flags)) for entry in polib.pofile(text)]


LEMON = k.LID.replace("firmly", "gently")
CASES = {
    "kept": (
        [message(k.LID, k.COUVERCLE, "# Relu.\n#. old\n#: a.c:1\n")],
        [message(k.LID, "", "#. new\n#: b.c:2\n")],
    ),
    "reordered": (
        [message(k.LID, k.COUVERCLE), message(k.CORD, k.CORDON)],
        [message(k.CORD), message(k.LID)],
    ),
    "reworded": ([message(k.LID, k.COUVERCLE, "# Relu.\n")], [message(LEMON)]),
    "new and removed": ([message(k.CORD, k.CORDON), message("Unused")], [message(k.STORE)]),
    "back again": ([f'#~ msgid "{k.CORD}"\n#~ msgstr "{k.CORDON}"\n'], [message(k.CORD)]),
    "still fuzzy": (
        [message(LEMON, k.COUVERCLE, f'#, fuzzy\n#| msgid "{k.LID}"\n')],
        [message(LEMON)],
    ),
    "another context": (
        [message(k.LID, k.COUVERCLE, 'msgctxt "kettle"\n')],
        [message(k.LID, "", 'msgctxt "pan"\n')],
    ),
    "plural": ([f"#, c-format\n{TASSES}"], ["#, c-format\n" + CUPS.format("", "")]),
    "now plural": ([message("%d cup", "%d tasse")], [CUPS.format("", "")]),
    "now a format": ([message("%d cups", "Des tasses")], [message("%d cups", "", "#, c-format\n")]),
}


@needs_gettext
@pytest.mark.parametrize(("old", "new"), CASES.values(), ids=CASES)
def test_the_result_is_that_of_msgmerge(tmp_path, old, new):
    old, new = catalogue(*old), catalogue(*new)
    plant(tmp_path, {"new.pot": new})
    ours = merged(old, new)
    assert essence(ours) == essence(
        gettext("msgmerge", "-q", "--previous", "-", tmp_path / "new.pot", text=old)
    )
    gettext("msgfmt", "--check", "-o", "-", "-", text=ours)
    assert merged(ours, new) == ours


def test_a_plural_that_goes_keeps_its_words():
    text = merged(catalogue(TASSES), catalogue(message("%d cup")))
    assert "%d tasses" in text
    assert polib.pofile(text)[0].fuzzy


@pytest.mark.parametrize(
    ("old", "translation", "new", "proposal"),
    [
        ("Wait 3 minutes", "Attendez 3 minutes", "Wait 5 minutes", "Attendez 5 minutes"),
        ("No such file.", "Fichier absent.", "no such file", "fichier absent"),
        ("Use --force now", "Utilisez --force", "Use --hard now", "Utilisez --hard"),
    ],
)
def test_a_proposal_is_mended_and_the_old_translation_stays(old, translation, new, proposal):
    text = merged(catalogue(message(old, translation)), catalogue(message(new)))
    entry, retired = polib.pofile(text)
    assert (entry.msgstr, entry.fuzzy, entry.previous_msgid) == (proposal, True, old)
    assert (retired.msgstr, bool(retired.obsolete)) == (translation, True)


@pytest.mark.parametrize(
    ("old", "cause"),
    [
        (catalogue(message("a", "b"), message("a", "c")), "line 16: this message is also at"),
        (catalogue("<<<<<<< HEAD\n"), "line 13: this is no line"),
    ],
)
def test_a_broken_catalogue_is_refused(old, cause):
    with pytest.raises(EnfaceError, match=cause):
        merged(old, catalogue(message("a")))


def project(root, template):
    rule = '[[documents]]\ntarget = "po/{lang}.po"\n'
    tree = Tree(root, name="po/fr.po")
    plant(root, {"enface.toml": LANGUAGES + rule, "po/kettle.pot": template})
    return tree


@pytest.mark.parametrize(("more", "encoding"), [("Tea", "latin-1"), ("Tea → cup", "utf-8")])
def test_the_encoding_changes_only_if_it_cannot_hold_a_new_message(tmp_path, more, encoding):
    def saved(encoding, *messages):
        charset = "UTF-8" if encoding == "utf-8" else "ISO-8859-1"
        text = catalogue(*messages).replace("UTF-8", charset)
        return text.replace("\n", "\r\n").encode(encoding)

    old = 'msgid "Ready"\nmsgstr ""\n"Déjà "\n"prêt"\n'
    tree = project(tmp_path, catalogue(message("Ready"), message(more)))
    (tmp_path / tree.name).write_bytes(saved("latin-1", old))
    assert tree.run("update") == 0
    assert (tmp_path / tree.name).read_bytes() == saved(encoding, old, message(more))


@needs_gettext
def test_two_releases_of_git(tmp_path, data):
    old, later = (data / "po-releases" / f"git-v2.4{n}.0" / "fr.po" for n in (2, 3))
    template = polib.pofile(later)
    for entry in template:
        entry.msgstr, entry.msgstr_plural = "", dict.fromkeys(entry.msgstr_plural, "")
    tree = project(tmp_path, str(template)).write(target=old.read_text("utf-8"))
    assert tree.run("update") == 0
    gettext("msgfmt", "--check", "-o", "-", "-", text=tree.text)
    theirs = gettext(
        "msgmerge", "-qN", "-", tmp_path / "po/kettle.pot", text=old.read_text("utf-8")
    )
    ours, theirs = (
        [(e.msgctxt, e.msgid, e.msgstr, e.msgstr_plural) for e in entries.translated_entries()]
        for entries in map(polib.pofile, (tree.text, theirs))
    )
    assert ours == theirs
    assert len(ours) == 5483
