"""Loads what finding and translating fragments need besides the memory."""

import tomllib
from functools import cache

from enface.assets.models.loading import load_ranker
from enface.features.fragments.core.edges import Edges
from enface.features.fragments.core.language import Language
from enface.features.fragments.core.translator import FragmentTranslator
from enface.languages.frequencies import word_frequencies
from enface.languages.tags import primary
from enface.learn.statistics import Statistics
from enface.shipped import shipped

RANKER_FILE = shipped("models/fragment-ranker.json")
MIXER_FILE = shipped("models/fragment-mixer.json")


@cache
def load_language(tag: str) -> Language:
    rules = tomllib.loads(shipped("models/edges.toml").read_text(encoding="utf-8"))
    return Language(tag, Edges(rules.get(primary(tag), {})), word_frequencies(tag))


def load_translator(statistics: Statistics, source: str, target: str) -> FragmentTranslator:
    languages = load_language(source), load_language(target)
    return FragmentTranslator(
        statistics, languages, load_ranker(RANKER_FILE), load_ranker(MIXER_FILE)
    )
