"""Reads the numbers of a sentence as its language writes them."""

from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal

import regex

from enface.align.focus import Stretch
from enface.features.checks.core.bitext import prose
from enface.features.checks.core.pieces import Piece
from enface.languages.numbers import NUMBER, read_number, scale_after
from enface.spans import Span

_DIGIT = regex.compile(r"\d")
_IN_A_NAME = regex.compile(r"(?<=\p{Latin}|\p{Lu}[-_])|(?:2nd|3rd)\b|(?<=<\p{L}{1,20})\d+>")


@dataclass(frozen=True, eq=False)
class Numeral(Piece):
    value: Decimal | None  # None for a version or a date
    scale: int  # of the word after it, such as "million"
    parts: tuple[int, ...]  # its groups of digits
    in_name: bool  # as in ES2015, SHA-1 or "3rd party"


def numerals(stretch: Stretch, language: str) -> list[Numeral]:
    """Outside markup, in the digits of any script."""
    if not _DIGIT.search(text := stretch.text):
        return []
    bare = prose(stretch)
    found: list[Numeral] = []
    reached = -1
    for match in NUMBER.finditer(bare):
        groups, value = read_number(match[0], language)
        in_name = _IN_A_NAME.match(bare, match.start()) is not None
        scale, end = (1, -1) if in_name else scale_after(bare, match.end(), language)
        scale = scale if value else 1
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
        reached = end
    return found
