import pytest

from enface.features.fragments.models import load_translator
from enface.learn.statistics import Statistics


@pytest.mark.parametrize(
    ("pair", "marked"),
    [
        ("en-es", "Hoy vamos a ‹the swimming pool›."),
        ("en-fr", "‹Unfortunately›, il pleut sur ‹the garden› depuis hier."),
        ("en-fr", "Nous étudions ‹the Middle Ages› en classe."),
        ("en-de", "Das Wetter ist heute ‹awful›."),
        ("fr-en", "I ‹rentre à la maison› because I am tired."),
        ("de-en", "We bought a new ‹Waschmaschine› today."),
        ("en-ja", "今日は ‹the swimming pool› に行きます。"),
        ("ja-en", "We went to the ‹図書館› today."),
        ("en-fr", "Elle travaille à la Bank of America avec John Smith."),
        ("en-fr", "Ce week-end, je mange un sandwich sur le parking."),
        ("en-fr", "Appelez `the function` puis useState, read_file et docs/getting/started.md."),
        ("en-fr", "Il a chanté « nothing else matters » hier soir."),
        ("en-fr", "This whole sentence is still waiting."),
        ("en-fr", "Il a dit que we would never have been able to finish all of this without them."),
        ("en-fr", "The gardener sells the fruit."),
        ("en-fr", "Exécutez « apt list --upgradable » pour les voir."),
        ("en-fr", "Il a dit « ‹the garden› est très beau » hier."),
        ("en-fr", "Playwright est maintenu par une grande entreprise."),
        ("en-de", "Der Befehl list-actions akzeptiert nur [on|off]."),
        ("en-de", "Befehle:\n  describe      fragt die Beschreibung ab"),
        ("en-fr", "Appliquer ? [y]es/[n]o/[a]ccept ou bien quitter."),
        ("fr-en", "The king dismissed this conception with a wave."),
        ("fr-en", "That is what the French call l'Art de Vivre."),
        ("en-xx", "Nothing is known of this language."),
    ],
)
def test_runs_are_found_with_an_empty_memory(pair, marked):
    text = marked.replace("‹", "").replace("›", "")
    for start, end in reversed(load_translator(Statistics(), *pair.split("-")).finder.runs(text)):
        text = f"{text[:start]}‹{text[start:end]}›{text[end:]}"
    assert text == marked


def test_the_memory_alone_serves_for_languages_without_a_word_list(statistics):
    sentence = "Ma sœur arrose the yellow bush le matin."
    (run,) = load_translator(statistics, "xx", "yy").finder.runs(sentence)
    assert run.of(sentence) == "the yellow bush"
