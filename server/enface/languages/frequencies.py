"""How common each word of a language is in general text."""

from collections.abc import Mapping
from functools import cache

from enface.languages.tags import primary


@cache
def word_frequencies(language: str) -> Mapping[str, float]:
    """By case-folded word; empty for a language that wordfreq lacks."""
    import wordfreq

    code = {"sr": "sh", "hr": "sh", "bs": "sh"}.get(code := primary(language), code)
    known = code in wordfreq.available_languages("small")
    return wordfreq.get_frequency_dict(code, "small") if known else {}
