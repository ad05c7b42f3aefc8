"""How strongly lengths and words say that some segments translate others.

Every score is the log of a likelihood ratio: translation against unrelated text.
"""

from bisect import bisect_left
from collections.abc import Sequence
from math import exp, inf, log, log1p, sqrt
from typing import NamedTuple

from enface.align.focus import Translations
from enface.align.segments import Segment, Word

# The usual length of a text, against English.
_VERBOSITY = {"fr": 1.13, "de": 1.13, "es": 1.09, "it": 1.1, "pt": 1.07, "nl": 1.1, "el": 1.12}
# A translation from these languages spells out subjects and names that the original leaves unsaid.
_TERSE, _SPELLING_OUT = ("ja", "ko", "zh"), 1.18
_NOT_LATIN = "am ar be bg bn el fa he hi hy ja ka kk km ko lo mk mr my ru sr ta te th uk ur zh"
_LATINATE = frozenset({"ca", "en", "es", "fr", "it", "pt", "ro"})
_CAPITALISES_NOUNS = ("de", "lb")

# The chance that a word reappears in the translation with the same key.
_KEPT = {"invariant": 0.8, "mark": 0.6, "name": 0.45, "word": 0.06, "character": 0.002}
_KEPT_ACROSS_SCRIPTS = {**_KEPT, "invariant": 0.7, "mark": 0.4, "name": 0.1, "word": 0.01}
_KEPT_AMONG_LATINATE = 0.15
# The share of running words that a key takes, guessed from its length.
_FREQUENCY = (0.0, 0.02, 0.03, 0.012, 0.004, 0.002)
_UNSPACED_FREQUENCY = 0.006
_LEXICON_TRUST = 0.65
_CHARACTER_TRUST = 0.3  # a character is only part of a word
_DOUBT = 3.0
_LEAST_TRANSLATION = 0.06
# Words are not independent witnesses.
_WORD_WEIGHT = 0.7
# The scale of the logistic distribution of log length ratios between unrelated segments.
_UNRELATED_SCALE = 0.5
_LENGTH_SMOOTHING = 12


class _Expectation(NamedTuple):
    """What the translation of a source segment should hold."""

    by_key: dict[str, list[tuple[int, float]]]  # the words it would translate, with odds for each
    places: list[float]  # of each word
    missing: list[float]  # the score if none of the first n words is found


