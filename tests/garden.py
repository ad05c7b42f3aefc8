"""A small model-written corpus, and a way to train on it."""

from itertools import product

from enface.assets.models.building import build_models
from enface.assets.models.loading import load_models
from enface.evaluate.completion.trial import Trial
from enface.languages.localisation import Localiser
from enface.memory.store import Unit
from enface.text.pairs import Pair

PEOPLE = [
    ("The gardener", "Le jardinier"),
    ("My sister", "Ma sœur"),
    ("Our neighbour", "Notre voisin"),
]
VERBS = [("waters", "arrose"), ("buys", "achète"), ("sells", "vend"), ("draws", "dessine")]
THINGS = [
    ("the red flower", "la fleur rouge"),
    ("the yellow flower", "la fleur jaune"),
    ("the red fruit", "le fruit rouge"),
    ("the yellow bush", "le buisson jaune"),
    ("the potato", "la pomme de terre"),
    ("the bush", "le buisson"),
    ("the flower", "la fleur"),
    ("the fruit", "le fruit"),
    ("the red potato", "la pomme de terre rouge"),
]
TIMES = [(".", "."), (" today.", " aujourd'hui."), (" in the morning.", " le matin.")]
_ALL = [
    Pair(*(f"{who[n]} {verb[n]} {thing[n]}{when[n]}" for n in (0, 1)))
    for who, verb, thing, when in product(PEOPLE, VERBS, THINGS, TIMES)
]
MEMORY = [pair for number, pair in enumerate(_ALL) if number % 7]
UNSEEN = _ALL[::7]


def as_tsv(pairs):
    return "".join(f"{source}\t{target}\n" for source, target in pairs)


def trial(folder, memory=MEMORY, languages=("en", "fr")):
    units = Unit.numbered(memory)
    build = build_models(units, len(units), "", folder, lambda *_: None) if units else None
    return Trial(memory, load_models(build), Localiser(*languages))
