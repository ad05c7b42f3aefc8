"""Translations of the parts of a fragment: phrases, words, other forms of those, and cognates."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from heapq import nlargest
from math import exp, log
from typing import Literal, NamedTuple

from rapidfuzz import fuzz, process

from enface.features.fragments.core.language import Usage
from enface.languages.casing import fold
from enface.languages.words import is_alphabetic
from enface.learn.bitext import Keys
from enface.learn.keys import capitalized, is_kind, is_word, spelling
from enface.learn.statistics import Statistics

Origin = Literal["phrase", "word", "inflected", "cognate", "copied", "dropped", "linker", "term"]

_SAMPLE = 250
_MOST_STEMS, _MOST_FORMS = 6, 6
_RARE = 6  # a word seen less often may well have a cognate that the memory does not show
_LEAST_LIKENESS = 72
_SHORTEST_PART = 4  # of a compound
_WEIGHT_OF_REVERSE = 0.35
_DISPENSABLE = 4e-4  # the frequency from which a word may go untranslated


class Piece(NamedTuple):
    keys: Keys
    forward: float  # log p(target | source)
    reverse: float
    origin: Origin

    @property
    def score(self) -> float:
        return self.forward + _WEIGHT_OF_REVERSE * self.reverse


def marks_of(keys: Keys) -> list[str]:
    """What a translation has just as its fragment does: punctuation, numbers and placeholders."""
    return sorted(spelling(k) for k in keys if not is_word(k) and spelling(k) not in ("-", "'"))


def is_whole(keys: Keys, marks: list[str]) -> bool:
    ends = all(is_word(key) or spelling(key) in marks for key in (keys[0], keys[-1]))
    return ends and keys[0][0] != "'" and marks_of(keys) == marks


class Pieces:
    def __init__(self, statistics: Statistics, source: Usage, target: Usage) -> None:
        self._statistics, self._source, self._target = statistics, source, target
        self.of_phrase = lru_cache(maxsize=1 << 10)(self._of_phrase)
        self.of_word = lru_cache(maxsize=1 << 10)(self._of_word)
        self.stems = lru_cache(maxsize=1 << 10)(self._stems)

    def _of_phrase(self, phrase: Keys) -> list[Piece]:
        bitext, marks = self._statistics.bitext, marks_of(phrase)
        sample, pieces = bitext.sample(phrase, _SAMPLE), []
        meaningful = any(map(self._source.language.is_content, phrase))
        for keys, places, _, tight in sample.renderings:
            # An unlinked word at the edge would vanish: `the red` is no `le`.
            hollow = meaningful and not (tight or any(map(self._target.language.is_content, keys)))
            if is_whole(keys, marks) and not hollow:
                count = 0.35 * len(places) + 0.65 * tight
                overall = count * sample.occurrences / sample.size
                reverse = min(overall / (bitext.target.count(keys) + 0.5), 1)
                pieces.append(Piece(keys, log(count / (sample.size + 0.7)), log(reverse), "phrase"))
        if len(phrase) == 1 and sample.size > 20 and sample.unlinked > 0.04 * sample.size:
            own = sample.occurrences / bitext.source.vocabulary.total
            general = self._source.language.frequencies
            listed = general.get(phrase[0], 0) if general and is_alphabetic(phrase[0]) else 1
            if min(own, listed) > _DISPENSABLE and not is_kind(phrase[0]):
                pieces.append(Piece((), log(sample.unlinked / sample.size), -2.0, "dropped"))
        return pieces

    def _of_word(self, written: str, word: str, before: str) -> list[Piece]:
        """`word` is the key of what is `written`, and `before` the key before it."""
        if not is_word(word):
            return [Piece((word,), -0.2, -0.2, "copied")]
        entry = self._statistics.words.entry(word)
        pieces = [
            Piece((key,), log(share) - 0.3, log(entry.reverse[key]), "word")
            for key, share in list(entry.forward.items())[:12]
            if is_word(key) and share > 0.003
        ]
        pieces += self._inflected(word, before)
        count = self._statistics.source.count(word)
        if count < _RARE:
            pieces += self._cognates(word, -1.0 - 0.4 * count)
            if not count:
                pieces += self._of_parts(word)
        if not written.islower() or (count < _RARE and self._target.frequency(word)):
            if written[1:].islower() and not self._statistics.target.count(written):
                written = written if self._source.frequency(word) < 1e-5 else ""
            if written:
                pieces.append(Piece((written,), -2.5 - min(count, 3), -1.0, "copied"))
        return pieces

    def _stems(self, word: str) -> dict[str, tuple[str, float, float]]:
        """What all forms of the word translate to, by stem: one form, and both probabilities."""
        statistics, total = self._statistics, 0.5
        forward: dict[str, float] = defaultdict(float)
        reverse: dict[str, float] = defaultdict(float)
        examples: dict[str, tuple[float, str]] = {}
        for form in self._source.forms(word):
            if count := statistics.source.count(form):
                weight = count**0.5 * (2 if form == word else 1)
                total += weight
                entry = statistics.words.entry(form)
                for key, share in list(entry.forward.items())[:25]:
                    if is_word(key):
                        stem = self._target.stem(key)
                        forward[stem] += weight * share
                        reverse[stem] = max(reverse[stem], entry.reverse[key])
                        examples[stem] = max(examples.get(stem, (0, "")), (weight * share, key))
        return {s: (examples[s][1], forward[s] / total, reverse[s]) for s in forward}

    def _inflected(self, word: str, before: str) -> Iterator[Piece]:
        classes = self._statistics.classes
        stems = nlargest(
            _MOST_STEMS, self.stems(word).values(), key=lambda one: one[1] * one[2] ** 0.3
        )
        for example, forward, reverse in stems:
            weights = {
                form: frequency**0.5
                * exp(
                    classes.suits_ending(word, form) + 0.7 * classes.suits_word_before(before, form)
                )
                for form, frequency in self._target.forms(example).items()
            }
            total = sum(weights.values())
            for form in nlargest(_MOST_FORMS, weights, key=weights.__getitem__):
                share = 0.4 * forward * weights[form] / total
                yield Piece((form,), log(share), log(reverse), "inflected")

    def _cognates(self, word: str, prior: float) -> Iterator[Piece]:
        if len(word) < 5 or not is_alphabetic(word):
            return
        target, guesses = self._target, self._statistics.endings.guesses(word, 5)
        shares = {
            guess: share if target.frequency(guess) else share / 8
            for guess, share in guesses.items()
            if guess != word and (target.frequency(guess) or self._source.frequency(word))
        }
        if self._source.frequency(word):
            for spelt in dict.fromkeys([word, *list(guesses)[:1]]):
                near = target.starting_with(spelt[:3])
                for other, likeness, _ in process.extract(
                    spelt, near, scorer=fuzz.ratio, processor=fold, score_cutoff=_LEAST_LIKENESS
                ):
                    shares[other] = max(shares.get(other, 0), 0.4 * exp((likeness - 100) / 8))
        for guess, share in shares.items():
            if target.language.capital_nouns and not target.vocabulary.count(guess):
                yield Piece((capitalized(guess),), prior + log(share), -1.0, "cognate")
            if guess != word:
                yield Piece((guess,), prior + log(share), -1.0, "cognate")

    def _of_parts(self, word: str) -> Iterator[Piece]:
        """For a compound whose two parts are known."""
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            for link in self._source.language.edges.compounds:
                if word[:cut].endswith(link):
                    firsts, seconds = word[: cut - len(link)], word[cut:]
                    for first in self.of_phrase((firsts,))[:2]:
                        for second in self.of_phrase((seconds,))[:2]:
                            if first.keys and second.keys:
                                forward = first.forward + second.forward - 1
                                reverse = first.reverse + second.reverse
                                yield Piece(first.keys + second.keys, forward, reverse, "cognate")
