"""How a translator spaces tokens, and which apostrophe they use."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from enface.languages.words import is_unspaced
from enface.learn.keys import APART, BEGIN, NEWLINE, NUMBER, is_kind, is_word, opens
from enface.text.tokens import Token

_APOSTROPHE = ("apostrophe", "")
_DIGIT_SPACE = ("digits", "")
_JOINERS = frozenset({"-", "/", "'", "\\", "_", "<", "=", "@", "‹tag›", APART + "<", APART + "$"})

Place = tuple[str, str]


@lru_cache(maxsize=1 << 16)
def shape(key: str) -> str:
    """All that matters about a key for the spacing around it."""
    if not is_word(key):
        return key
    if is_unspaced(key[0]):
        return "character"
    return "clitic" if key[0] == "'" else "elided'" if key[-1] == "'" else "word"


def _customary_gap(left: str, right: str) -> str:
    if left in (BEGIN, NEWLINE) or right in ("clitic", "‹link›", "‹close-tag›"):
        return ""
    if left in (APART + "«", APART + "!"):
        return " "
    if opens(left):
        return ""
    if not (is_word(right) or is_kind(right)):
        return " " if right[0] == APART else ""
    unspaced = "character" in (left, right) or is_unspaced(left[0])
    return "" if unspaced or left in _JOINERS else " "


class Typography:
    """Counts of what was written in each place; custom decides where nothing was."""

    def __init__(self, fallback: "Typography | None" = None) -> None:
        self._seen: dict[Place, Counter[str]] = {}
        self._fallback = fallback
        self._gaps: dict[Place, str] = {}
        self._choices: dict[Place, str | None] = {}

    def observe(self, text: str, tokens: Sequence[Token], keys: Sequence[str]) -> None:
        self._gaps, self._choices = {}, {}
        left, end = BEGIN, 0
        for token, key in zip(tokens, keys, strict=True):
            right = shape(key)
            gap = text[end : token.start][:1]
            if left != "word" or right != "word":
                self._count((left, right), gap)
                if gap and key[0] == APART:
                    self._count(("", right), gap)
                if right in ("elided'", "clitic"):
                    self._count(_APOSTROPHE, "’" if "’" in token.text else "'")
                elif right == NUMBER and (space := next(filter(str.isspace, token.text), "")):
                    self._count(_DIGIT_SPACE, space)
            left, end = right, token.end

    def gap(self, previous_key: str, key: str) -> str:
        place = shape(previous_key), shape(key)
        if place not in self._gaps:
            gap = "" if previous_key == BEGIN else self._usual(place)
            if gap is None and (gap := _customary_gap(*place)):
                gap = self._usual(("", place[1])) or gap
            self._gaps[place] = gap
        return self._gaps[place]

    @property
    def apostrophe(self) -> str:
        return self._usual(_APOSTROPHE) or "'"

    @property
    def digit_space(self) -> str:
        return self._usual(_DIGIT_SPACE) or " "

    def _count(self, place: Place, written: str) -> None:
        if place not in self._seen:
            self._seen[place] = Counter()
        self._seen[place][written] += 1

    def _usual(self, place: Place) -> str | None:
        if place not in self._choices:
            if counts := self._seen.get(place):
                self._choices[place] = max(counts, key=counts.__getitem__)
            else:
                self._choices[place] = self._fallback._usual(place) if self._fallback else None
        return self._choices[place]

    def to_rows(self) -> list[tuple[str, str, dict[str, int]]]:
        return [(*place, dict(counts)) for place, counts in self._seen.items()]

    @classmethod
    def from_rows(cls, rows: Sequence[tuple[str, str, dict[str, int]]]) -> "Typography":
        typography = cls()
        typography._seen = {(left, right): Counter(counts) for left, right, counts in rows}
        return typography