class Evidence:
    def __init__(
        self, source_language: str, target_language: str, translations: Translations
    ) -> None:
        self.source_language, self.target_language = source_language, target_language
        pair = [
            tag.replace("_", "-").split("-")[0].lower()
            for tag in (source_language, target_language)
        ]
        self._ratio = _VERBOSITY.get(pair[1], 1.0) / _VERBOSITY.get(pair[0], 1.0)
        self._shares_characters = {"ja", "zh"}.issuperset(pair)
        if "zh" in pair:  # a Chinese character says less than a Japanese one
            self._ratio *= 0.8 if pair[0] == "zh" else 1.25
        if pair[0] in _TERSE and pair[1] not in _TERSE:
            self._ratio *= _SPELLING_OUT
        latin = not set(pair) & set(_NOT_LATIN.split())
        self._kept = dict(_KEPT if latin else _KEPT_ACROSS_SCRIPTS)
        if _LATINATE.issuperset(pair):
            self._kept["word"] = _KEPT_AMONG_LATINATE
        if pair[0] in _CAPITALISES_NOUNS:
            self._kept["name"] = self._kept["word"] * 2
        self._spread = 1.0 if latin else 1.6
        self._reordering = 0.25 if latin else 0.6
        self._translations = translations
        self._expectations: dict[Segment, _Expectation] = {}

    def refresh(self) -> None:
        """Consult the lexicon anew, since it grows."""
        self._expectations.clear()

    def is_too_early(self, source: Sequence[Segment], target: Sequence[Segment]) -> bool:
        """Whether the target is too short to have reached the last of several source segments."""
        typed = sum(segment.length for segment in target)
        return len(source) > 1 and typed < 0.45 * self.expected_length(source[:-1])

    def expected_length(self, source: Sequence[Segment]) -> float:
        return self._ratio * sum(segment.length for segment in source)

    def of_length(
        self, source: Sequence[Segment], target: Sequence[Segment], partial: bool
    ) -> float:
        expected = self.expected_length(source) + _LENGTH_SMOOTHING
        excess = log((sum(segment.length for segment in target) + _LENGTH_SMOOTHING) / expected)
        scale = self._spread * sqrt(0.005 + 0.45 / expected)
        if partial:
            # All that is known is that the translation is at least this long.
            return -_softened(log1p(exp(min(excess / scale, 50))))
        unrelated = _surprise(excess / _UNRELATED_SCALE) + log(_UNRELATED_SCALE)
        return unrelated - _softened(_surprise(excess / scale)) - log(scale)

    def of_words(
        self, source: Sequence[Segment], target: Sequence[Segment], partial: bool
    ) -> float:
        keys = dict(target[0].keys)
        for segment in target[1:]:
            for key, count in segment.keys.items():
                keys[key] = keys.get(key, 0) + count
        size = max(sum(len(segment.words) for segment in target), 4)
        typed = sum(segment.length for segment in target)
        score = 0.0
        for segment in source:
            expected = self._expectations.get(segment) or self._expect(segment)
            length = self._ratio * segment.length + 1
            progress = (typed - 4) / length if partial else inf
            score += _witness(expected, keys, size, progress, self._reordering + 20 / length)
            typed -= length
        score *= _WORD_WEIGHT
        # The lexicon may be from another field, and the translation free.
        return score if score > 0 else -_DOUBT * log1p(-score / _DOUBT)

    def _expect(self, segment: Segment) -> _Expectation:
        by_key: dict[str, list[tuple[int, float]]] = {}
        missing = [0.0]
        for index, word in enumerate(segment.words):
            chances = self._chances(word)
            found = min(sum(chances.values()), 0.85)
            missing.append(missing[-1] + log1p(-found))
            for key, chance in chances.items():
                unspaced = key >= "\u3400"
                frequency = _UNSPACED_FREQUENCY if unspaced else _FREQUENCY[min(len(key), 5)]
                by_key.setdefault(key, []).append((index, chance / (1 - found) / frequency))
        places = [word.place for word in segment.words]
        expectation = self._expectations[segment] = _Expectation(by_key, places, missing)
        return expectation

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


def _is_telling(key: str) -> bool:
    """Marks and the shortest words are found in any sentence."""
    return key[:1].isalpha() and (len(key) > 2 or key >= "\u3400")


def _witness(
    expected: _Expectation, keys: dict[str, int], size: int, progress: float, slack: float
) -> float:
    """Scores one source segment, and uses up the target words that it explains.

    Only the words up to `progress` are due, give or take `slack` for another word order.
    """
    places = expected.places
    reached = (bisect_left(places, progress + side * slack) for side in (-0.67, 0, 0.67))
    score = sum(expected.missing[count] for count in reached) / 3
    hits = [
        (odds, index, key)
        for key in expected.by_key.keys() & keys.keys()
        for index, odds in expected.by_key[key]
    ]
    explained = set()
    for odds, index, key in sorted(hits, reverse=True):
        if keys[key] and index not in explained:
            due = 0.5 + (progress - places[index]) / (2 * slack)
            if due > 0:
                keys[key] -= 1
                explained.add(index)
            score += log1p(odds * (1.0 if due > 1 else max(due * due * (due > 0), 0.02)) / size)
    return score


def _surprise(deviation: float) -> float:
    """Minus the log density of the logistic distribution."""
    return abs(deviation) + 2 * log1p(exp(-abs(deviation)))


def _softened(surprise: float) -> float:
    """Free translations are commoner than the distribution allows."""
    return surprise if surprise < 6 else 6 + (surprise - 6) / 2
