"""Puts a translation together from pieces. Two neighbouring parts keep their order or swap it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from heapq import nlargest
from typing import NamedTuple

from enface.features.fragments.core.gap import GapInContext
from enface.features.fragments.core.language import Usage
from enface.features.fragments.core.pieces import Piece, Pieces, is_whole, marks_of
from enface.learn.bitext import Keys
from enface.learn.keys import is_word
from enface.learn.statistics import Statistics

_KEPT = 28  # for each part
_PAIRS = 260  # about how many pairs of parts are tried for each word of the fragment
_BEAM = 7.0  # a pair of parts is not tried if its score is so far below the best pair's
_WORDS, _CLASSES = 0.45, 0.45  # weights of the two models of what follows what
_JOIN, _SWAP, _LINKER, _COMPOUND = -0.5, -1.0, -1.5, 1.5


class Composition(NamedTuple):
    score: float
    keys: Keys
    pieces: tuple[Piece, ...]
    swaps: int = 0


class Composer:
    def __init__(self, statistics: Statistics, pieces: Pieces, target: Usage) -> None:
        self._statistics, self._pieces, self._target = statistics, pieces, target
        self._edges = target.language.edges
        self._junctions = lru_cache(maxsize=1 << 14)(self._ways_to_join)

    def compose(
        self, setting: GapInContext, terms: Mapping[range, Sequence[Keys]], most: int
    ) -> list[Composition]:
        """The best first. The words at each range in `terms` get no other translation."""
        size = len(setting.words)
        cells: dict[range, list[Composition]] = {}
        for length in range(1, size + 1):
            for span in (range(start, start + length) for start in range(size - length + 1)):
                found = [Composition(p.score, p.keys, (p,)) for p in self._of(setting, span, terms)]
                if span not in terms:
                    budget = _PAIRS * size // max((size**3 - size) // 6, 1)
                    for cut in span[1:]:
                        parts = cells[range(span.start, cut)], cells[range(cut, span.stop)]
                        found += self._combined(*parts, budget)
                best: dict[Keys, Composition] = {}
                for one in found:
                    if one.keys not in best or one.score > best[one.keys].score:
                        best[one.keys] = one
                cells[span] = nlargest(3 * most if length == size else _KEPT, best.values())
        marks = marks_of(setting.words)
        whole = [one for one in cells[range(size)] if one.keys and is_whole(one.keys, marks)]
        return nlargest(most, whole, key=lambda one: one.score + self._at_edges(setting, one.keys))

    def _of(
        self, setting: GapInContext, span: range, terms: Mapping[range, Sequence[Keys]]
    ) -> list[Piece]:
        if span in terms:
            return [Piece(keys, 0.0, 0.0, "term") for keys in terms[span]]
        pieces = self._pieces.of_phrase(setting.words[span.start : span.stop])
        if len(span) == 1:
            before = setting.words[span.start - 1] if span.start else setting.source_before
            written = setting.tokens[span.start].text
            pieces = pieces + self._pieces.of_word(written, setting.words[span.start], before)
        for term, wanted in terms.items():
            if term.start < span.stop and span.start < term.stop:
                inside = span.start <= term.start and term.stop <= span.stop
                pieces = [p for p in pieces if inside and any(self._has(p.keys, w) for w in wanted)]
        return pieces

    def _has(self, keys: Keys, term: Keys) -> bool:
        stem = self._target.stem
        return f" {' '.join(map(stem, term))} " in f" {' '.join(map(stem, keys))} "

    def _combined(
        self, firsts: list[Composition], seconds: list[Composition], budget: int
    ) -> Iterator[Composition]:
        reach = max(budget // 4, 4)  # pairs whose ranks multiply to this number about `budget`
        for rank, first in enumerate(firsts[:reach], 1):
            for second in seconds[: reach // rank]:
                if first.score + second.score < firsts[0].score + seconds[0].score - _BEAM:
                    break
                score, pieces = first.score + second.score + _JOIN, first.pieces + second.pieces
                swaps, a, b = first.swaps + second.swaps, first.keys, second.keys
                if not a or not b:
                    yield Composition(score, a + b, pieces, swaps)
                    continue
                for middle, gain in self._junctions(a[-1], b[0]):
                    yield Composition(score + gain, a[:-1] + middle + b[1:], pieces, swaps)
                if not is_word(a[0]) or not is_word(b[-1]):
                    continue
                for middle, gain in self._junctions(b[-1], a[0]):
                    keys = b[:-1] + middle + a[1:]
                    yield Composition(score + gain + _SWAP, keys, pieces, swaps + 1)
                if min(len(a[0]), len(b[-1])) > 3 and rank < 4:
                    for linker in self._edges.linkers:
                        middle, gain = self._junctions(linker, a[0])[0]
                        gain += self._affinity(b[-1], linker) + _SWAP + _LINKER
                        linked = (*pieces, Piece((linker,), 0.0, 0.0, "linker"))
                        yield Composition(score + gain, b + middle + a[1:], linked, swaps + 1)

    def _ways_to_join(self, first: str, second: str) -> list[tuple[Keys, float]]:
        ways = [
            (way, self._affinity(*way[-2:]) if len(way) > 1 else 1.0)
            for way in self._edges.joined(first, second)
        ]
        if min(len(first), len(second)) > 2:
            for link in self._edges.compounds:
                if self._target.frequency(compound := first + link + second.lower()):
                    spelt = compound.capitalize() if second[0].isupper() else compound
                    ways.append(((spelt,), _COMPOUND))
        return ways

    def _affinity(self, first: str, second: str) -> float:
        """How much likelier the second word is after the first than anywhere."""
        gain = _CLASSES * self._statistics.classes.follows(first, second)
        if model := self._statistics.ngrams:
            apart = model.alone(first) + model.alone(second)
            gain += _WORDS * (model.log_probability((first, second)) - apart)
        return gain - 3 * (first == second)

    def _at_edges(self, setting: GapInContext, keys: Keys) -> float:
        gain = self._junctions(setting.before[-1], keys[0])[0][1] if setting.before[1:] else 0.0
        return gain + (self._junctions(keys[-1], setting.after[0])[0][1] if setting.after else 0.0)
