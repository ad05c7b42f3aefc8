"""The sentences of a translation that no longer match their source."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from rapidfuzz import fuzz, process

from enface.revision.marks import ADDED, UNSURE
from enface.revision.pieces import squeezed
from enface.revision.retouching import ignores_change
from enface.text.sentences import sentence_spans
from enface.text.spans import Pair

_AKIN = 70  # in hundredths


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
        self, source_language: str, target_language: str, found: Sequence[Discrepancy] = ()
    ) -> None:
        self._languages = source_language, target_language
        self._stale = {s: one for one in found for s in sentences(one.translation, target_language)}
        self._added = {
            s for one in found if one.code == ADDED for s in sentences(one.new, source_language)
        }
        # By each sentence of the new source.
        self.old_pairs = {
            sentence: Pair(one.old, one.translation)
            for one in found
            if one.old and one.translation and one.code != UNSURE
            for sentence in sentences(one.new, source_language)
        }

    def has_translation(self, pair: Pair) -> bool:
        """Whether the pair holds a stale translation, at most retouched since."""
        for sentence in sentences(pair.target, self._languages[1]) if self._stale else ():
            stale = list(self._stale)
            if akin := process.extractOne(sentence, stale, scorer=fuzz.ratio, score_cutoff=_AKIN):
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
            if self._stale.keys().isdisjoint(sentences(pair.target, self._languages[1]))
            and self._added.isdisjoint(sentences(pair.source, self._languages[0]))
        ]


def sentences(text: str, language: str) -> list[str]:
    return [squeezed(span.of(text)) for span in sentence_spans(text, language)]
