"""Which marks end a sentence, and when they do not."""

import regex

from enface.languages.language import Language
from enface.languages.words import ALPHANUMERIC, LETTER

# Stops of unspaced scripts need no space after them, and the others do.
WIDE_STOPS = "。！？｡"
SPACED_STOPS = ".!?…؟۔।॥։።။។‼⁇"
# The stops that cannot stand within a sentence, but for an abbreviation's.
FINAL_STOPS = frozenset(WIDE_STOPS + SPACED_STOPS) - {"…"}
CLOSING_MARKS = ")]\"'”’»«“›）」』】》"

_LAST_WORD = regex.compile(rf"(?r)(?:{ALPHANUMERIC}|[.\-]){{1,24}}")
_INITIALS = regex.compile(r"(?:\p{L}\p{Ll}?\.-?)+\p{L}|\p{Lu}")
_OPENING = regex.compile(
    rf"""\s*+[(\["'“‘„«»‹¿¡*_~\s]{{0,8}}+(?P<first>.?)(?P<rest>{LETTER}{{0,12}})"""
)


def ends_sentence(text: str, stop: int, after: int, language: Language) -> bool:
    """Whether a new sentence begins after `text[stop:after]`, a stop and what it closes."""
    if text[stop] in WIDE_STOPS:
        closed = text[stop:after].strip(f"{WIDE_STOPS}!?")
        return not closed or not text.startswith(language.quotatives, after)
    opening = _OPENING.match(text, after)
    if not text[after].isspace() or opening is None:
        return False
    first = opening["first"]
    if first.islower() or (first and first in ",;:.!?)"):
        return False
    return not is_abbreviation(text, stop, after, language, first + opening["rest"])


def is_abbreviation(text: str, stop: int, after: int, language: Language, following: str) -> bool:
    """Whether the stop belongs to the word before it. `following` is the word after it."""
    if text[stop:after] != "." or stop == 0:
        return False
    found = _LAST_WORD.match(text, max(0, stop - 24), stop)
    if found is None:
        return False
    word = found.group().lstrip("-.")
    if word in language.abbreviations:
        return True
    if following[:1].isdigit() and word in language.abbreviations_before_numbers:
        return True
    if word.replace(".", "").isdigit() and found.start() == 0:
        return len(word) != 4  # the number of a heading, but not a year
    if following in language.sentence_openers:
        return False
    if word.isdigit():
        before = text[max(0, found.start() - 2) : found.start()]
        in_a_list = before in ("; ", ": ") or before.endswith("、")
        ordinal = language.ordinal_stop and not before.endswith(":")
        if len(word) == 3 and ordinal:  # it more often ends a sentence, unless an article leads it
            led = text[max(0, found.start() - 12) : found.start()].lower().split()[-1:]
            return not language.determiners.isdisjoint(led)
        return len(word) <= 2 and (in_a_list or ordinal)
    if len(word) == 1 and word.islower():
        # The first half of "z. B." or "p. ex.", or the second half of "d. h."
        return (language.ordinal_stop or len(following) < 2) and word.isalpha()
    return _INITIALS.fullmatch(word) is not None and text[found.start() - 1 : stop] != f"°{word}"
