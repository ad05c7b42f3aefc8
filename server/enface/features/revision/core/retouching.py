"""Tells a translation that was only tidied from one that was brought up to date."""

import re

from rapidfuzz.distance import DamerauLevenshtein

from enface.languages.casing import fold
from enface.text.differences import Difference, differences
from enface.text.inline import PROTECTED_KINDS
from enface.text.tokens import tokenize

AKIN = 70  # how alike, in hundredths, an edited sentence and its earlier form are at least

_MOST_TYPOS = 2
_LONG_WORD = 8  # letters; a word this long may be two off
_KANA = re.compile("[\u3040-\u30ff]*")
_VALUE_KINDS = PROTECTED_KINDS | {"number"}


def ignores_change(old_source: str, new_source: str, before: str, now: str) -> bool:
    """Whether a translation that went from `before` to `now` still renders the old source."""
    if before == now:
        return True
    gone, come = (
        _values(a) - _values(b) for a, b in ((old_source, new_source), (new_source, old_source))
    )
    had, has = _values(before), _values(now)
    if gone & had and gone & had <= has and not come & has - had:
        return True
    # Where the source changed but slightly, a slight edit is all that is due.
    return is_slight(before, now) and not (new_source and is_slight(old_source, new_source))


def is_slight(before: str, now: str) -> bool:
    """Whether the two differ only in punctuation, case, accents and a slip or two."""
    typos = 0
    for difference in differences(before, now):
        if any(token.kind in _VALUE_KINDS for token in (*difference.old, *difference.new)):
            return False
        old, new = (
            fold("".join(t.text for t in side if t.kind != "mark")) for side in difference[:2]
        )
        old, new = old.replace("'", ""), new.replace("'", "")
        if old != new:
            typos += 1
            if not _is_typo(old, new) and not _is_doubled(difference, before):
                return False
    return typos <= _MOST_TYPOS


def _is_typo(old: str, new: str) -> bool:
    shorter = min(len(old), len(new))
    if _KANA.fullmatch(old + new):
        return max(len(old), len(new)) == 1
    if any(letter >= "\u3000" for letter in old + new):
        return False  # one character is a word
    return shorter > 1 and DamerauLevenshtein.distance(old, new) <= 1 + (shorter >= _LONG_WORD)


def _is_doubled(difference: Difference, text: str) -> bool:
    if difference.new or len(difference.old) != 1:
        return False
    return f"{difference.old[0].text} {difference.old[0].text}" in text


def _values(text: str) -> set[str]:
    return {
        "".join(filter(str.isdigit, token.text)) if token.kind == "number" else token.text
        for token in tokenize(text)
        if token.kind in _VALUE_KINDS
    }
