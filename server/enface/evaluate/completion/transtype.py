"""The baseline: TransType's linear mix (Langlais, Foster and Lapalme 2000).

p(t) = λ(context) · trigram(t) + (1 − λ(context)) · (β · words(t) + (1 − β) · units(t)),
where both translation models are IBM model 2. The best completion is always shown.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from heapq import nlargest
from math import log10

import numpy as np

from enface.align.focus import Focus
from enface.languages.localisation import Localiser
from enface.learn.arrays import Floats
from enface.learn.keys import BEGIN, capitalized, is_kind, spelling, starts_sentence
from enface.learn.ngrams import NgramModel
from enface.learn.recent import Recent
from enface.learn.statistics import Statistics
from enface.predict.active import ActiveVocabulary, Clue
from enface.predict.prefix import read_prefix
from enface.text.pairs import Pair

_ACTIVE_WORDS, _ACTIVE_UNITS = 500, 50  # the paper's sizes
_FREQUENT_WORDS, _PASSIVE_WORDS = 100, 50
_WORD_SHARE = 0.8  # β
_DIAGONAL_TENSION = 4.0

Entity = tuple[str, ...]  # a word, an invariant or a unit


class _Source:
    """The active vocabulary of one sentence, with p(entity | source word)."""

    def __init__(self, active: ActiveVocabulary) -> None:
        self.active, target = active, active.statistics.target
        length = len(active.keys)
        rows: dict[Entity, Floats] = defaultdict(lambda: np.zeros(length))
        words = active.clues(active.candidates)[:, Clue.WORD]
        for row in np.argsort(-words.sum(axis=1))[: _ACTIVE_WORDS - _FREQUENT_WORDS].tolist():
            if words[row].any():
                rows[active.candidates[row],] += _WORD_SHARE * words[row]
        for key in target.commonest(range(len(target.keys)), _FREQUENT_WORDS):
            rows.setdefault((key,), np.zeros(length))
        phrases = active.statistics.phrases.matching(active.keys)
        units = (phrase for phrase in phrases if len(phrase.keys) > 1)
        for unit in nlargest(_ACTIVE_UNITS, units, key=lambda phrase: phrase.probability):
            rows[tuple(unit.keys)][unit.start] += (1 - _WORD_SHARE) * unit.probability
        self.rows = {entity: row for entity, row in rows.items() if not any(map(is_kind, entity))}

    def translation(self, entities: Sequence[Entity], place: int, stretch: float) -> Floats:
        """`stretch` is the usual number of target words for a source word."""
        length = len(self.active.keys)
        prior = np.exp(-_DIAGONAL_TENSION * abs(np.arange(length) - place / stretch) / length)
        nothing = np.zeros(length)
        rows = np.array([self.rows.get(entity, nothing) for entity in entities])
        probabilities: Floats = rows @ prior / prior.sum()
        return probabilities


class LinearMix:
    def __init__(self, statistics: Statistics, ngrams: NgramModel, localiser: Localiser) -> None:
        self._statistics, self._ngrams = statistics, ngrams
        nothing_recent = Recent(statistics)
        self._source = lru_cache(maxsize=1)(
            lambda text, syntax: _Source(
                ActiveVocabulary(text, nothing_recent, localiser, (), syntax)
            )
        )
        self._stretch = statistics.target.total / statistics.source.total
        self.weights: dict[int, float] = {}  # λ, by class of context

    def fit(self, held_out: Iterable[Pair]) -> None:
        """Estimates each λ by expectation maximisation."""
        seen: dict[int, list[tuple[float, float]]] = defaultdict(list)
        for pair in held_out:
            source = self._source(pair.source, pair.syntax)
            history = read_prefix(pair.target, source.active, closed=True).history
            for place, word in enumerate(history):
                keys = self._keys(source, history[:place])
                language = self._language(source, keys, [(word,)])[0]
                translation = source.translation([(word,)], place, self._stretch)[0]
                seen[self._context_class(keys)].append((language, translation))
        for context, pairs in seen.items():
            languages, translations = np.array(pairs).T
            weight = 0.5
            for _ in range(20):
                shares = weight * languages / (weight * languages + (1 - weight) * translations)
                weight = float(shares.sum() + 1) / (len(shares) + 2)
            self.weights[context] = weight

    def suggest(self, focus: Focus) -> str:
        source = self._source(focus.source, focus.syntax)
        prefix = read_prefix(focus.typed, source.active)
        rest = self._best(source, *prefix)
        if rest is None or rest:
            return rest or ""
        return self._best(source, *read_prefix(focus.typed, source.active, closed=True)) or ""

    def _best(self, source: _Source, history: Entity, gap: str, partial: str) -> str | None:
        keys, target = self._keys(source, history), self._statistics.target
        passive = target.commonest(target.starting_with(partial), _PASSIVE_WORDS) if partial else []
        for entities in (source.rows, [(key,) for key in passive if not is_kind(key)]):
            texts = {
                entity: text
                for entity in entities
                if spelling(entity[0])[: len(partial)].lower()
                == partial[: len(spelling(entity[0]))].lower()
                and (text := self._write(source, keys, entity, bool(gap or partial))).startswith(
                    partial
                )
            }
            if fitting := list(texts):
                weight = self.weights.get(self._context_class(keys), 0.5)
                mixed = weight * self._language(source, keys, fitting)
                mixed += (1 - weight) * source.translation(fitting, len(keys), self._stretch)
                return texts[fitting[int(mixed.argmax())]][len(partial) :]
        return None

    def _write(self, source: _Source, keys: list[str], entity: Entity, begun: bool) -> str:
        typography, previous, text = self._statistics.typography, keys[-1] if keys else BEGIN, ""
        for name in entity:
            model_keys = source.active.model_keys(name)
            text += "" if begun and not text else typography.gap(previous, model_keys[0])
            text += spelling(name).replace("'", typography.apostrophe)
            previous = model_keys[-1]
        return capitalized(text) if starts_sentence(keys) else text

    def _language(self, source: _Source, keys: list[str], entities: Sequence[Entity]) -> Floats:
        runs = [self._keys(source, entity) for entity in entities]
        logs = self._ngrams.scores(keys, [run[0] for run in runs], order=3)[:, 0]
        for row, run in enumerate(runs):
            for place in range(1, len(run)):
                logs[row] += self._ngrams.scores(keys + run[:place], [run[place]], order=3)[0, 0]
        return 10**logs

    @staticmethod
    def _keys(source: _Source, names: Entity) -> list[str]:
        return [key for name in names for key in source.active.model_keys(name)]

    def _context_class(self, keys: Sequence[str]) -> int:
        """Θ: the start of the sentence, or how common the last word is."""
        return round(log10(1 + self._statistics.target.count(keys[-1]))) if keys else -1
