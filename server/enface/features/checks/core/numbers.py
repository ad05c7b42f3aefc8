"""`number`: a number that the translation changes, loses or makes up."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import regex

from enface.features.checks.core.bitext import Bitext, markup_in, prose, quoted, replacement
from enface.features.checks.core.numerals import Numeral, numerals
from enface.features.checks.core.pieces import Mismatch, finding_at, mismatches, paired
from enface.languages.localisation import Localiser
from enface.languages.number_words import can_spell, says
from enface.text.edits import Finding

_CLOCK = regex.compile(
    r"(?:[:.]\d\d){0,2}(?:\s?(?:-|–|to|and)\s?[\d:.]{1,5})?\s?[ap]\.?m\b", regex.I
)
_NEEDLESS = [
    regex.compile(r"(?<=\d\s?[:h]\s?)00"),
    # A sum or a measure that is given again in other units, and the year of an era beside ours.
    regex.compile(r"(?<=\d[^\d()]{1,20}\(\p{Sc}?)\d[\d.,\s]{0,14}[\p{L}\p{Sc}°][^\d()]{0,20}\)"),
    regex.compile(
        r"\d\d?年\s?[（(]\d{3,4}年|(?<=\d{3}年\s?[（(][^）\d]{1,12}(?:\d+年/[^）\d]+)?)\d\d?\D"
    ),
]
_ERA = regex.compile(r"(?<=(明治|大正|昭和|平成|令和))\d+年")
_BEFORE_ERA = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018}
_OR_MORE = regex.compile(r"\s?\D{0,3}以上")  # "more than 3" is put as "4 or more"
_MORE_THAN = regex.compile(r"(?i)(?<=\b(?:th[ae]n|over|above)\s)")
# It names something, which a translation may call otherwise: "in Chapter 2", "a 5-tuple".
_LABEL = regex.compile(r"(?<=\w,? \p{Lu}\p{Ll}+ (?:\d+-)?)|\d-\p{L}")
_DIGITS = regex.compile(r"\d+(?:\.\d+)*")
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


class _Side(NamedTuple):
    left: list[Numeral]  # those that nothing on the other side has accounted for yet
    text: str
    language: str


def check(bitext: Bitext) -> Iterator[Finding]:
    languages = bitext.source_language, bitext.target_language
    readers = (partial(numerals, language=language) for language in languages)
    for found in mismatches(bitext, *readers):
        link, lost, extra, _ = found
        old = _Side(lost, prose(link.source), languages[0])
        new = _Side(extra, prose(link.target), languages[1])
        _drop_regrouped(old, new)
        _drop_regrouped(new, old)
        _drop_rewritten(old, new)
        for own, other in ((old, new), (new, old)):
            own.left[:] = [numeral for numeral in own.left if not _is_said(numeral, own, other)]
        yield from _findings(bitext, found)


def _findings(bitext: Bitext, found: Mismatch[Numeral]) -> Iterator[Finding]:
    link, lost, extra, repeated = found

    def is_slight(numeral: Numeral, other_language: str) -> bool:
        """Whether the other side may well do without it: "a" for 1, "no" for 0."""
        most = 1 if can_spell(other_language) else 20
        small = numeral.value in range(most + 1) and numeral.scale == 1
        other = link.target if numeral in lost else link.source
        code = (span for kind, span in markup_in(other.text, other.syntax) if kind == "code")
        in_code = any(numeral.text in _DIGITS.findall(span.of(other.text)) for span in code)
        return small or in_code or numeral.in_name or numeral in repeated or "plural" in link.flags

    def nearness(old: Numeral, new: Numeral) -> float:
        places = old.span.start / len(link.source.text), new.span.start / len(link.target.text)
        return (old.in_name == new.in_name) * (1.1 - abs(places[0] - places[1]))

    for old, new in paired(lost, extra, nearness):
        fixes = []
        rule = "number-changed" if old and new else "number-missing" if old else "number-added"
        if old and new:
            message = f"The source has {_said(old)} where the translation has {_said(new)}."
            convertible = _CLOCK.match(link.source.text, old.span.end) or _metric(
                old, link.source.text
            )
            if len(lost) == len(extra) == 1 and old.scale == new.scale and not convertible:
                right = _written(old, new, bitext)
                fixes = [replacement(f"Change to {right}", link.target, new.span, right)]
        elif old and not is_slight(old, bitext.target_language):
            message = f"The number {quoted(old.text)} is missing from the translation."
        elif new and not is_slight(new, bitext.source_language):
            message = f"The number {quoted(new.text)} is not in the source."
        else:
            continue
        # A translator often adds one to explain: "both" becomes "the 2", and "a quarter" 25 cents.
        is_due = old and (new or not _LABEL.match(link.source.text, old.span.start))
        yield finding_at(rule, link, message, old, new, fixes, note=not is_due)


def _said(numeral: Numeral) -> str:
    return numeral.text + (f" × {numeral.scale:,}" if numeral.scale > 1 else "")


def _written(old: Numeral, new: Numeral, bitext: Bitext) -> str:
    """The source's number, unless the wrong one shows that this is a version, not a quantity."""
    if old.in_name or (new.value is None and len(new.parts) == len(old.parts)):
        return old.text
    space = next((c for c in new.text if c.isspace()), "\u00a0")
    return Localiser(bitext.source_language, bitext.target_language).number(old.text, space)


