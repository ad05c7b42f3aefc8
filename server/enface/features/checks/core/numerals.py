"""Reads the numbers of a sentence as its language writes them."""

import unicodedata
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

import regex
from babel.numbers import get_decimal_symbol

from enface.features.checks.core.bitext import prose
from enface.features.checks.core.pieces import Piece
from enface.languages.localisation import locale_of
from enface.spans import Span

_DIGIT = regex.compile(r"\d")
_NUMERAL = regex.compile(r"\d{1,40}(?:[.,'’٫٬．，]\d{1,40}|[\p{Zs}]\d{3}(?!\d)){0,12}")
_SEPARATOR = regex.compile(r"(\D)")
_PLAIN_SEPARATORS = str.maketrans("．，", ".,")
_IN_A_NAME = regex.compile(r"(?<=\p{Latin}|\p{Lu}[-_])|(?:2nd|3rd)\b")
_FURTHER_SCALES = {
    **dict.fromkeys(("k", "千"), 10**3),
    **dict.fromkeys(("m", "mn", "百万"), 10**6),
    **dict.fromkeys(("bn", "thousand million"), 10**9),
}


@dataclass(frozen=True, eq=False)
class Numeral(Piece):
    value: Decimal | None  # None for a version or a date
    scale: int  # of the word after it, such as "million"
    parts: tuple[int, ...]  # its groups of digits
    in_name: bool  # as in ES2015, SHA-1 or "3rd party"


def numerals(text: str, language: str) -> list[Numeral]:
    """Outside markup, in the digits of any script."""
    if not _DIGIT.search(text):
        return []
    bare = prose(text)
    found: list[Numeral] = []
    reached = -1
    for match in _NUMERAL.finditer(bare):
        written = "".join(str(unicodedata.decimal(c, c)) for c in match[0])
        pieces = _SEPARATOR.split(written.translate(_PLAIN_SEPARATORS))
        groups, value = pieces[::2], _value(pieces[::2], pieces[1::2], language)
        in_name = _IN_A_NAME.match(bare, match.start()) is not None
        word = None if in_name else _scale_words(language)[0].match(bare, match.end())
        scale = _scale_words(language)[1][word[1].lower()] if word and value else 1
        start, parts = match.start(), tuple(map(int, groups))
        if start == reached and value and (head := found[-1]).value and head.scale > value * scale:
            # 1万2000 is one number.
            value, start = head.value * head.scale / scale + value, found.pop().span.start
        keys: list[Hashable] = [] if value is None else [value * scale]
        if len(groups) == 3 and sorted(map(len, groups))[1:] in ([2, 4], [1, 4]):
            keys.append(tuple(sorted(parts)))  # a date, in whichever order
        elif len(groups) > 1:
            keys.append((*groups, scale))
        span = Span(start, match.end())
        found.append(Numeral(span.of(text), span, keys, value, scale, parts, in_name))
        reached = word.end() if word else -1
    return found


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
    scales = dict(_FURTHER_SCALES)
    locale = locale_of(language)
    for by_plural in locale.compact_decimal_formats.values() if locale else ():
        for patterns in by_plural.values():
            for magnitude, form in patterns.items():
                if found := regex.fullmatch(r"(0+)\s?(\D+)", form.pattern.replace("'.'", "")):
                    word = regex.sub(r"\s", " ", found[2].lower())
                    scales[word] = int(magnitude) // 10 ** (len(found[1]) - 1)
    words = "|".join(map(regex.escape, sorted(scales, key=len, reverse=True)))
    return regex.compile(rf"[\s-]?((?i:{words}))(?![\p{{Ll}}\p{{Lu}}])"), scales
