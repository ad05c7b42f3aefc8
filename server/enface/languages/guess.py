"""Tells the language of a sample of prose, or says that it cannot."""

from collections import Counter, defaultdict
from functools import cache

import regex

from enface.languages.casing import NEUTRAL
from enface.languages.language import all_languages, get_language
from enface.languages.tags import primary
from enface.languages.words import LETTER

_NOT_PROSE = r"(?s)```.*?(?:```|\Z)|`[^`\n]*`|<[^<>\n]*>|\]\([^()\n]*\)|\{[^{}\n]*\}|https?://\S+"
_SAMPLE_LENGTH = 20_000
_LEAST_SCRIPT_SHARE = 0.1  # technical prose in any script is full of Latin names
_MOST_REPEATS = 3  # a list of sentences that all start with "I" is not Italian
_LEAST_EVIDENCE = 1.8
_LEAST_LEAD = 1.3
_LEAST_TO_OBJECT = 500  # characters; from fewer, a guess is no ground for doubting the user


@cache
def _clues() -> tuple[dict[str, list[str]], dict[str, tuple[str, str]]]:
    """The languages of each common word; and each language's own script, and all its scripts."""
    languages_of, scripts = defaultdict(list), {}
    for language in all_languages():
        if language.tag == primary(language.tag):
            for word in language.common_words:
                languages_of[word].append(language.tag)
            if own := language.script:
                scripts[language.tag] = f"[{own}]", f"[{own}{language.borrowed_script or ''}]"
    return languages_of, scripts


def guess_language(text: str) -> str | None:
    languages_of, scripts = _clues()
    prose = NEUTRAL.lower(regex.sub(_NOT_PROSE, " ", text[:_SAMPLE_LENGTH]))
    words = regex.findall(f"{LETTER}+", prose)
    if not prose.isascii():
        least = max(3, _LEAST_SCRIPT_SHARE * sum(map(len, words)))
        if found := [tag for tag in scripts if len(regex.findall(scripts[tag][0], prose)) >= least]:
            return max(found, key=lambda tag: len(regex.findall(scripts[tag][1], prose)))
    evidence: dict[str, float] = defaultdict(float)
    for word, count in Counter(words).items():
        # A word counts for less when languages share it, and for less each time it comes again.
        for language in languages_of.get(word, ()):
            evidence[language] += (min(count, _MOST_REPEATS) / len(languages_of[word])) ** 0.5
    best, second, *_ = *sorted(evidence, key=evidence.__getitem__, reverse=True), "", ""
    return best if evidence[best] >= max(_LEAST_EVIDENCE, _LEAST_LEAD * evidence[second]) else None


def other_language(text: str, expected: str) -> str | None:
    """The language that the text is plainly in, if that is not the expected one."""
    language = get_language(expected)
    if len(text) < _LEAST_TO_OBJECT or not (language.common_words or language.script):
        return None
    guess = guess_language(text)
    return None if guess == primary(expected) else guess
