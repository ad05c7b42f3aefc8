"""Loads what finding and translating fragments need besides the memory."""

from enface.assets.models.loading import load_ranker
from enface.features.fragments.core.translator import FragmentTranslator
from enface.languages.language import get_language
from enface.learn.statistics import Statistics
from enface.shipped import shipped

RANKER_FILE = shipped("models/fragment-ranker.json")
MIXER_FILE = shipped("models/fragment-mixer.json")


def load_translator(statistics: Statistics, source: str, target: str) -> FragmentTranslator:
    languages = get_language(source), get_language(target)
    return FragmentTranslator(
        statistics, languages, load_ranker(RANKER_FILE), load_ranker(MIXER_FILE)
    )
