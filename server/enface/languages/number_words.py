"""Whether a sentence says a number without its digits."""

from contextlib import suppress
from functools import cache, lru_cache

import regex
from babel.dates import get_month_names
from unicode_rbnf import FormatPurpose, RbnfEngine

from enface.languages.casing import fold
from enface.languages.language import get_language
from enface.languages.numbers import locale_of
from enface.languages.words import is_unspaced

_LARGEST_SPELT = 10**13
_SHORTEST_START = 4  # letters; a longer word may go on, as in "dreimal" and "sixties"
_ROMAN = (("X", 10), ("IX", 9), ("V", 5), ("IV", 4), ("I", 1))


def can_spell(language: str) -> bool:
    return _speller(language) is not None


def says(text: str, number: int, language: str) -> bool:
    """In words, as a month, or in Roman or Han numerals."""
    if 1 < number < 40 and regex.search(rf"\b{_roman(number)}(?:e|er|ème|º)?\b", text):
        return True
    pattern = _wordings(number, language)
    return pattern is not None and pattern.search(fold(text)) is not None


def _roman(number: int) -> str:
    letters = ""
    for letter, worth in _ROMAN:
        letters, number = letters + letter * (number // worth), number % worth
    return letters


@cache
def _speller(language: str) -> RbnfEngine | None:
    known = RbnfEngine.get_supported_languages()
    names = (language.replace("-", "_"), *get_language(language).codes)
    return next((RbnfEngine.for_language(name) for name in names if name in known), None)


@lru_cache(maxsize=1024)
def _wordings(number: int, language: str) -> regex.Pattern[str] | None:
    words = list(get_language(language).number_words.get(str(number), ()))
    if (speller := _speller(language)) and number < _LARGEST_SPELT:
        for purpose in (FormatPurpose.CARDINAL, FormatPurpose.ORDINAL):
            with suppress(Exception):  # some languages lack rules, which it says in several ways
                words += speller.format_number(number, purpose).text_by_ruleset.values()
    if 1 <= number <= 12 and (locale := locale_of(language)):
        for width in ("wide", "abbreviated"):
            words.append(get_month_names(width, locale=locale)[number].rstrip("."))
    if digits := get_language(language).digits:
        words.append("".join(digits[int(digit)] for digit in str(number)))
    patterns = [_pattern(fold(word)) for word in words if word and not word[0].isdigit()]
    return regex.compile("|".join(patterns)) if patterns else None


def _pattern(words: str) -> str:
    if is_unspaced(words[0]):
        return regex.escape(words)
    long = len(words) >= _SHORTEST_START
    start = regex.sub(r"(?<=.....)[aeos]$|(?<=t)y$", "", words)
    body = r"[\s-]*(?:and\s)?".join(map(regex.escape, regex.split(r"[\s\xad-]+", start)))
    return rf"\b{body}" if long else rf"\b{body}\b"
