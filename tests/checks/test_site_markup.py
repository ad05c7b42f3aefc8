"""The markup of sites and manuals: labels are prose, and identifiers are not."""

import pytest

from checked import Checked, message


def rules(checked):
    return [finding.rule for finding in checked.findings]


def page(source, target):
    """Between two sound paragraphs."""
    return Checked(
        f"Wash your hands first.\n\n{source}\n\nServe it while it is warm.\n",
        f"Lavez-vous d'abord les mains.\n\n{target}\n\nServez-le tant qu'il est chaud.\n",
    )


@pytest.mark.parametrize(
    ("old", "sound", "faulty"),
    [
        ('{{< term text="tin" id="tin" >}}', '{{< term id="tin" text="moule" >}}',
         '{{< term text="moule" id="moule" >}}'),
        ('{{< tip term_id="tin" >}}', '{{< tip term_id="tin" text="moule" >}}',
         '{{< astuce term_id="tin" >}}'),
        ('{{< ref "/tins.md" >}}', '{{< ref "/fr/tins.md" >}}', '{{< ref "/moules.md" >}}'),
        ('{{domxref("Tin", "the tin")}}', '{{DOMxRef("Tin", "le moule")}}',
         '{{domxref("Moule", "le moule")}}'),
        ('{{Glossary("Tin")}}', '{{Glossary("Tin", "moule")}}', '{{Glossary("Moule")}}'),
        ('{% link tin.md title="a tin" %}', '{%- link tin.md title="un moule" -%}',
         '{% link moule.md title="un moule" %}'),
        ("$w = 2 h^2$", "$w=2h^2$", "$w = 2 h^3$"),
        (r"$0.5 \text{ cups}$", r"$0{,}5 \text{ tasses}$", r"$0{,}6 \text{ tasses}$"),
    ],
)  # fmt: skip
def test_in_a_sentence(old, sound, faulty):
    source, target = f"Grease {old} with butter.", "Graissez {} avec du beurre."
    assert page(source, target.replace("{}", sound)).findings == []
    checked = page(source, target.replace("{}", faulty))
    assert checked.places == [faulty]
    assert not any("tin" in e.text and "text=" in e.text for e in edits(checked))


def edits(checked):
    return [edit for one in checked.findings for fix in one.fixes for edit in fix.edits]


def test_a_label_is_checked_as_prose():
    call = 'Use {{{{< term text="{}" id="tin" >}}}} here.'
    checked = page(call.format("24 tins"), call.format("42 moules").replace("Use", "Prenez"))
    assert (checked.codes, checked.places) == (["number"], ["42"])


@pytest.mark.parametrize(
    ("opener", "translated", "wrong", "closer"),
    [
        (":::tip Hot tins", ":::tip Moules chauds", ":::astuce Moules chauds", ":::"),
        ("{{< note >}}", "{{< note >}}", "{{< remarque >}}", "{{< /note >}}"),
        ('{{% tab name="Hot tins" %}}', '{{% tab name="Moules chauds" %}}', "{{% onglet %}}",
         "{{% /tab %}}"),
        ("{% if hot %}", "{% if hot %}", "{% si hot %}", "{% endif %}"),
        ("<Aside>", "<Aside>", None, "</Aside>"),
        ("!!! note", '!!! note "À noter"', "!!! remarque", ""),
        ("> [!NOTE]", "> [!NOTE]", "> [!REMARQUE]", ""),
    ],
)  # fmt: skip
def test_a_container(opener, translated, wrong, closer):
    source = f"{opener}\n\nMind your fingers.\n\n{closer}"

    def found(first, last):
        return rules(page(source, f"{first}\n\nAttention à vos doigts.\n\n{last}"))

    assert found(translated, closer) == []
    assert not wrong or found(wrong, closer) == ["container"]
    assert not closer or found(translated, "") == ["container"]
    assert not closer or "container" in found("", closer)


def test_the_container_that_lost_its_closing_line_is_the_one_marked():
    source = ":::tip\nMind your fingers.\n:::\n\n:::info\nThe tins are hot.\n:::"
    target = ":::tip\nAttention à vos doigts.\n\n:::info\nLes moules sont chauds.\n:::"
    assert page(source, target).places == [":::tip"]


def test_a_project_may_do_without_a_container():
    source = '<Listing number="2">\n\nMind your fingers.\n\n</Listing>'
    assert page(source, "Attention à vos doigts.").findings == []


def test_markup_in_code_is_an_example():
    shown = "```md\n:::tip\n{% if hot %}\n| a | b |\n```"
    assert page(shown, shown.replace("tip", "astuce")).findings == []


def test_a_displayed_formula():
    assert page("$$\nw = h^2\n$$", "$$\nw=h^2\n$$").findings == []
    assert rules(page("$$\nw = h^2\n$$", "$$\nw = h^3\n$$")) == ["formula"]


def test_prices_are_no_formula():
    assert page("It costs $5 or $6.", "Il coûte 5 $ ou 6 $.").findings == []


