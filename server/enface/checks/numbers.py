"""`number`: a number that the translation changes, loses or makes up."""

from collections.abc import Iterator
from functools import partial

import regex

from enface.align.links import Link
from enface.checks.bitext import Bitext, finding, prose, quoted, replacement
from enface.checks.number_words import can_spell, says
from enface.checks.numerals import Numeral, numerals
from enface.checks.pieces import Mismatch, mismatches, paired
from enface.text.edits import Finding
from enface.text.localisation import Localiser

_CLOCK = regex.compile(
    r"(?:[:.]\d\d){0,2}(?:\s?(?:-|–|to|and)\s?[\d:.]{1,5})?\s?[ap]\.?m\b", regex.I
)
_ON_THE_HOUR = regex.compile(r"(?<=\d\s?[:h]\s?)00")
_SHORTEST_TELEPHONE = 7
_MOST_COMPARED = 30
# To the metric units that a translation may use instead.
_CONVERSIONS = {
    r"miles?|mph": (1.609,),
    r"f(?:ee|oo)?t": (0.3048, 30.48),
    r"inch(?:es)?": (2.54, 25.4),
    r"yards?": (0.9144,),
    r"pounds?|lbs?": (0.4536, 453.6),
    r"ounces?|oz": (28.35,),
    r"acres?": (0.4047,),
    r"gallons?": (3.785, 4.546),
    r"square f(?:ee|oo)t": (0.0929,),
    r"square miles?": (2.59,),
}
_UNITS = [(regex.compile(rf"[\s-]?(?:{unit})\b"), by) for unit, by in _CONVERSIONS.items()]
_FAHRENHEIT = regex.compile(r"\s?(?:°\s?|degrees\s)?F(?:ahrenheit)?\b")
_ROUNDING = 0.08


def check(bitext: Bitext) -> Iterator[Finding]:
    languages = bitext.source_language, bitext.target_language
    readers = (partial(numerals, language=language) for language in languages)
    for mismatch in mismatches(bitext, *readers):
        link, lost, extra, _ = mismatch
        _drop_rewritten(link, lost, extra)
        for own, others, text, language in (
            (lost, extra, link.target.text, languages[1]),
            (extra, lost, link.source.text, languages[0]),
        ):
            _drop_regrouped(own, others, prose(text), language)
        lost[:] = [
            n for n in lost if not _is_said(n, link.source.text, link.target.text, languages[1])
        ]
        extra[:] = [
            n for n in extra if not _is_said(n, link.target.text, link.source.text, languages[0])
        ]
        yield from _findings(bitext, mismatch)


def _findings(bitext: Bitext, mismatch: Mismatch[Numeral]) -> Iterator[Finding]:
    link, lost, extra, repeated = mismatch

    def is_slight(numeral: Numeral, other_language: str) -> bool:
        """Whether the other side may well do without it: "a" for 1, "no" for 0."""
        most = 1 if can_spell(other_language) else 20
        small = numeral.value in range(most + 1) and numeral.scale == 1
        return small or numeral.in_name or numeral in repeated or "plural" in link.flags

    def nearness(old: Numeral, new: Numeral) -> float:
        places = old.span.start / len(link.source.text), new.span.start / len(link.target.text)
        return (old.in_name == new.in_name) * (1.1 - abs(places[0] - places[1]))

    for old, new in paired(lost, extra, nearness):
        fixes = []
        if old and new:
            message = f"The source has {_said(old)} where the translation has {_said(new)}."
            if len(lost) == len(extra) == 1 and old.scale == new.scale:
                right = _written(old, new, bitext)
                fixes = [replacement(f"Change to {right}", link.target, new.span, right)]
        elif old and not is_slight(old, bitext.target_language):
            message = f"The number {quoted(old.text)} is missing from the translation."
        elif new and not is_slight(new, bitext.source_language):
            message = f"The number {quoted(new.text)} is not in the source."
        else:
            continue
        source, target = (numeral.span if numeral else None for numeral in (old, new))
        yield finding("number", "warning", link, message, source=source, target=target, fixes=fixes)


def _said(numeral: Numeral) -> str:
    return numeral.text + (f" × {numeral.scale:,}" if numeral.scale > 1 else "")


def _written(old: Numeral, new: Numeral, bitext: Bitext) -> str:
    """The source's number, unless the wrong one shows that this is a version, not a quantity."""
    if old.in_name or (new.value is None and len(new.parts) == len(old.parts)):
        return old.text
    space = next((c for c in new.text if c.isspace()), "\u00a0")
    return Localiser(bitext.source_language, bitext.target_language).number(old.text, space)


def _drop_rewritten(link: Link, lost: list[Numeral], extra: list[Numeral]) -> None:
    digits = ["".join(filter(str.isdigit, "".join(n.text for n in own))) for own in (lost, extra)]
    if digits[0] == digits[1] and len(digits[0]) >= _SHORTEST_TELEPHONE and len(lost) != len(extra):
        lost.clear()
        extra.clear()
    for old in lost[:_MOST_COMPARED]:
        for new in extra[:_MOST_COMPARED]:
            sides = (old, link.source.text), (new, link.target.text)
            if _stands_for(*sides[0], new) or _stands_for(*sides[1], old):
                lost.remove(old)
                extra.remove(new)
                break


def _stands_for(one: Numeral, text: str, other: Numeral) -> bool:
    """Whether the other is the same hour, year or measure, put in another way."""
    after = one.span.end
    if _CLOCK.match(text, after) and one.parts[0] % 12 == other.parts[0] % 12:
        return True
    if one.scale == 1 and one.parts == other.parts:
        return other.scale > 1  # its own scale may stand further on: "5 or 6 million"
    if one.value is None or other.value is None:
        return False
    if _is_year(one) and other.value == one.value % 100 and len(other.text) == 2:
        return True
    value, written = float(one.value * one.scale), float(other.value * other.scale)
    metric = [value * factor for unit, by in _UNITS if unit.match(text, after) for factor in by]
    metric += [(value - 32) / 1.8] if _FAHRENHEIT.match(text, after) else []
    return any(abs(written - exact) <= _ROUNDING * abs(exact) for exact in metric)


def _is_year(numeral: Numeral) -> bool:
    return len(numeral.text) == 4 and 1000 <= numeral.parts[0] < 2200


def _drop_regrouped(own: list[Numeral], others: list[Numeral], text: str, language: str) -> None:
    """12.05.2020 and 10.30 are one numeral here, and several in "12 May 2020" and "10 h 30"."""
    for whole in [numeral for numeral in own[:_MOST_COMPARED] if len(numeral.parts) > 1]:
        left = list(others)
        for part in whole.parts:
            if same := next((other for other in left if other.parts == (part,)), None):
                left.remove(same)
            elif part and not (len(whole.parts) == 3 and says(text, part, language)):
                break
        else:
            if len(left) < len(others):
                own.remove(whole)
                others[:] = left


def _is_said(numeral: Numeral, own: str, other: str, language: str) -> bool:
    """Whether the other side has it in words, or has no need of it."""
    if _ON_THE_HOUR.match(own, numeral.span.start):
        return True
    if numeral.value is None or numeral.value * numeral.scale <= 1:
        return False
    values = {numeral.value, numeral.value * numeral.scale}
    if _is_year(numeral) and numeral.value % 10 == 0:
        values.add(numeral.value % 100)  # "the sixties"
    return any(says(prose(other), int(v), language) for v in values if v == int(v) and v)
