"""A warning calls for an edit. What a translator may have meant is a note, or nothing."""

import pytest

from checked import Checked, message

NOTE, WARNING = "information", "warning"


def weighed(checked):
    return [(one.rule, one.severity) for one in checked.findings]


@pytest.mark.parametrize(
    ("source", "target", "found"),
    [
        ("Give it a `Tray` now.", "Donnez-lui une plaque.", [("code-missing", NOTE)]),
        ("Run `oven heat` now.", "Lancez-le maintenant.", [("code-missing", WARNING)]),
        ("Call `warm_up` now.", "Appelez arm_up` maintenant.", [("code-missing", WARNING)]),
        ("Use `tray.name` here.", "Mettez `plaque.nom` ici.", [("code-translated", NOTE)]),
        ("Use `tray.name` here.", "Mettez `tray.nmae` ici.", [("code-changed", WARNING)]),
        ("Use `true` here.", "Mettez `vrai` ici.", [("code-changed", WARNING)]),
        ("Use `Tray` here.", "Mettez `<Tray>` ici.", []),
        ("Use `await oven.hot` here.", "Attendez `oven.hot` ici.", []),
        ("Use `@open` here.", "Mettez `open` ici.", [("code-changed", WARNING)]),
        ("Knead as in Chapter 12.", "Pétrissez comme plus haut.", [("number-missing", NOTE)]),
        ("Add 200 grams of it.", "Ajoutez-en des grammes.", [("number-missing", WARNING)]),
        ("See [it](https://www.example.org).", "Voyez [ceci](https://example.org).", []),
        ("Any oven--a cold one!--works.", "Tout four, même froid, convient.", []),
    ],
)
def test_in_a_page(source, target, found):
    assert weighed(Checked(source, target)) == found


def test_a_line_of_authors_needs_no_translation():
    line = "May 4, 2020 by [Ada Baker](https://example.org/a) and [Bo Mill](https://example.org/b)"
    assert weighed(Checked(line, line)) == []


def test_a_tag_that_stands_for_another_is_one_decision():
    checked = Checked("Press <kbd>Heat</kbd> now.", "Pressez <span>Chauffer</span> maintenant.")
    assert [one.pattern for one in checked.findings] == ["the tag “kbd” became “span”"] * 2


def test_a_variable_part_of_a_path_is_no_placeholder():
    entry = message("Open :file:`{home}/oven` now.", "Ouvrez :file:`{maison}/oven` maintenant.")
    assert weighed(Checked(None, entry)) == []


def test_a_name_that_is_translated_in_a_manual_is_a_note():
    entry = message("Give ``tray.ovenname`` here.", "Donnez ``tray.nomdufour`` ici.")
    assert weighed(Checked(None, entry)) == [("code-translated", NOTE)]
