"""The source-language words that a project keeps on purpose."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property

import regex

from enface.languages.language import get_language
from enface.languages.words import SCRIPT_RUN

_HABIT = 2  # other texts
_LONGEST_LABEL = 3  # words
_UNTRANSLATED = 0.15  # the share of telling words above which a passage is in the source language
_EVERYDAY = 1e-3  # a share of general text
_FOREIGN = 30  # times as common in the source language
_LETTER = r"[\p{Latin}\p{Cyrillic}\p{Greek}\d]"
_ANY_WORD = rf"{_LETTER}(?:{_LETTER}|[-_])*+"


class Kept:
    """`texts` gives the project's other translations, each as `wording_of` makes it."""

    def __init__(
        self, listed: Sequence[str] = (), texts: Callable[[], Sequence[str]] = tuple
    ) -> None:
        self.listed, self._read = tuple(listed), texts

    @cached_property
    def _texts(self) -> Sequence[str]:
        return self._read()

    def without_listed(self, text: str) -> str:
        """Place for place."""
        pattern = _pattern(self.listed)
        return pattern.sub(lambda match: " " * len(match[0]), text) if pattern else text

    def is_habit(self, phrase: str) -> bool:
        wording = _joined(phrase)
        return bool(wording.strip()) and sum(wording in text for text in self._texts) >= _HABIT


def wording_of(passages: Iterable[str], telling: frozenset[str]) -> str:
    """The words of a text's translated passages, and of its labels if most of it is translated."""
    translated, labels, left = list[str](), list[str](), 0
    for wording in map(_joined, passages):
        if len(words := wording.split()) <= _LONGEST_LABEL:
            labels.append(wording)
        elif sum(word in telling for word in words) <= _UNTRANSLATED * len(words):
            translated.append(wording)
        else:
            left += 1
    return "\n".join(translated + labels * (len(translated) > left))


@cache
def telling_words(source: str, target: str) -> frozenset[str]:
    """The small words of the source language that the target language does not have."""
    old, new = get_language(source), get_language(target)
    everyday = (word for word, share in old.frequencies.items() if share > _EVERYDAY)
    small = {
        word for word in old.function_words or everyday if len(word) > 1 or not old.latin_script
    }
    # A language with another script only quotes them, however often.
    foreign = (word for word in small if old.frequency(word) >= _FOREIGN * new.frequency(word))
    return (
        frozenset(foreign if old.latin_script == new.latin_script else small) - new.function_words
    )


def _joined(text: str) -> str:
    return f" {' '.join(SCRIPT_RUN.findall(text.lower()))} "


@cache
def _pattern(listed: Sequence[str]) -> regex.Pattern[str] | None:
    phrases = [
        r"\s+".join(_ANY_WORD.join(map(regex.escape, word.split("*"))) for word in phrase.split())
        for phrase in sorted(listed, key=lambda phrase: -len(phrase.split()))
        if phrase.strip()
    ]
    whole = rf"(?<!{_LETTER})(?:{'|'.join(phrases)})(?!{_LETTER})"
    return regex.compile(whole, regex.IGNORECASE) if phrases else None
