"""Numbers in the digits of any script, read as their language writes them."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cache

import regex
from babel import Locale, UnknownLocaleError
from babel.numbers import get_decimal_symbol

from enface.languages.language import get_language
from enface.languages.number_patterns import ANY_NUMBER

NUMBER = regex.compile(ANY_NUMBER)
_SEPARATOR = regex.compile(r"(\D)")
_PLAIN_SEPARATORS = str.maketrans("．，", ".,")


def locale_of(language: str) -> Locale | None:
    """The nearest that CLDR has."""
    parts = language.replace("_", "-").split("-")
    if parts[0] == "und":  # not known yet; CLDR would take it for English
        return None
    for length in range(len(parts), 0, -1):
        try:
            return Locale.parse("-".join(parts[:length]), sep="-")
        except (UnknownLocaleError, ValueError):
            continue
    return None


def in_digits_of(model: str, text: str) -> str:
    """The text with its digits in the script of the model's first digit."""
    zero = next((ord(c) - int(c) for c in model if c.isdecimal()), ord("0"))
    return "".join(chr(zero + int(c)) if c.isdecimal() else c for c in text)


def read_number(written: str, language: str) -> tuple[list[str], Decimal | None]:
    """Its groups of digits in ASCII, and its value. A version or a date has no value."""
    pieces = _SEPARATOR.split(in_digits_of("0", written).translate(_PLAIN_SEPARATORS))
    return pieces[::2], _value(pieces[::2], pieces[1::2], language)


def scale_after(text: str, place: int, language: str) -> tuple[int, int]:
    """The worth of a word such as "million" at this place, and its end; or 1 and -1."""
    pattern, scales = _scale_words(language)
    word = pattern.match(text, place)
    return (scales.get(word[1].lower(), 1), word.end()) if word else (1, -1)


def _value(groups: list[str], separators: list[str], language: str) -> Decimal | None:
    fraction = "0"
    if separators and separators[-1] in _decimal_marks(language):
        *groups, fraction = groups
        separators = separators[:-1]
    # India groups by two, but for the last three digits.
    grouped = len(groups[-1]) == 3 >= len(groups[0]) and all(len(g) in (2, 3) for g in groups[1:])
    if separators and (not grouped or separators[0] in _decimal_marks(language)):
        return None
    return Decimal(f"{''.join(groups)}.{fraction}")


@cache
def _decimal_marks(language: str) -> str:
    locale = locale_of(language)
    return "٫" + (get_decimal_symbol(locale) if locale else ".,")


@cache
def _scale_words(language: str) -> tuple[regex.Pattern[str], Mapping[str, int]]:
    """CLDR's compact formats, such as "00 millions" for 10,000,000, name the powers of ten."""
    scales = dict(get_language(language).scale_words)
    locale = locale_of(language)
    for by_plural in locale.compact_decimal_formats.values() if locale else ():
        for patterns in by_plural.values():
            for magnitude, form in patterns.items():
                if found := regex.fullmatch(r"(0+)\s?(\D+)", form.pattern.replace("'.'", "")):
                    word = regex.sub(r"\s", " ", found[2].lower())
                    scales[word] = int(magnitude) // 10 ** (len(found[1]) - 1)
    words = "|".join(map(regex.escape, sorted(scales, key=len, reverse=True)))
    return regex.compile(rf"[\s-]?((?i:{words}))(?![\p{{Ll}}\p{{Lu}}])"), scales
