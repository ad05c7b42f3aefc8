"""Numbers, dates and sums of money, rewritten as the target language writes them (CLDR)."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

import regex
from babel import Locale
from babel.dates import format_date, format_skeleton, get_month_names
from babel.numbers import get_currency_symbol, get_decimal_symbol, get_group_symbol

from enface.languages.language import get_language
from enface.languages.number_patterns import AMOUNT
from enface.languages.numbers import locale_of
from enface.spans import Span

_CURRENCY = r"\p{Sc}|\b(?:EUR|USD|GBP|CHF|JPY|CAD|AUD|CNY)\b"
_MONEY = regex.compile(
    rf"(?P<currency>{_CURRENCY})\s?(?P<amount>(?>{AMOUNT}))(?![a-z]|\s[mb]illi)"
    rf"|(?P<amount>{AMOUNT})\s?(?P<currency>{_CURRENCY})"
)
_DAY = r"(?P<day>\d\d?)(?!\d)(?:st|nd|rd|th|er|\.|º)?"
_YEAR = r"(?P<year>[12]\d{3})(?!\d)"


class Rewriting(NamedTuple):
    span: Span
    text: str


class Localiser:
    """For a language that CLDR lacks, nothing is rewritten."""

    def __init__(self, source_language: str, target_language: str) -> None:
        self.target_language = get_language(target_language)
        source, target = locale_of(source_language), locale_of(target_language)
        self._known = source is not None and target is not None
        source, self._target = source or Locale("en"), target or Locale("en")
        self._source = source
        self._source_decimal = get_decimal_symbol(source)
        self._decimal = get_decimal_symbol(self._target)
        self._group = get_group_symbol(self._target)
        self._months = {
            spelling.rstrip("."): number
            for width in ("abbreviated", "wide")
            for number, name in get_month_names(width, locale=source).items()
            for spelling in (name, name.capitalize(), name.upper())  # but "may" is no month
        }
        month = rf"(?P<month>{'|'.join(map(regex.escape, self._months))})(?!\p{{Latin}})"
        self._dates = regex.compile(
            rf"\b{_DAY}\s(?:of\s|de\s)?{month}(?:\.?,?\s(?:de\s)?{_YEAR})?"
            rf"|\b{month}\.?\s{_DAY}(?:,?\s{_YEAR})?"
            rf"|\b{month}\.?\s(?:de\s)?{_YEAR}"
            rf"|(?:{_YEAR}[年년]\s?)?(?P<month>\d\d?)[月월]\s?(?P<day>\d\d?)[日일]"
        )

    def number(self, text: str, space: str = " ") -> str:
        """`space` groups digits where the language uses one. `3.2.1` is left as it is."""
        whole, _, fraction = text.partition(self._source_decimal)
        groups = regex.split(r"\D", whole)
        grouped = all(len(group) == 3 for group in groups[1:])
        if not self._known or not grouped or (fraction and not fraction.isdigit()):
            return text
        separator = space if self._group.isspace() else self._group
        return separator.join(groups) + (self._decimal + fraction if fraction else "")

    def plural_forms(self, count: int) -> tuple[str, str]:
        """The count's plural category in the source language, and in the target language."""
        return self._source.plural_form(count), self._target.plural_form(count)

    def rewritings(self, text: str, space: str = " ") -> Iterator[Rewriting]:
        """Each date and each sum of money in the text."""
        if not self._known or not any(map(str.isdigit, text)):
            return
        for match in self._dates.finditer(text):
            if written := self._date(match["year"], match["month"], match["day"]):
                yield Rewriting(Span(*match.span()), written)
        for match in _MONEY.finditer(text):
            amount = self.number(match["amount"], space)
            yield Rewriting(Span(*match.span()), self._money(amount, match["currency"], space))

    def _date(self, year: str | None, month: str, day: str | None) -> str | None:
        number = int(month) if month.isdigit() else self._months[month]
        try:
            # 2000 was a leap year, so 29 February needs no year.
            date = datetime.datetime(int(year or 2000), number, int(day or 1))
        except ValueError:
            return None
        if year and day:
            written = format_date(date, "long", self._target)
        else:
            skeleton = "yMMMM" if year else "MMMMd"
            written = format_skeleton(skeleton, date, locale=self._target)
        # CLDR has no ordinal first of the month.
        written = regex.sub(r"^1(?= )", self.target_language.first_of_month, written)
        return regex.sub(r"\s", " ", written)

    def _money(self, amount: str, currency: str, space: str) -> str:
        pattern = self._target.currency_formats["standard"].pattern.partition(";")[0]
        symbol = get_currency_symbol(currency, self._target) if currency.isalpha() else currency
        gap = space if regex.search(r"\s", pattern) or symbol.isalpha() else ""
        return (
            symbol + gap + amount
            if pattern.index("¤") < pattern.index("0")
            else amount + gap + symbol
        )
