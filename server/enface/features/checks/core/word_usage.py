"""How a document and the memory usually translate a word."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain
from statistics import fmean
from typing import NamedTuple

import numpy as np

from enface.features.checks.core.bitext import REMEMBERED, Bitext, prose_in
from enface.features.checks.core.words import keys, keys_in, without_names
from enface.languages.language import get_language
from enface.languages.words import is_unspaced
from enface.learn.corpus import stem_of
from enface.text.inline import Syntax

_SHORTEST = 3  # letters of a word that may be a term
_LEAST_USES = 3
_USUAL_SHARE = 0.75
_USUAL_SHARE_IN_MEMORY = 0.85
_SPLIT_SHARE = 0.45  # of the commoner of two translations
_USUAL_SHARE_OF_TWO = 0.85
_LEAST_FREQUENCY = 1 / 8000  # a word that is rarer in the memory is no term of its field
_NOUN_SHARE = 0.4  # of its uses follow a determiner
_SAMPLE = 200
_EXCLUSIVE = 0.7  # Dice's coefficient

Affinities = frozenset[tuple[str, str, float]]  # of a source stem to a target stem


class Usual(NamedTuple):
    word: str
    where: str
    rival: str | None = None  # the stem of the only other word to report, if the uses are split


class WordUsage:
    """Words are known by their stems, and counted once in a sentence."""

    def __init__(self, bitext: Bitext) -> None:
        self.bitext = bitext
        self.links = list(bitext.having("translated"))
        syntax = bitext.format.inline
        self.old = [
            _content(one.source.text, syntax, bitext.source_language, True) for one in self.links
        ]
        self.new = [
            _content(one.target.text, syntax, bitext.target_language, False) for one in self.links
        ]
        self.places: dict[str, list[int]] = defaultdict(list)
        for number, stems in enumerate(self.old):
            for stem in stems:
                self.places[stem].append(number)
        self._totals = Counter(chain.from_iterable(self.new))
        # A cached method would be a cycle, and keep the whole review until a garbage collection.
        self._companions: dict[str, Counter[str]] = {}
        self._usual: dict[str, Usual | None] = {}

    def companions(self, stem: str) -> Counter[str]:
        if stem not in self._companions:
            beside = (self.new[n] for n in self.places[stem])
            self._companions[stem] = Counter(chain.from_iterable(beside))
        return self._companions[stem]

    def in_memory(self, word: str) -> Usual | None:
        if word not in self._usual:
            self._usual[word] = self._in_memory(word)
        return self._usual[word]

    def _dice(self, stem: str, other: str) -> float:
        return 2 * self.companions(stem)[other] / (len(self.places[stem]) + self._totals[other])

    def in_document(self, stem: str) -> Usual | None:
        """The noun that goes with it in most of its sentences, and in few others."""
        places = self.places[stem]
        if len(places) <= _LEAST_USES:
            return None
        counts = self.companions(stem)
        least = max(_LEAST_USES, _SPLIT_SHARE * len(places))
        often = [other for other, count in counts.items() if count >= least]
        if (best := max(often, key=lambda other: self._dice(stem, other), default=None)) is None:
            return None
        rival = None
        usual = counts[best] >= _USUAL_SHARE * len(places) and self._dice(stem, best) >= _EXCLUSIVE
        if not usual and not (rival := self._sharer(stem, best)):
            return None
        uses = [(keys(self.links[n].target), w) for n in places if (w := self.new[n].get(best))]
        if not self._is_noun(["", *text][text.index(word)] for text, word in uses[:_SAMPLE]):
            return None
        commonest = Counter(word for _, word in uses).most_common(1)[0][0]
        return Usual(commonest, f"in {len(uses)} other sentences of this document", rival)

    def _sharer(self, stem: str, best: str) -> str | None:
        """A second word that stands for it wherever the first does not, and for little else."""
        places, first = self.places[stem], self.companions(stem)[best]
        if first < _EXCLUSIVE * self._totals[best]:
            return None
        rest = Counter(chain.from_iterable(self.new[n] for n in places if best not in self.new[n]))
        least = max(2, _USUAL_SHARE_OF_TWO * len(places) - first)
        own = [w for w, n in rest.items() if n >= max(least, _EXCLUSIVE * self._totals[w])]
        return own[0] if len(own) == 1 and rest[own[0]] <= first else None

    def _in_memory(self, word: str) -> Usual | None:
        statistics = self.bitext.statistics
        count = statistics.source.count(word)
        if count < max(_LEAST_USES, _LEAST_FREQUENCY * statistics.source.total):
            return None
        forward = statistics.words.entry(word).forward
        best = max(forward, key=forward.__getitem__, default="")
        if not is_long(best) or forward[best] < _USUAL_SHARE / 2:
            return None
        uses = count * sum(p for other, p in forward.items() if stem_of(other) == stem_of(best))
        # The memory may hold the very sentence that is in question.
        usual = uses >= max(_USUAL_SHARE_IN_MEMORY * (count - 1), _LEAST_USES - 0.5)
        if not usual:
            return None
        text, vocabulary = statistics.phrases.text, statistics.target
        before = text[np.flatnonzero(text == vocabulary.ids[best])[:_SAMPLE] - 1].tolist()
        is_noun = self._is_noun(vocabulary.keys[n].lower().rstrip("'") for n in before)
        return Usual(best, "in the memory") if is_noun else None

    def _is_noun(self, words_before: Iterable[str]) -> bool:
        """Any word may be, in a language whose determiners are not known."""
        articles = get_language(self.bitext.target_language).determiners
        return not articles or fmean(word in articles for word in words_before) >= _NOUN_SHARE

    def is_in_a_longer_term(self, number: int, word: str) -> bool:
        """As "number" is in "port number": after a word that is a noun in another sentence."""
        old, language = self.links[number].source, get_language(self.bitext.source_language)
        before = ["", *keys(old)][keys(old).index(word)]
        if not language.open_compounds or f"{before} {word}" not in old.text.lower():
            return False
        articles, minor = language.determiners, language.function_words
        sentences = self.places.get(language.singular_of(before), [])[:_SAMPLE]
        return any(
            own[n] == before
            and own[n - 1] in articles
            and (n + 1 == len(own) or own[n + 1] in minor)
            for own in (keys(self.links[other].source) for other in sentences)
            for n in range(1, len(own))
        )

    def affinities(self, number: int) -> Affinities:
        """For the words of one sentence."""
        entry = self.bitext.statistics.stems.entry
        stems = map(stem_of, keys(self.links[number].source))
        present = set(map(stem_of, keys(self.links[number].target)))
        rows = {stem: entry(stem).forward for stem in stems}
        found = {
            stem: {key: row[key] for key in present if key in row} for stem, row in rows.items()
        }
        for stem, word in self.old[number].items():
            row = found[stem_of(word)]
            for other, translation in self.new[number].items():
                if self.companions(stem)[other] > 1:
                    key = stem_of(translation)
                    row[key] = max(row.get(key, 0), self._dice(stem, other) ** 2)
        return frozenset((old, new, p) for old, row in found.items() for new, p in row.items())


@lru_cache(maxsize=REMEMBERED)
def _content(text: str, syntax: Syntax, language: str, is_source: bool) -> dict[str, str]:
    """A stem would make one term of the English "locate" and "location"."""
    if is_source and "_" in text:
        text = without_names(prose_in(text, syntax))
    known = get_language(language)
    stem = known.singular_of if is_source and known.singular else known.stem
    return {
        stem(key): key
        for key in keys_in(text, syntax)
        if key not in known.function_words and is_long(key)
    }


def is_long(key: str) -> bool:
    return len(key) >= _SHORTEST or (len(key) > 1 and is_unspaced(key[0]))
