"""What a letter and a word are, in any script.

`str.isalpha`, `str.isalnum` and the `\\w` of `re` leave out combining marks, and so cut a Hindi
word at each vowel sign. Prose is read with what is here instead.
"""

import re
from functools import cache

import regex

from enface.spans import Span

LONGEST_WORD = 48

# Pieces of patterns, for the `regex` module. Those with `--` need its VERSION1.
MARKS = r"\p{M}\u200c\u200d"  # with the joiners, they belong to the letter before them
LETTER = rf"[\p{{L}}{MARKS}]"
ALPHANUMERIC = rf"[\p{{L}}\p{{N}}{MARKS}]"
# Scripts without spaces are read a character at a time, which needs no dictionary.
UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ー々\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}"
SPACED_ALPHANUMERIC = rf"[{ALPHANUMERIC}--[{UNSPACED}]]"
_WIDE = r"\u3000-\u303f\uff00-\uffef"
_ENGLISH_CLITIC = rf"['’](?:s|t|d|m|ll|re|ve)(?!{SPACED_ALPHANUMERIC})"
# A word as one token. An elided one keeps its apostrophe: l', qu', dell'.
WORD_TOKEN = (
    rf"{SPACED_ALPHANUMERIC}++(?:_{SPACED_ALPHANUMERIC}++)*+"
    rf"(?:(?<!['’]{SPACED_ALPHANUMERIC}{{1,2}}|(?<!{SPACED_ALPHANUMERIC})['‘]{SPACED_ALPHANUMERIC}+)"
    rf"(?!{_ENGLISH_CLITIC})['’](?![\s.,;:!?)]))?"
    rf"|(?<={SPACED_ALPHANUMERIC}){_ENGLISH_CLITIC}"
)

# A run of letters and digits, or one character of a script without spaces.
WORD = regex.compile(rf"[{SPACED_ALPHANUMERIC}--[{_WIDE}]]++|{ALPHANUMERIC}", regex.VERSION1)
KATAKANA = re.compile("[ァ-ヺー]+")
# A run of letters of one kind, so that `state` is a word in `のstateを`.
SCRIPT_RUN = regex.compile(
    rf"[\p{{Latin}}\p{{Cyrillic}}\p{{Greek}}][\p{{Latin}}\p{{Cyrillic}}\p{{Greek}}{MARKS}]*+"
    rf"|[\p{{Katakana}}ー]++|\p{{Han}}++|\p{{Hiragana}}++|(?:(?!\p{{Latin}}){LETTER})++"
)

_LETTERS, _ALPHANUMERICS = regex.compile(f"{LETTER}+"), regex.compile(f"{ALPHANUMERIC}+")
_UNSPACED_CHARACTER = regex.compile(f"[{UNSPACED}{_WIDE}]")
# How many Latin letters a character is worth.
_DENSE_SCRIPTS = (
    (re.compile("[\u3400-\u9fff]"), 4.2),
    (re.compile("[\u3040-\u30ff]"), 1.4),
    (re.compile("[\uac00-\ud7af]"), 2.4),
)
_DENSE = re.compile("[\u3040-\ud7af]")


def is_alphabetic(text: str) -> bool:
    """As `str.isalpha`, but with the marks."""
    return text.isalpha() or (not text.isascii() and _LETTERS.fullmatch(text) is not None)


def is_alphanumeric(text: str) -> bool:
    """As `str.isalnum`, but with the marks."""
    return text.isalnum() or (not text.isascii() and _ALPHANUMERICS.fullmatch(text) is not None)


def is_unspaced(character: str) -> bool:
    """Whether this letter or mark belongs to writing that puts no spaces between words."""
    return _UNSPACED_CHARACTER.match(character) is not None


@cache
def _is_spaced_letter(character: str) -> bool:
    return is_alphanumeric(character) and not is_unspaced(character)


def is_letter(text: str, place: int) -> bool:
    """Whether a letter or a digit of a script with spaces stands there."""
    return 0 <= place < len(text) and _is_spaced_letter(text[place])


def inside_word(text: str, place: int) -> bool:
    return is_letter(text, place) and is_letter(text, place - 1)


def word_start(text: str, place: int) -> int:
    """Where the letters that stand just before `place` begin."""
    start = place
    while is_letter(text, start - 1) and place - start < LONGEST_WORD:
        start -= 1
    return start


def word_end(text: str, place: int) -> int:
    end = place
    while is_letter(text, end) and end - place < LONGEST_WORD:
        end += 1
    return end


def words_in(text: str, start: int = 0, end: int | None = None) -> list[Span]:
    """A word that reaches past either end is cut there."""
    return [Span(*word.span()) for word in WORD.finditer(text, start, end)]


def spellings_in(text: str) -> list[str]:
    return WORD.findall(text)


def weighted_length(text: str) -> float:
    """The length in Latin letters, so that scripts can be compared."""
    if text.isascii() or not _DENSE.search(text):
        return len(text)
    return len(text) + sum((worth - 1) * len(run.findall(text)) for run, worth in _DENSE_SCRIPTS)
