"""How strongly lengths and words say that some segments translate others.

Every score is the log of a likelihood ratio: translation against unrelated text.
"""

from collections.abc import Sequence
from math import exp, log, log1p, sqrt
from typing import NamedTuple

from enface.align.focus import Translations
from enface.align.segments import Segment, Word

# The usual length of a text, against English.
_VERBOSITY = {"fr": 1.13, "de": 1.13, "es": 1.09, "it": 1.1, "pt": 1.07, "nl": 1.1, "el": 1.12}
_NOT_LATIN = "am ar be bg bn el fa he hi hy ja ka kk km ko lo mk mr my ru sr ta te th uk ur zh"
_CAPITALISES_NOUNS = ("de", "lb")

# The chance that a word reappears in the translation with the same key.
_KEPT = {"invariant": 0.8, "mark": 0.6, "name": 0.45, "word": 0.16, "character": 0.02}
_KEPT_ACROSS_SCRIPTS = {**_KEPT, "name": 0.1, "word": 0.02}
# The share of running words that a key takes, guessed from its length.
_FREQUENCY = (0.0, 0.02, 0.03, 0.012, 0.004, 0.002)
_UNSPACED_FREQUENCY = 0.006
_LEXICON_TRUST = 0.8
_LEAST_TRANSLATION = 0.04
# Words are not independent witnesses.
_WORD_WEIGHT = 0.6
# The scale of the logistic distribution of log length ratios between unrelated segments.
_UNRELATED_SCALE = 0.5
_LENGTH_SMOOTHING = 12


class _Expectation(NamedTuple):
    """What the translation of a source segment should hold."""

    by_key: dict[str, list[tuple[int, float]]]  # the words that it would translate, how probably
    found: list[float]  # for each word, the chance that one of its translations appears
    all_missing: float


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
        latin = not set(pair) & set(_NOT_LATIN.split())
        self._kept = dict(_KEPT if latin else _KEPT_ACROSS_SCRIPTS)
        if pair[0] in _CAPITALISES_NOUNS:
            self._kept["name"] = self._kept["word"] * 1.5
        self._spread = 1.0 if latin else 1.6
        self._translations = translations
        self._expectations: dict[Segment, _Expectation] = {}

    def refresh(self) -> None:
        """Consult the lexicon anew, since it grows."""
        self._expectations.clear()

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
            length = self._ratio * segment.length
            due = _due(segment.words, typed, length) if partial else None
            score += _witness(expected, keys, size, due)
            typed -= length
        return _WORD_WEIGHT * score

    def _expect(self, segment: Segment) -> _Expectation:
        by_key: dict[str, list[tuple[int, float]]] = {}
        found = []
        for index, word in enumerate(segment.words):
            chances = self._chances(word)
            for key, chance in chances.items():
                by_key.setdefault(key, []).append((index, chance))
            found.append(min(sum(chances.values()), 0.85))
        expectation = _Expectation(by_key, found, sum(log1p(-chance) for chance in found))
        self._expectations[segment] = expectation
        return expectation

    def _chances(self, word: Word) -> dict[str, float]:
        kept = self._kept[word.kind]
        if word.kind in ("invariant", "mark"):
            return {word.key: kept}
        chances = {
            key: _LEXICON_TRUST * probability
            for key, probability in self._translations(word.key).items()
            if probability >= _LEAST_TRANSLATION and key[:1].isalpha()
        }
        if word.kind != "word" or len(word.key) >= 4:
            chances[word.key] = max(chances.get(word.key, 0.0), kept / 3 if chances else kept)
        return chances


def _witness(
    expected: _Expectation, keys: dict[str, int], size: int, due: list[float] | None
) -> float:
    """Scores one source segment, and uses up the target words that it explains."""
    found = expected.found
    hits = []
    for key in expected.by_key.keys() & keys.keys():
        frequency = _UNSPACED_FREQUENCY if key >= "\u3400" else _FREQUENCY[min(len(key), 5)]
        by_chance = min(frequency * size, 1.0)
        for index, chance in expected.by_key[key]:
            share = due[index] if due else 1.0
            hits.append((share * chance / (by_chance * (1 - share * found[index])), index, key))
    score = expected.all_missing
    if due:
        score = sum(log1p(-share * chance) for share, chance in zip(due, found, strict=True))
    explained = set()
    for odds, index, key in sorted(hits, reverse=True):
        if keys[key] and index not in explained:
            keys[key] -= 1
            explained.add(index)
            score += log1p(odds)
    return score


def _due(words: list[Word], typed: float, length: float) -> list[float]:
    """For each source word, the chance that a translation of this length has reached it."""
    slack = 6 + 0.12 * length
    return [1 / (1 + exp(min((word.place * length + 4 - typed) / slack, 50))) for word in words]


def _surprise(deviation: float) -> float:
    """Minus the log density of the logistic distribution."""
    return abs(deviation) + 2 * log1p(exp(-abs(deviation)))


def _softened(surprise: float) -> float:
    """Free translations are commoner than the distribution allows."""
    return surprise if surprise < 6 else 6 + (surprise - 6) / 2
