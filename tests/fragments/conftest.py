import pytest

from enface.text.pairs import Pair
from garden import MEMORY, trial

MORE = [
    Pair("The tree is old.", "L'arbre est vieux."),
    Pair("My sister draws the tree.", "Ma sœur dessine l'arbre."),
    Pair("The gardener sells the tree.", "Le jardinier vend l'arbre."),
    Pair("My sister buys 3 flowers.", "Ma sœur achète 3 fleurs."),
    Pair("The gardener sells 12 flowers.", "Le jardinier vend 12 fleurs."),
    *(
        Pair(f"{who} waters the bed.", f"{qui} arrose le massif.")
        for who, qui in [("He", "Il"), ("She", "Elle"), ("Ana", "Ana")]
    ),
    *(
        Pair(f"{who} buys the bed.", f"{qui} achète le lit.")
        for who, qui in [("He", "Il"), ("She", "Elle"), ("Ana", "Ana")]
    ),
]


@pytest.fixture(scope="session")
def statistics(tmp_path_factory):
    return trial(tmp_path_factory.mktemp("garden"), [*MEMORY, *MORE]).models.statistics
