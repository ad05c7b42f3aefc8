import pytest

from enface.features.fragments.core.gap import Gap, GapInContext
from enface.languages.language import get_language
from enface.learn.keys import keys_of
from enface.learn.statistics import Statistics
from enface.text.edits import edited
from enface.text.tokens import tokenize


def written(language, marked, translation, attested=()):
    setting = GapInContext(Gap(*marked.split("|")).trimmed(), Statistics())
    keys = tuple(keys_of(tokenize(translation)))
    fits = get_language(language).edges.fits(
        setting.word_before, keys, setting.word_after, lambda run: " ".join(run) in attested
    )
    return [edited(setting.gap.sentence, [setting.edit(fit)]) for fit in fits]


@pytest.mark.parametrize(
    ("language", "marked", "translation", "expected"),
    [
        ("fr", "Il parle de |the garden|.", "le jardin", "Il parle du jardin."),
        ("fr", "Il parle |about| le jardin.", "de", "Il parle du jardin."),
        ("fr", "À |the market|, on vend.", "le marché", "Au marché, on vend."),
        ("fr", "Il parle de |the man|.", "l'homme", "Il parle de l'homme."),
        ("fr", "Il parle du |man|.", "homme", "Il parle de l'homme."),
        ("fr", "Voici le |tree|.", "arbre", "Voici l'arbre."),
        ("fr", "C’est le |tree|.", "arbre", "C’est l’arbre."),
        ("fr", "Voici la |hedge|.", "haie", "Voici la haie."),
        ("fr", "Voici |the| arbre.", "le", "Voici l'arbre."),
        ("fr", "Un sac d'|earth|.", "terre", "Un sac de terre."),
        ("fr", "Voici ce |tree|.", "arbre", "Voici cet arbre."),
        ("fr", "Donne-le |to Ana|.", "à Ana", "Donne-le à Ana."),
        ("fr", "Voici la |the flower|.", "la fleur", "Voici la fleur."),
        ("fr", "Le |the flower| pousse.", "la fleur", "La fleur pousse."),
        ("fr", "Il parle du |the flower|.", "la fleur", "Il parle de la fleur."),
        ("fr", "Il parle du |the garden|.", "le jardin", "Il parle du jardin."),
        ("fr", "Il parle |about the| la fleur.", "de la", "Il parle de la fleur."),
        ("fr", "|the flower| pousse.", "la fleur", "La fleur pousse."),
        ("fr", "Oui. |The flower|", "la fleur", "Oui. La fleur"),
        ("fr", "|the flower|", "la fleur", "la fleur"),
        ("fr", "Voici| the flower. |Bien.", "la fleur", "Voici la fleur. Bien."),
        ("fr", "Voici|the flower|rouge", "la fleur", "Voici la fleur rouge"),
        ("fr", "Voici le **|tree|**.", "arbre", "Voici le **arbre**."),
        ("fr", "VOICI |THE FLOWER|", "la fleur", "VOICI LA FLEUR"),
        ("es", "Vamos a |the market|.", "el mercado", "Vamos al mercado."),
        ("es", "Vamos a |to the market|.", "al mercado", "Vamos al mercado."),
        ("es", "Vamos a |the Savior|.", "El Salvador", "Vamos a El Salvador."),
        ("es", "Padres y |children|.", "hijos", "Padres e hijos."),
        ("it", "Parla di |the tree|.", "l'albero", "Parla dell'albero."),
        ("pt", "Mora em |the house|.", "a casa", "Mora na casa."),
        ("de", "Sie ist im |the garden|.", "dem Garten", "Sie ist im Garten."),
        ("en", "I ate a |pomme|.", "apple", "I ate an apple."),
        ("en", "It is an |syndicat|.", "union", "It is a union."),
        ("ja", "今日は |the garden| に行く。", "庭", "今日は庭に行く。"),
    ],
)
def test_the_translation_fits_its_neighbours(language, marked, translation, expected):
    assert written(language, marked, translation) == [expected]


def test_an_elided_article_may_have_been_either():
    assert written("fr", "Voici l'|rose|.", "fleur") == ["Voici le fleur.", "Voici la fleur."]


def test_an_article_that_loses_its_elision_is_contracted():
    assert written("fr", "Il parle |of the| jardin.", "de l'") == [
        "Il parle du jardin.",
        "Il parle de la jardin.",
    ]


def test_a_pronoun_that_the_memory_leaves_uncontracted_may_stay():
    assert "Essaie de le faire." in written("fr", "Essaie de |do it|.", "le faire", ["de le faire"])
