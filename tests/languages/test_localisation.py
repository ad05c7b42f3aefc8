import pytest

from enface.languages.localisation import Localiser


@pytest.mark.parametrize(
    ("languages", "number", "written"),
    [
        ("en fr", "1,234.5", "1 234,5"),
        ("en de", "15,000", "15.000"),
        ("de en", "1.234,56", "1,234.56"),
        ("fr en", "30 000", "30,000"),
        ("en fr", "2026", "2026"),
        ("en fr", "3.2.1", "3.2.1"),
        ("en fr", "1,2", "1,2"),
        ("en fr-XY", "0.5", "0,5"),
        ("de qaa", "0,5", "0,5"),
        ("de und", "0,5", "0,5"),
    ],
)
def test_numbers(languages, number, written):
    assert Localiser(*languages.split()).number(number) == written


@pytest.mark.parametrize(
    ("languages", "text", "written"),
    [
        ("en fr", "On December 18, 2003 we met.", ["18 décembre 2003"]),
        ("en fr", "by the 1st of May", ["1er mai"]),
        ("en de", "on 3 May 2020", ["3. Mai 2020"]),
        ("en es", "since March 2020", ["marzo de 2020"]),
        ("en ja", "on 29 Feb. 2024", ["2024年2月29日"]),
        ("ja en", "1868年1月27日に", ["January 27, 1868"]),
        ("de en", "am 3. Mai 2020", ["May 3, 2020"]),
        ("en fr", "31 February 2020", []),
        ("en fr", "these 3 may fail", []),
        ("en fr", "It costs €1,200.50 or $3.", ["1 200,50 €", "3 $"]),
        ("fr en", "environ 3,50 €", ["€3.50"]),
        ("en fr", "EUR 20 million", []),
    ],
)
def test_dates_and_money(languages, text, written):
    assert [found.text for found in Localiser(*languages.split()).rewritings(text)] == written


def test_plural_forms():
    assert Localiser("en", "fr").plural_forms(0) == ("other", "one")
    assert Localiser("en", "ru").plural_forms(3) == ("other", "few")
