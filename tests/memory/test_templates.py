import pytest

from enface.languages.localisation import Localiser
from enface.memory.templates import repair

FRENCH = Localiser("en", "fr")


@pytest.mark.parametrize(
    ("old", "new", "target", "expected"),
    [
        ("Wait 5 minutes.", "Wait 12 minutes.", "Attendez 5 minutes.", "Attendez 12 minutes."),
        ("From 5 to 10.", "From 10 to 15.", "De 5 à 10.", "De 10 à 15."),
        ("Page 2 of 30", "Page 3 of 40", "Sur 30, la page 2", "Sur 40, la page 3"),
        ("It weighs 1.5 kg.", "It weighs 2.25 kg.", "Il pèse 1,5 kg.", "Il pèse 2,25 kg."),
        ("Sold: 1,200.", "Sold: 35,000.", "Vendus : 1 200.", "Vendus : 35 000."),
        ("Needs Vue 3.2.", "Needs Vue 3.4.", "Requiert Vue 3.2.", "Requiert Vue 3.4."),
        ("Due May 3, 2020.", "Due June 1, 2021.", "Dû le 3 mai 2020.", "Dû le 1er juin 2021."),
        ("Due May 3, 2020.", "Due May 4, 2020.", "Dû ce 3 de mai 2020.", "Dû ce 4 de mai 2020."),
        ("It costs $5.", "It costs $7.", "Il coûte 5 $.", "Il coûte 7 $."),
        ("Open %s now", "Open {name} now", "Ouvrez %s", "Ouvrez {name}"),
        ("Run `a` first.", "Run `b c` first.", "Lancez `a`.", "Lancez `b c`."),
        ("See [it](a.md).", "See [it](b.md).", "Voir [ceci](a.md).", "Voir [ceci](b.md)."),
    ],
)
def test_a_changed_value_is_carried_over(old, new, target, expected):
    repaired = repair(old, new, target, FRENCH)
    assert (repaired.text, repaired.complete) == (expected, True)
    assert all(change.span.of(expected) == change.new for change in repaired.changes)


@pytest.mark.parametrize(
    ("old", "new", "target", "expected"),
    [
        ("Wait 5 minutes.", "Wait 6 minutes.", "Attendez cinq minutes.", "Attendez cinq minutes."),
        ("Wait 5 minutes.", "Wait 6 hours.", "Attendez 5 minutes.", "Attendez 6 minutes."),
        ("Take 3 and 4.", "Take 2, 3 and 4.", "Prenez 3 et 4.", "Prenez 3 et 4."),
        ("2 by 2", "2 by 3", "2 sur 2", "2 sur 3"),
        ("Due May 3.", "Due June 4.", "Dû ce 3 de mai.", "Dû ce 3 de mai."),
        ("See [it](/a).", "See [it](/b).", "Voir [ceci](/fr/a).", "Voir [ceci](/fr/a)."),
    ],
)
def test_a_doubtful_repair_is_not_called_complete(old, new, target, expected):
    repaired = repair(old, new, target, FRENCH)
    assert (repaired.text, repaired.complete) == (expected, False)


def test_a_number_that_needs_another_plural_form_is_not_called_complete():
    russian = Localiser("en", "ru")
    assert repair("2 files", "3 files", "2 файла", russian).complete
    assert not repair("2 files", "5 files", "2 файла", russian).complete


@pytest.mark.parametrize(
    ("language", "old", "new"),
    [("hi", "२० मिनट रुकिए।", "३५ मिनट रुकिए।"), ("ar", "انتظر ٢٠ دقيقة.", "انتظر ٣٥ دقيقة.")],
)
def test_a_number_is_repaired_in_the_digits_of_the_translation(language, old, new):
    repaired = repair("Wait 20 minutes.", "Wait 35 minutes.", old, Localiser("en", language), None)
    assert (repaired.text, repaired.complete) == (new, True)
