"""Keys: the form in which the models know a token.

A source word is known in lower case. A target word keeps its case, so that the models predict it.
A mark's key says whether it stands apart from the word before, which tells an opening quote from
a closing one. Numbers and protected pieces are known by their kind alone.
"""

import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache

import regex

from enface.languages.casing import NEUTRAL, Casing
from enface.languages.words import ALPHANUMERIC, is_unspaced
from enface.text.inline import COMMON, Syntax
from enface.text.tokens import Token, tokenize

APART = "▁"
BEGIN, END = "<s>", "</s>"
NEWLINE = "␤"
NUMBER = "‹number›"

_OPENERS = frozenset("([{«„¿¡")
_STOPS = frozenset({".", "!", "?", APART + "!", APART + "?"})
_WORD_START = regex.compile(f"['’]?{ALPHANUMERIC}")
# Keys are cased alike in every language, since the models do not know theirs.
capitalized, uncapitalized = NEUTRAL.capitalized, NEUTRAL.uncapitalized


@lru_cache(maxsize=1 << 16)
def is_word(key: str) -> bool:
    return _WORD_START.match(key) is not None


def is_kind(key: str) -> bool:
    """Whether the key stands for any number, any piece of code and so on."""
    return len(key) > 2 and key[0] == "‹"


def opens(key: str) -> bool:
    """Whether whatever comes next starts afresh, although no space may come before it."""
    if key in (BEGIN, NEWLINE):
        return True
    if key[0] == APART:
        return key[1] in "\"'“‘*_![" or key[1] in _OPENERS
    return key in _OPENERS or (len(key) > 1 and key[-1] == "'")


def key_of(token: Token, previous_key: str, spaced: bool) -> str:
    text, kind = token.text, token.kind
    if kind in ("word", "character"):
        return text if text.isascii() else unicodedata.normalize("NFC", text).replace("’", "'")
    if kind == "tag":
        # One that is not of HTML is taken to close if it touches the text before it.
        touches = text[0] not in "<&" and not (spaced or opens(previous_key))
        return "‹close-tag›" if touches or text.startswith("</") else "‹tag›"
    if kind != "mark":
        return f"‹{kind}›"
    if text == "\n":
        return NEWLINE
    mark = "'" if text == "’" else text if text.isprintable() and text != APART else "\ufffd"
    return APART + mark if (spaced or opens(previous_key)) and not is_unspaced(mark) else mark


def keys_of(tokens: Sequence[Token]) -> list[str]:
    keys, previous_key, previous_end = [], BEGIN, 0
    for token in tokens:
        previous_key = key_of(token, previous_key, token.start > previous_end)
        previous_end = token.end
        keys.append(previous_key)
    return keys


def keys_in(text: str, syntax: Syntax = COMMON) -> list[str]:
    return keys_of(tokenize(text, syntax))


def source_keys(text: str, syntax: Syntax = COMMON) -> list[str]:
    return [key.lower() for key in keys_in(text, syntax)]


def spelling(key: str) -> str:
    """How a word or mark is written."""
    return "\n" if key == NEWLINE else key.removeprefix(APART)


def first_word(keys: Sequence[str]) -> int | None:
    """Where the word stands whose capital may be due to its place alone."""
    for index, key in enumerate(keys):
        if key[0] != APART:
            return index if is_word(key) else None
    return None


def starts_sentence(keys: Sequence[str]) -> bool:
    """Whether a word after these keys is the first of a sentence."""
    if keys and keys[-1] in _STOPS:
        return len(keys) < 2 or len(keys[-2]) > 2
    return all(key[0] == APART for key in keys)


def with_capital(word: str, casing: Casing, was_first: Callable[[], bool]) -> str:
    """A key that lost its capital as a first word gets that one back: Turkish `Işık` is `işık`."""
    own, neutral = casing.capitalized(word), capitalized(word)
    return neutral if own != neutral and was_first() else own
