"""Whether a sentence says a number without its digits."""

from contextlib import suppress
from functools import cache, lru_cache

import regex
from babel.dates import get_month_names
from unicode_rbnf import FormatPurpose, RbnfEngine

from enface.languages.localisation import locale_of
from enface.languages.tags import primary
from enface.text.tokens import fold, is_unspaced

_LARGEST_SPELT = 10**13
_SHORTEST_START = 4  # letters; a longer word may go on, as in "dreimal" and "sixties"
_ROMAN = (("X", 10), ("IX", 9), ("V", 5), ("IV", 4), ("I", 1))
_HAN_DIGITS = str.maketrans("0123456789", "〇一二三四五六七八九")
# Words that CLDR does not count as numbers. Model-written.
_IDIOMS = {
    "en": "2 twice both double dual pair couple binary, 3 thrice triple, 8 octal, "
    "10 decade tenfold decimal, 16 hexadecimal hex, "
    "12 dozen noon midday midnight year, 14 fortnight, 15 fortnight, 24 midnight, 30 half, "
    "50 half, 100 hundred century, 1000 thousand",
    "fr": "2 double second paire, 3 triple tiers, 4 quart, 6 semestre, 10 dizaine décennie, "
    "12 midi minuit année annuel, 14 quinzaine, 30 demi, 50 moitié, 100 siècle, 1000 millier",
    "de": "2 beide doppel, 3 dritt, 10 jahrzehnt, 12 dutzend mittag mitternacht jahr, 30 halb, "
    "50 hälfte, 100 hundert jahrhundert, 1000 tausend",
    "es": "2 ambos ambas doble par, 3 triple tercio, 10 decena década, 15 quincena, "
    "12 docena mediodía medianoche anual, 30 media, 50 mitad, 100 siglo centenar",
    "nl": "2 beide dubbel, 12 dozijn middag middernacht jaar, 30 half, 50 helft, 100 eeuw",
}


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
    names = (language.replace("-", "_"), {"nb": "no"}.get(tag := primary(language), tag))
    return next((RbnfEngine.for_language(name) for name in names if name in known), None)


@lru_cache(maxsize=1024)
def _wordings(number: int, language: str) -> regex.Pattern[str] | None:
    idioms = (entry.split() for entry in _IDIOMS.get(primary(language), "").split(", "))
    words = [word for idiom in idioms if idiom[:1] == [str(number)] for word in idiom[1:]]
    if (speller := _speller(language)) and number < _LARGEST_SPELT:
        for purpose in (FormatPurpose.CARDINAL, FormatPurpose.ORDINAL):
            with suppress(Exception):  # some languages lack rules, which it says in several ways
                words += speller.format_number(number, purpose).text_by_ruleset.values()
    if 1 <= number <= 12 and (locale := locale_of(language)):
        for width in ("wide", "abbreviated"):
            words.append(get_month_names(width, locale=locale)[number].rstrip("."))
    if primary(language) in ("ja", "zh"):
        words.append(str(number).translate(_HAN_DIGITS))
    patterns = [_pattern(fold(word)) for word in words if word and not word[0].isdigit()]
    return regex.compile("|".join(patterns)) if patterns else None


def _pattern(words: str) -> str:
    if is_unspaced(words[0]):
        return regex.escape(words)
    long = len(words) >= _SHORTEST_START
    start = regex.sub(r"(?<=.....)[aeos]$|(?<=t)y$", "", words)
    body = r"[\s-]*(?:and\s)?".join(map(regex.escape, regex.split(r"[\s\xad-]+", start)))
    return rf"\b{body}" if long else rf"\b{body}\b"
