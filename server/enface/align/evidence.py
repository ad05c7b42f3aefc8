"""How strongly lengths and words say that some segments translate others.

Every score is the log of a likelihood ratio: translation against unrelated text.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from copy import copy
from math import ceil, exp, log, log1p, sqrt
from typing import Any, Self, TypeVar, cast

from cachetools import FIFOCache

from enface.align.focus import Translations
from enface.align.glosses import Expectation, Glosses, Wanted
from enface.align.segments import Segment
from enface.align.study import Study
from enface.languages.language import get_language
from enface.priority import yield_to_keys
from enface.text.inline import COMMON, Syntax
from enface.text.sentences import segmenter

# A translation from a terse language spells out subjects and names that it leaves unsaid.
_SPELLING_OUT = 1.18
_DOUBT = 3.0
# Words are not independent witnesses.
_WORD_WEIGHT = 0.7
# The scale of the logistic distribution of log length ratios between unrelated segments.
_UNRELATED_SCALE = 0.5
_LENGTH_SMOOTHING = 12
_REMEMBERED = 1000
_LEEWAY = 5.0  # scales of the distribution of lengths
_IN_ORDER = 0.85  # the share of words that stay near their place
_REACH = 0.4  # how near, as a share of the reordering that the languages allow


_Hit = tuple[float, int, int]  # odds, and the places of a source word and a target word

_Answer = TypeVar("_Answer")


class Evidence:
    def __init__(
        self,
        source_language: str,
        target_language: str,
        translations: Translations,
        syntax: Syntax = COMMON,
    ) -> None:
        self.source_language, self.target_language = source_language, target_language
        self.syntax = syntax
        self.source_sentences = segmenter(source_language, syntax)
        self.target_sentences = segmenter(target_language, syntax)
        source, target = get_language(source_language), get_language(target_language)
        self.ratio = target.length / source.length
        if source.terse and not target.terse:
            self.ratio *= _SPELLING_OUT
        self.final_stops = source.final_stop, target.final_stop
        latin = source.latin_script and target.latin_script
        self._spread = 1.0 if latin else 1.6
        self._reordering = 0.25 if latin else 0.6
        self.glosses = Glosses(source, target, translations)
        self._hits: FIFOCache[tuple[Segment, Segment], list[_Hit]] = FIFOCache(_REMEMBERED)
        self._conclusions: dict[object, Any] = {}
        self.is_fixed = False  # for one piece of work, during which the lexicon does not grow

    def once(self, question: object, answer: Callable[[], _Answer]) -> _Answer:
        """What follows from this evidence need not be worked out again after an edit elsewhere."""
        yield_to_keys()
        if question not in self._conclusions:
            self._conclusions[question] = answer()
        return cast(_Answer, self._conclusions[question])

    def refresh(self) -> None:
        """Consult the lexicon anew, since it grows."""
        if not self.is_fixed:
            self.glosses, self._conclusions = self.glosses.informed(None), {}
            self._hits = FIFOCache(_REMEMBERED)

    def informed(self, study: Study) -> Self:
        """The evidence for the two texts that were studied."""
        informed = self.at_ratio(study.ratio)
        informed.glosses, informed._hits = self.glosses.informed(study), FIFOCache(_REMEMBERED)
        return informed

    def at_ratio(self, ratio: float) -> Self:
        """For a translation that is so many times as long as its source."""
        changed = copy(self)
        changed.ratio, changed._conclusions = ratio, {}
        return changed

    def is_too_early(self, source: Sequence[Segment], target: Sequence[Segment]) -> bool:
        """Whether the target is too short to have reached the last of several source segments."""
        return len(source) > 1 and _length(target) < 0.45 * self.expected_length(source[:-1])

    def expected_length(self, source: Sequence[Segment]) -> float:
        return self.ratio * _length(source)

    def of_length(
        self, source: Sequence[Segment], target: Sequence[Segment], partial: bool
    ) -> float:
        expected = self.ratio * _length(source) + _LENGTH_SMOOTHING
        excess = log((_length(target) + _LENGTH_SMOOTHING) / expected)
        scale = self._spread * sqrt(0.005 + 0.45 / expected)
        if partial:
            # All that is known is that the translation is at least this long.
            return -_softened(log1p(exp(min(excess / scale, 50))))
        unrelated = _surprise(excess / _UNRELATED_SCALE)
        return unrelated - _softened(_surprise(excess / scale)) + log(_UNRELATED_SCALE / scale)

    def source_lengths(self, target_length: float) -> tuple[float, float]:
        """The bounds within which several segments may be joined to match a translation."""
        length = target_length + _LENGTH_SMOOTHING
        leeway = exp(_LEEWAY * self._spread * sqrt(0.005 + 0.45 / length))
        least, most = length / leeway, length * leeway
        return (least - _LENGTH_SMOOTHING) / self.ratio, (most - _LENGTH_SMOOTHING) / self.ratio

    def of_words(
        self, source: Sequence[Segment], target: Sequence[Segment], partial: bool
    ) -> float:
        # In a block, the places of words would cost more time than they are worth.
        if partial or source[0].kind:
            score = _WORD_WEIGHT * self._of_bags(source, target, partial)
        else:
            score = _WORD_WEIGHT * self._of_whole(source, target)
        # The lexicon may be from another field, and the translation free.
        return score if score > 0 else -_DOUBT * log1p(-score / _DOUBT)

    def _of_whole(self, source: Sequence[Segment], target: Sequence[Segment]) -> float:
        """Each word explains one other at most, and counts for more near its own place."""
        hits: list[_Hit] = []
        score, old, new = 0.0, 0, 0
        for original in source:
            wanted, missing = self.glosses.wanted(original)
            score += missing
            new = 0
            for translation in target:
                if (found := self._hits.get((original, translation))) is None:
                    found = self._find_hits(wanted, original, translation)
                hits += [(o, i + old, j + new) for o, i, j in found] if old or new else found
                new += len(translation.keys)
            old += len(original.keys)
        if not hits:
            return score
        # In words of the target: how far a word strays, and how far apart two source words are.
        reach, step = _REACH * self._reordering * new + 2, new / old
        anywhere = (1 - _IN_ORDER) / max(new, 4)
        near = _IN_ORDER / (2 * reach * (1 - reach / new * (1 - exp(-new / reach))) + 1)
        shift = (step - 1) / 2
        weighed = [
            (odds * (anywhere + near * exp(-abs(i * step + shift - j) / reach)), i, ~j)
            for odds, i, j in hits
        ]
        weighed.sort(reverse=True)
        used = set()
        for odds, i, j in weighed:
            if i not in used and j not in used:
                used.add(i)
                used.add(j)
                score += log1p(odds)
        return score

    def _find_hits(self, wanted: Wanted, source: Segment, target: Segment) -> list[_Hit]:
        places = target.places
        hits = self._hits[source, target] = [
            (odds, i, j)
            for key in wanted.keys() & places.keys()
            for odds, i in wanted[key]
            for j in places[key]
        ]
        return hits

    def _of_bags(
        self, source: Sequence[Segment], target: Sequence[Segment], partial: bool
    ) -> float:
        keys = Counter(target[0].keys)
        for segment in target[1:]:
            keys.update(segment.keys)
        size, typed, score = max(keys.total(), 4), _length(target), 0.0
        for segment in source:
            expected = self.glosses.expectation(segment)
            length = self.ratio * segment.length + 1
            slack = self._reordering + 20 / length
            score += _witness(
                expected, keys, size, (typed - 4) / length if partial else 1 + slack * 2, slack
            )
            typed -= length
        return score


def _length(segments: Sequence[Segment]) -> float:
    return segments[0].length if len(segments) == 1 else sum([s.length for s in segments])


def _witness(
    expected: Expectation, keys: dict[str, int], size: int, progress: float, slack: float
) -> float:
    """Scores one source segment, and uses up the target words that it explains.

    Only the words up to `progress` are due, give or take `slack` for another word order.
    """
    choices, missing = expected
    words = len(choices)
    reached = (ceil(words * (progress + side * slack)) for side in (-0.67, 0, 0.67))
    score = sum([missing[max(0, min(count, words))] for count in reached]) / 3
    hits = [
        (odds, index, key)
        for index, options in enumerate(choices)
        for key, odds in options
        if key in keys
    ]
    explained = set()
    for odds, index, key in sorted(hits, reverse=True):
        if keys[key] and index not in explained:
            due = 0.5 + (progress - index / words) / (2 * slack)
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
