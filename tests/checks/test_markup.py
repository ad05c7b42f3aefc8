import pytest

from checked import Checked, message


@pytest.mark.parametrize(
    ("source", "target"),
    [
        (
            "See ![logo](a.png) at https://example.org/?a=1 now.\n\n:::tip\nIt is free.\n:::\n",
            "Voir ![logo](a.png) sur https://example.org/?a=1 ici.\n\n:::tip\nC'est libre.\n:::\n",
        ),
        ("Read [this](https://a.org/en-US/b).", "Lisez [ceci](https://a.org/fr/b)."),
        ("Read [it](https://en.wiki.org/Bread).", "Lisez [ceci](https://fr.wiki.org/Pain)."),
        ("Read [this](/guide/a.html).", "Lisez [ceci](/fr/guide/a)."),
        ('Read [this](a.md "The rules").', 'Lisez [ceci](a.md "Les règles").'),
        ("Read [this][a].\n\n[a]: /x\n", "Lisez [ceci][b].\n\n[b]: /x\n"),
        ("Read [this][a].\n\n[a]: /x\n", "Lisez [ceci](/x).\n"),
        ("# Set up\n\nSee [above](#set-up).\n", "# Réglage\n\nVoir [plus haut](#réglage).\n"),
        ("Write to you@example.com now.", "Écrivez à vous@exemple.com ici."),
        ("Use `a`, since `a` is safe.", "Utilisez `a`, car il est sûr."),
        ("Use the data option.", "Utilisez l'option `data`."),
        ("Set `x: 1` or call `f()`.", "Mettez `x : 1` ou appelez `f`."),
        ("Run `ls # list files`.", "Lancez `ls # lister les fichiers`."),
        ('Press <kbd title="Key">Ctrl</kbd>.', 'Pressez <kbd title="Touche">Ctrl</kbd>.'),
        ("It is **very** hot, *really*.", "C'est **très** chaud, _vraiment_."),
        ("Run `bake it --hot;`.", "Lancez `bake --hot it`."),
        (
            "Call `bake`.\n\n```js\nbake(loaf)\n```\n",
            "Appelez `cuire`.\n\n```js\ncuire(loaf)\n```\n",
        ),
        (
            "Read [this](b.html#tins).\n\n```\n{{#include a.rs}}\n```\n",
            "Lisez [ceci](b.html#moules).\n\n```\n{{#include a.rs}}\n```\n",
        ),
        ("Set FILE_NAME to notes.txt.", "Mettez remarques.txt dans NOM_FICHIER."),
        ("Use 2 * x in snake_case.", "Utilisez 2 * x en snake_case."),
        ("It is ***very* hot**.", "C'est **vraiment *très* chaud**."),
    ],
)
def test_sound_markup(source, target):
    assert Checked(source, target).findings == []


@pytest.mark.parametrize(
    ("source", "target", "mended"),
    [
        ("Read [this](a.md).", "Lisez [ceci](b.md).", "Lisez [ceci](a.md)."),
        ("Read [this](a.md).", "Lisez [ceci] (a.md).", "Lisez [ceci](a.md)."),
        ("Read [this](a.md).", "Lisez donc ceci.", None),
        ("Read [this](/en/a).", "Lisez [ceci](/fr/b).", "Lisez [ceci](/en/a)."),
        ("Go to https://a.org/x.", "Allez sur https://a.org/y.", "Allez sur https://a.org/x."),
        ("Read [this][a].\n\n[a]: /x\n", "Lisez [ceci][b].\n\n[a]: /x\n", None),
        ("Read [this][a].\n\n[a]: /x\n", "Lisez [ceci][a].\n\n[a]: /y\n", None),
        ("It is hot.[^1]", "C'est chaud.", None),
        ("Run `make all`.", "Lancez `faire tout`.", "Lancez `make all`."),
        ("Run `a` and `b2`.", "Lancez a et b2.", "Lancez `a` et `b2`."),
        ("Run `make` now.", "Lancez `make maintenant.", "Lancez `make` maintenant."),
        ("Run `make` now.", "Lancez-le maintenant.", None),
        ("Use --force now.", "Utilisez --forcer ici.", "Utilisez --force ici."),
        ("Use --force now.", "Utilisez –force ici.", "Utilisez --force ici."),
        ("Use --force now.", "Utilisez-le donc ici.", None),
        ("Set oven.maxHeat.", "Réglez oven.maxHeats.", "Réglez oven.maxHeat."),
        ("Set OVEN_HEAT.", "Réglez OVEN_HAET.", "Réglez OVEN_HEAT."),
        ("Press <kbd>Ctrl</kbd>.", "Pressez <kbd>Ctrl<kbd>.", "Pressez <kbd>Ctrl</kbd>."),
        ("Press <kbd>Ctrl</kbd>.", "Pressez <kbd>Ctrl.", None),
        ("Press <b>this</b> key.", "Pressez </b>cette<b> touche.", None),
        ('See <a href="a">it</a>.', 'Voir <a href="b">ça</a>.', 'Voir <a href="a">ça</a>.'),
        ("It is **very** hot.", "C'est **très chaud.", None),
        ("It is **very** hot.", "C'est très chaud.", None),
        ("**Note:** it is hot.", "**Note : **c'est chaud.", "**Note :** c'est chaud."),
        ("# Set up {#set-up}\n", "# Réglage {#reglage}\n", "# Réglage {#set-up}\n"),
        ("# Set up {#set-up}\n", "# Réglage\n", "# Réglage {#set-up}\n"),
        (
            "# Set up\n\nSee [above](#set-up).\n",
            "# Réglage\n\nVoir [plus haut](#set-up).\n",
            "# Réglage\n\nVoir [plus haut](#réglage).\n",
        ),
    ],
)
def test_faulty_markup(source, target, mended):
    checked = Checked(source, target)
    assert checked.codes == ["markup"]
    assert checked.mended() == mended


def test_tags_in_a_catalogue():
    checked = Checked(None, message("<0>Save</0> it", "<0>Gardez</1> ça"))
    assert checked.mended() == message("<0>Save</0> it", "<0>Gardez</0> ça")


def test_a_fix_is_written_as_its_place_needs():
    checked = Checked(None, message('Run `a "b"` now', "Lancez `a « b »` ici"))
    assert checked.mended() == message('Run `a "b"` now', 'Lancez `a "b"` ici')
