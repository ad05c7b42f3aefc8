"""Loads what finding and translating fragments need besides the memory."""

import tomllib
from functools import cache

from enface.fragments.edges import Edges
from enface.fragments.language import Language
from enface.fragments.translator import FragmentTranslator
from enface.learn.statistics import Statistics
from enface.project.learning.loading import load_ranker
from enface.project.learning.word_frequencies import word_frequencies
from enface.shipped import shipped
from enface.text.languages import primary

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
