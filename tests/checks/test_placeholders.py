import subprocess
from shutil import which

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checked import HEADER, Checked, message

FILES = "{n, plural, one {# file in {dir}} other {# files in {dir}}}"


@pytest.mark.parametrize(
    ("flags", "source", "target"),
    [
        ("c-format", "%s has %d rows", "%2$d lignes dans %1$s"),
        ("c-format", "%-10s at 100%%", "%-12s à 100 %%"),
        ("c-format", "%.*s is %<PRIuMAX>", "%.*s vaut %<PRIuMAX>"),
        ("python-format", "%(a)s or %(b)d", "%(b)d ou %(a)s, %(a)s"),
        ("python-brace-format", "{} of {} {{x}}", "{1} contient {0} {{y}}"),
        ("python-format", "No model %(a)r", "Pas de modèle %(a)s"),
        ("qt-format", "%1 of %2", "%2 dont %1"),
        ("sh-format", "No $name here", "Pas de ${name} ici"),
        ("no-c-format", "Use %d for days", "Mettez %j pour les jours"),
        ("", "50% off, 100% done", "50 % de remise, 100%fini"),
        ("", FILES, "{n, plural, =0 {Rien} one {# fichier} other {# fichiers dans {dir}}}"),
        ("", "No %c option in %s", "Dans %2$s, pas d'option %1$c"),
        ("", "The name %s is known", "Le nom %sconnu"),
        ("", "Use <file> or <dir>", "Utilisez <fichier> ou <dossier>"),
        ("fuzzy, c-format", "%s is gone", "%d est parti"),
    ],
)
def test_sound_messages(flags, source, target):
    assert set(Checked(None, message(source, target, flags)).codes) <= (
        {"untranslated"} if "fuzzy" in flags else set()
    )


@pytest.mark.parametrize(
    ("flags", "source", "target", "mended"),
    [
        ("c-format", "Open %s", "Ouvrir %d", "Ouvrir %s"),
        ("c-format", "%lu rows", "%u lignes", "%lu lignes"),
        ("c-format", "%s has %d rows", "%d lignes dans %s", "%2$d lignes dans %1$s"),
        ("c-format", "%s has %d rows", "%2$d lignes dans %s", None),
        ("c-format", "%s has %d rows", "Il a %d lignes", None),
        ("c-format", "Open %s, 100%% safe", "Ouvrir %s, 100% sûr", None),
        ("python-format", "%s has %d rows", "%d lignes dans %s", None),
        ("python-format", "Hi %(name)s", "Salut %(nom)s", "Salut %(name)s"),
        ("python-format", "Hi %(name)s!", "Salut %(name) !", None),
        ("python-brace-format", "Hi {name!r}", "Salut {nom}", "Salut {name!r}"),
        ("", "%1 of %2", "% 1 sur %2", "%1 sur %2"),
        ("qt-format", "%1 of %2", "%1 sur %1", None),
        ("", "Open %s", "Ouvrir ％s", "Ouvrir %s"),
        ("", "Open %s", "Ouvrir %S", "Ouvrir %s"),
        ("", "Hi {{ user }}", "Salut {{ nom }}", "Salut {{ user }}"),
        ("", FILES, "{n, plural, un {# fichier} autre {# fichiers dans {dir}}}", None),
        ("", FILES, "{n, plural, one {# fichier} other {# fichiers}}", None),
        ("", "Done.\n", "Fini.", "Fini.\n"),
        ("", "Done.", "Fini.\n\n", "Fini."),
        ("", "\nDone.", "Fini.", "\nFini."),
    ],
)
def test_faulty_messages(flags, source, target, mended):
    checked = Checked(None, message(source, target, flags))
    assert checked.codes == ["placeholder"]
    assert checked.mended() == (mended and message(source, mended, flags))


@pytest.mark.parametrize(
    ("sources", "forms", "faults"),
    [
        (("%d file", "%d files"), ("un fichier", "%d fichiers"), 0),
        (("One file", "%d files"), ("%d fichier", "%d fichiers"), 0),
        (("%s: %d file", "%s: %d files"), ("%s : un fichier", "%s : %d fichiers"), 0),
        (("%d file", "%d files"), ("%d fichier", "des fichiers"), 1),
        (("%s: %d file", "%s: %d files"), ("un fichier", "%s : %d fichiers"), 2),
        (("%d file in %s", "%d files in %s"), ("un fichier dans %s", "%d fichiers dans %s"), 1),
    ],
)
def test_only_a_form_for_few_counts_may_drop_the_count(sources, forms, faults):
    entry = '#, c-format\nmsgid "{}"\nmsgid_plural "{}"\nmsgstr[0] "{}"\nmsgstr[1] "{}"\n'
    assert Checked(None, HEADER + entry.format(*sources, *forms)).codes == ["placeholder"] * faults


def test_the_russian_singular_also_serves_21():
    header = HEADER.replace("(n > 1)", "(n%10==1 && n%100!=11 ? 0 : 1)")
    entry = (
        'msgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] "один файл"\nmsgstr[1] "%d файлов"\n'
    )
    assert Checked(None, header + entry, "en ru").codes == ["placeholder"]


def test_in_a_document():
    assert Checked("Page %1 of %2", "Page % 1 sur %2").mended() == "Page %1 sur %2"
    assert Checked("Hello, {name}!", "Bonjour, {nom} !").mended() == "Bonjour, {name} !"
    assert Checked("Run `a %s` on {x}.", "Sur {x}, lancez `a %s`.").findings == []


DIRECTIVES = st.lists(
    st.sampled_from(["%s", "%d", "%lu", "%1$s", "%2$d", "%.*s", "%%"]), max_size=3
)


@pytest.mark.skipif(not which("msgfmt"), reason="gettext is not installed")
@given(st.lists(st.sampled_from(["%s", "%d", "%lu", "%.*s"]), max_size=3), DIRECTIVES)
def test_agrees_with_gettext(old, new):
    text = message(" ".join(["from", *old]), " ".join(["de", *new]), "c-format")
    command = ["msgfmt", "--check-format", "-o", "-", "-"]
    refused = subprocess.run(command, input=text.encode(), capture_output=True).returncode != 0
    assert ("placeholder" in Checked(None, text).codes) == refused