def _drop_rewritten(old: _Side, new: _Side) -> None:
    digits = [regex.sub(r"\D", "", "".join(n.text for n in side.left)) for side in (old, new)]
    if digits[0] == digits[1] and len(digits[0]) >= _SHORTEST_TELEPHONE and len(new.left) > 1:
        old.left.clear()
        new.left.clear()
    for one in old.left[:_MOST_COMPARED]:
        for other in new.left[:_MOST_COMPARED]:
            ways = (one, old.text, other), (other, new.text, one)
            bounds = _is_bound(other, new, one, old) or _is_bound(one, old, other, new)
            if bounds or any(_stands_for(*way) for way in ways):
                old.left.remove(one)
                new.left.remove(other)
                break


def _is_bound(least: Numeral, own: _Side, below: Numeral, other: _Side) -> bool:
    exceeded = _MORE_THAN.match(other.text, below.span.start)
    inclusive = _OR_MORE.match(own.text, least.span.end)
    return bool(exceeded and inclusive) and least.parts == (below.parts[0] + 1,)


def _stands_for(one: Numeral, text: str, other: Numeral) -> bool:
    """Whether the other is the same hour, year or measure, put in another way."""
    if other.parts[0] in _hours(one, text) and other.parts[1:] == one.parts[1:]:
        return True
    if one.scale == 1 and one.parts == other.parts:
        return other.scale > 1  # its own scale may stand further on: "5 or 6 million"
    if one.value is None or other.value is None:
        return False
    if _is_year(one) and other.value == one.value % 100 and len(other.text) == 2:
        return True
    if era := _ERA.match(text, one.span.start):
        return other.value == one.value + _BEFORE_ERA[era[1]]
    written = float(other.value * other.scale)
    return any(abs(written - exact) <= _ROUNDING * abs(exact) for exact in _metric(one, text))


def _hours(numeral: Numeral, text: str) -> tuple[int, ...]:
    """On a clock of 24 hours, if it is on one of 12."""
    hour = numeral.parts[0] % 12
    return (hour, hour + 12, hour or 24) if _CLOCK.match(text, numeral.span.end) else ()


def _metric(numeral: Numeral, text: str) -> list[float]:
    value, after = float((numeral.value or 0) * numeral.scale), numeral.span.end
    if _FAHRENHEIT.match(text, after):
        return [(value - 32) / 1.8]
    return [value * factor for unit, by in _UNITS if unit.match(text, after) for factor in by]


def _is_year(numeral: Numeral) -> bool:
    return len(numeral.text) == 4 and 1000 <= numeral.parts[0] < 2200


def _drop_regrouped(own: _Side, other: _Side) -> None:
    """12.05.2020 and 17.30 are one numeral here, and several in "12 May 2020" and "5:30 pm"."""
    for whole in [numeral for numeral in own.left[:_MOST_COMPARED] if len(numeral.parts) > 1]:
        left = [numeral for numeral in other.left if len(numeral.parts) == 1]
        used: list[Numeral] = []
        for part in whole.parts:
            hours = _hours(whole, own.text) if not used else ()
            same = (
                one
                for one in left
                if one.parts[0] in (part, *hours) or part in _hours(one, other.text)
            )
            if found := next(same, None):
                left.remove(found)
                used.append(found)
            elif part and not (len(whole.parts) == 3 and says(other.text, part, other.language)):
                break
        else:
            if used:
                own.left.remove(whole)
                other.left[:] = [numeral for numeral in other.left if numeral not in used]


def _is_said(numeral: Numeral, own: _Side, other: _Side) -> bool:
    """Whether the other side has it in words, or has no need of it."""
    if any(pattern.match(own.text, numeral.span.start) for pattern in _NEEDLESS):
        return True
    if numeral.value is None or numeral.value * numeral.scale <= 1:
        return False
    values = {numeral.value, numeral.value * numeral.scale}
    if _is_year(numeral) and numeral.value % 10 == 0:
        values.add(numeral.value % 100)  # "the sixties"
    if _OR_MORE.match(own.text, numeral.span.end) and _MORE_THAN.search(other.text):
        values.add(numeral.value - 1)
    if own.text.startswith(":30", numeral.span.end):
        values.add(numeral.value + 1)  # "halb drei" is half past two
    return any(says(other.text, int(v), other.language) for v in values if v == int(v) and v)
