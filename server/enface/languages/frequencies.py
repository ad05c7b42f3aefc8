"""How common each word of a language is in general text."""

from collections.abc import Mapping

from enface.languages.language import get_language


def word_frequencies(tag: str) -> Mapping[str, float]:
    return get_language(tag).frequencies
