"""The sentences of a translation that no longer match their source."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from rapidfuzz import fuzz, process

from enface.features.revision.core.marks import ADDED, UNSURE
from enface.features.revision.core.pieces import sentences_in, squeezed
from enface.features.revision.core.retouching import AKIN, ignores_change
from enface.text.pairs import Pair
from enface.text.sentences import Segmenter


class Discrepancy(Protocol):
    @property
    def code(self) -> str: ...
    @property
    def old(self) -> str: ...
    @property
    def new(self) -> str: ...
    @property
    def translation(self) -> str: ...


class Outdated:
    def __init__(
        self, source: Segmenter, target: Segmenter, found: Sequence[Discrepancy] = ()
    ) -> None:
        self._source, self._target = source, target
        self._stale = {s: one for one in found for s in sentences_in(one.translation, target)}
        self._added = {
            s for one in found if one.code == ADDED for s in sentences_in(one.new, source)
        }
        # By each sentence of the new source.
        self.old_pairs = {
            sentence: Pair(one.old, one.translation).written_in(source.syntax)
            for one in found
            if one.old and one.translation and one.code != UNSURE
            for sentence in sentences_in(one.new, source)
        }

    def has_translation(self, pair: Pair) -> bool:
        """Whether the pair holds a stale translation, at most retouched since."""
        for sentence in sentences_in(pair.target, self._target) if self._stale else ():
            stale = list(self._stale)
            if akin := process.extractOne(sentence, stale, scorer=fuzz.ratio, score_cutoff=AKIN):
                one = self._stale[akin[0]]
                about_it = squeezed(pair.source) in squeezed(one.new) or akin[0] == sentence
                if about_it and ignores_change(one.old, one.new, akin[0], sentence):
                    return True
        return False

    def sound(self, pairs: Iterable[Pair]) -> list[Pair]:
        """Of pairs from the very text that was examined, those that can be learnt."""
        if not self._stale and not self._added:
            return list(pairs)
        return [
            pair
            for pair in pairs
            if self._stale.keys().isdisjoint(sentences_in(pair.target, self._target))
            and self._added.isdisjoint(sentences_in(pair.source, self._source))
        ]