@pytest.mark.parametrize(
    ("target", "sound"),
    [
        ("| Pain | Durée |\n|:-|-:|\n| Seigle | longue |\n| Blé | courte |", True),
        ("Pain | Durée\n--- | ---\nSeigle | longue\nBlé | courte", True),
        ("| Pain | Durée |\n|-|-|\n| Seigle longue |\n| Blé | courte |", False),
        ("| Pain | Durée |\n|-|-|\n| Seigle | longue | | Blé | courte |", False),
        ("| Pain |\n|-|\n| Seigle |\n| Blé |", False),
        ("| Pain | Durée |\n| Seigle | longue |\n| Blé | courte |", False),
    ],
)
def test_a_table(target, sound):
    source = "| Bread | Time |\n|---|---|\n| Rye | long |\n| Wheat | short |"
    assert rules(page(source, target)).count("table") == (not sound)


@pytest.mark.parametrize(
    ("old", "new", "found"),
    [
        (":term:`tin`", ":term:`moule <tin>`", []),
        (":ref:`the tins <tins>`", ":ref:`les moules <tins>`", []),
        (":func:`~tin.fill`", ":func:`tin.fill`", []),
        (":guilabel:`Fill`", ":guilabel:`Remplir`", []),
        ("`the tins <https://a.org/b>`_", "`les moules <https://a.org/b>`_", []),
        (":term:`tin`", ":terme:`moule <tin>`", ["role"]),
        (":term:`tin`", ":term:`moule`", ["role"]),
        (":ref:`the tins <tins>`", ":ref:`les moules <moules>`", ["role"]),
        (":func:`fill`", ": func:`fill`", ["role"]),
        ("`the tins <https://a.org/b>`_", "`les moules <https://a.org/c>`_", ["link"]),
    ],
)
def test_restructured_text_in_a_catalogue(old, new, found):
    assert rules(Checked(None, message(f"Read {old} first.", f"Lisez {new} d'abord."))) == found


@pytest.mark.parametrize(
    ("target", "language", "codes"),
    [
        ("{who, select, baker {{n, plural, one {# moule} other {# moules}}} other {Rien}}", "fr",
         []),
        ("{who, select, chef {{n, plural, one {# moule} other {# moules}}} other {Rien}}", "fr",
         ["placeholder"]),
        ("{who, select, baker {{n, plural, one {} other {# moules}}} other {Rien}}", "fr",
         ["plural"]),
        ("{who, select, baker {{n, plural, one {# forma} other {# formy}}} other {Nic}}", "pl",
         ["plural"]),
        ("{who, select, baker {{n, plural, =1 {eine Form} other {# Formen}}} other {Nichts}}", "de",
         []),
    ],
)  # fmt: skip
def test_icu_choices(target, language, codes):
    source = "{who, select, baker {{n, plural, one {# tin} other {# tins}}} other {Nothing}}"
    assert Checked(None, message(source, target), f"en {language}").codes == codes


@pytest.mark.parametrize(
    ("source", "target", "languages"),
    [
        ("The timer rings twice.", "タイマーは 2 回鳴ります。", "en ja"),
        ("**Crust**--brush it with milk.", "**Croûte** : dorez-la au lait.", "en fr"),
        ("See [it](../tins/a.html).", "Voyez [ceci](https://a.org/tins/a.html).", "en fr"),
        ("See https://a.org/2/b now.", "请参阅https://a.org/2/b", "en zh"),
        ("It prints `The oven is hot`.", "Il affiche `Le four est chaud`.", "en fr"),
        ("Type `loaf in tins`.", "`パン in 型` と入力します。", "en ja"),
        ("**It is hot.** Take care.", "**它很烫。**\n请小心。", "en zh"),
        ("<OvenConsole>\n\nThe door is not shut.\n\n</OvenConsole>\n\nShut the door.",
         "<OvenConsole>\n\nThe door is not shut.\n\n</OvenConsole>\n\nFermez la porte.", "en fr"),
        ("Light the oven. Knead the dough for ten minutes. Then let it rest.",
         "จุดเตาอบ นวดแป้งเป็นเวลาสิบนาที แล้วพักแป้งไว้", "en th"),
    ],
)  # fmt: skip
def test_what_translators_do_on_purpose(source, target, languages):
    assert Checked(source, target, languages).findings == []


def test_a_difference_that_seldom_matters_is_a_note():
    for source, target in [
        ("See [it](a.md#tins).", "Voyez [ceci](a.md)."),
        ("It gives `(key, value)`.", "Il donne `(clé, valeur)`."),
    ]:
        assert [finding.severity for finding in page(source, target).findings] == ["information"]


def test_the_same_difference_has_the_same_pattern():
    one = page("Call `bake` now.", "Appelez `cuis` ici.").findings
    other = page("Then `bake` stops.", "Puis `cuis` s'arrête.").findings
    assert one[0].pattern == other[0].pattern != ""


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("``{tins...}``", "``{tins…}``"),
        ("``oven.Tin``", "``Tin``"),
        (":class:`~oven.Tin`", ":class:`Tin`"),
        (":kbd:`Shift`", ":kbd:`Maj`"),
        ("`greasing tins`_", "`graisser les moules`_"),
    ],
)
def test_other_ways_to_cite_in_a_manual(old, new):
    assert Checked(None, message(f"Read {old} first.", f"Lisez {new} d'abord.")).findings == []


def test_the_title_of_a_page_elsewhere_stays():
    title = "[Baking Rye Bread](https://a.org/b) by [Ann Miller](https://a.org/c)"
    assert page(title, title).findings == []
    label = "[Try it in the Kitchen](https://a.org/b)"
    assert rules(page(label, label)) == ["copy"]
