"""Which words a translation should hold, given those of its source."""

from collections.abc import Sequence
from copy import copy
from itertools import accumulate
from math import log
from typing import Self

from cachetools import FIFOCache

from enface.align.focus import Translations
from enface.align.segments import Segment, Word
from enface.align.study import Study
from enface.languages.language import Language

# The chance that a word reappears in the translation with the same key.
_KEPT = {"invariant": 0.8, "mark": 0.6, "name": 0.45, "word": 0.06, "character": 0.002}
_KEPT_ACROSS_SCRIPTS = {**_KEPT, "invariant": 0.7, "mark": 0.4, "name": 0.1, "word": 0.01}
_KEPT_AMONG_RELATIVES = 0.15
# The share of running words that a key takes, guessed from its length.
_FREQUENCY = (0.0, 0.02, 0.03, 0.012, 0.004, 0.002)
_UNSPACED_FREQUENCY = 0.006
_BURST = 0.0007  # a word that is rare in a text is still likely near where it occurs
_COMMONEST = 0.015
_LEXICON_TRUST = 0.65
_CHARACTER_TRUST = 0.3  # a character is only part of a word
_LEAST_TRANSLATION = 0.06
_RARE_ODDS = 60.0
_REMEMBERED = 1000

# The keys that may translate a word, each with its odds if the translation were one word long.
Choices = tuple[tuple[str, float], ...]
# For each word of a segment its choices; and the score if none of the first n words is found.
Expectation = tuple[Sequence[Choices], list[float]]
# The same by key: the odds and the place of each word that it may translate.
Wanted = dict[str, list[tuple[float, int]]]


class Glosses:
    def __init__(self, source: Language, target: Language, translations: Translations) -> None:
        latin = source.latin_script and target.latin_script
        shared = source.vocabulary if source.vocabulary == target.vocabulary else ""
        self._kept = dict(_KEPT if latin else _KEPT_ACROSS_SCRIPTS)
        if shared and latin:
            self._kept["word"] = _KEPT_AMONG_RELATIVES
        if source.capital_nouns:
            self._kept["name"] = self._kept["word"] * 2
        self._shares_characters = bool(shared) and not source.spaces
        self._translations = translations
        self._begin(None)

    def _begin(self, study: Study | None) -> None:
        self._study = study
        self._glosses: dict[Word, tuple[Choices, float]] = {}
        self._expectations: FIFOCache[Segment, Expectation] = FIFOCache(_REMEMBERED)
        self._wanted: FIFOCache[Segment, tuple[Wanted, float]] = FIFOCache(_REMEMBERED)

    def informed(self, study: Study | None) -> Self:
        informed = copy(self)
        informed._begin(study)
        return informed

    def rare_keys(self, segment: Segment) -> set[str]:
        """The more telling of the keys that its translation should hold."""
        known = self._glosses
        glosses = [known.get(word) or self._gloss(word) for word in segment.words]
        return {key for choices, _ in glosses for key, odds in choices if odds > _RARE_ODDS}

    def expectation(self, segment: Segment) -> Expectation:
        if expectation := self._expectations.get(segment):
            return expectation
        known = self._glosses
        glosses = [known.get(word) or self._gloss(word) for word in segment.words]
        choices, missing = zip(*glosses, strict=True) if glosses else ((), ())
        expectation = self._expectations[segment] = choices, [0.0, *accumulate(missing)]
        return expectation

    def wanted(self, segment: Segment) -> tuple[Wanted, float]:
        """Also the score if nothing is found."""
        if found := self._wanted.get(segment):
            return found
        wanted: Wanted = {}
        known, missing = self._glosses, 0.0
        for place, word in enumerate(segment.words):
            choices, lost = known.get(word) or self._gloss(word)
            missing += lost
            for key, odds in choices:
                wanted.setdefault(key, []).append((odds, place))
        found = self._wanted[segment] = wanted, missing
        return found

    def _gloss(self, word: Word) -> tuple[Choices, float]:
        """Also the score if none of its choices is found."""
        chances = self._chances(word)
        if (study := self._study) is None:
            frequencies = {key: _guessed_frequency(key) for key in chances}
        else:
            for key, chance in study.glosses.get(word.key, {}).items():
                if chance >= _LEAST_TRANSLATION:
                    chances[key] = max(chances.get(key, 0.0), chance)
            frequencies = {key: study.frequencies.get(key, 0.0) + _BURST for key in chances}
            if word.kind not in ("invariant", "mark"):
                # What the target never has, or has everywhere, tells no place from another.
                chances = {k: c for k, c in chances.items() if _BURST < frequencies[k] < _COMMONEST}
        lost = max(1 - sum(chances.values()), 0.15)
        odds = tuple([(key, chance / lost / frequencies[key]) for key, chance in chances.items()])
        gloss = self._glosses[word] = odds, log(lost)
        return gloss

    def _chances(self, word: Word) -> dict[str, float]:
        kept = self._kept[word.kind]
        if word.kind in ("invariant", "mark"):
            return {word.key: kept}
        trust = _CHARACTER_TRUST if word.kind == "character" else _LEXICON_TRUST
        chances = {
            key: trust * probability
            for key, probability in self._translations(word.key).items()
            if probability >= _LEAST_TRANSLATION and _is_telling(key)
        }
        if word.kind == "character" and self._shares_characters:
            kept = _KEPT["name"]
        if word.kind != "word" or len(word.key) >= 4:
            chances[word.key] = max(chances.get(word.key, 0.0), kept / 3 if chances else kept)
        return chances


def _guessed_frequency(key: str) -> float:
    return _UNSPACED_FREQUENCY if key >= "\u3400" else _FREQUENCY[min(len(key), 5)]


def _is_telling(key: str) -> bool:
    """Marks and the shortest words are found in any sentence."""
    return key[:1].isalpha() and (len(key) > 2 or key >= "\u3400")
