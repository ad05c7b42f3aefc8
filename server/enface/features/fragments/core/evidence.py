"""Turns each candidate into the numbers that the ranker weighs."""

from collections.abc import Sequence
from functools import lru_cache
from math import log, log1p
from typing import NamedTuple

import numpy as np

from enface.features.fragments.core.composition import Composition
from enface.features.fragments.core.edges import Fit
from enface.features.fragments.core.experts import (
    Expert,
    Width,
    context_ids,
    contexts_of,
    joint_probabilities,
)
from enface.features.fragments.core.gap import Setting
from enface.features.fragments.core.language import Usage
from enface.features.fragments.core.pieces import Origin, Pieces
from enface.learn.arrays import Floats, Ints
from enface.learn.bitext import Keys, Sample
from enface.learn.keys import BEGIN, is_word
from enface.learn.statistics import Statistics

_SAMPLE = 2000
_WIDTH = Width(2, 2)
_ORIGINS: Sequence[Origin] = ("word", "inflected", "cognate", "copied", "dropped", "linker")
_PHRASE_COLUMNS = 17
_FLOOR = 1e-4


class Candidate(NamedTuple):
    keys: Keys  # before they were fitted
    fit: Fit
    composition: Composition | None


class Entry(NamedTuple):
    """What the corpus shows of a whole fragment, with a row for each example."""

    sample: Sample
    joints: Floats
    contexts: Ints
    source_contexts: Ints
    labels: Ints
    expert: Expert


class Evidence:
    def __init__(
        self, statistics: Statistics, pieces: Pieces, source: Usage, target: Usage
    ) -> None:
        self._statistics, self._pieces = statistics, pieces
        self._source, self._target = source, target
        self.entry = lru_cache(maxsize=64)(self._entry)
        self._linked = lru_cache(maxsize=1 << 13)(self._link)

    def _entry(self, words: Keys) -> Entry | None:
        bitext = self._statistics.bitext
        sample = bitext.sample(words, _SAMPLE)
        if not sample.renderings:
            return None
        contexts, labels = contexts_of(bitext, sample.renderings, _WIDTH)
        places = np.concatenate([one.source_places for one in sample.renderings])
        sources = bitext.source.around(places, len(words), 1, 1)
        joints = np.array(joint_probabilities(bitext, sample))
        return Entry(sample, joints, contexts, sources, labels, Expert(contexts[:, 1:3], labels))

    def describe(self, setting: Setting, candidates: Sequence[Candidate]) -> Floats:
        """A row for each: its own figures, how far each is below the best, and the gap's."""
        as_phrase, rows = self._as_phrase(setting), []
        unseen = [0.0] * _PHRASE_COLUMNS
        for candidate in candidates:
            rows.append(
                [
                    *(as_phrase.get(candidate.fit.own) or as_phrase.get(candidate.keys, unseen)),
                    *_as_composition(candidate.composition),
                    *self._word_for_word(setting, candidate.keys),
                    *self._in_context(setting, candidate.fit),
                    *self._shape(setting, candidate.fit),
                ]
            )
        own = np.array(rows, np.float32)
        statistics, entry = self._statistics, self.entry(setting.words)
        shared = [
            log1p(statistics.bitext.source.count(setting.words)),
            log1p(min(map(statistics.source.count, setting.words))),
            log1p(statistics.target.count(setting.before[-1])),
            log1p(statistics.target.count(setting.after[0]) if setting.after else 0),
            float(entry.joints.max()) if entry else 0.0,
            min(len(setting.words), 6),
            bool(setting.after),
            bool(setting.source_before),
            setting.starts_sentence,
        ]
        gap = np.tile(np.array(shared, np.float32), (len(rows), 1))
        return np.hstack([own, own - own.max(axis=0), gap])

    def _as_phrase(self, setting: Setting) -> dict[Keys, list[float]]:
        if not (entry := self.entry(setting.words)):
            return {}
        statistics, sample = self._statistics, entry.sample
        here = context_ids(statistics.bitext, setting.before, setting.after, _WIDTH)
        same = entry.contexts == here
        classes = statistics.classes.by_id[np.maximum(entry.contexts[:, 1:3], 0)]
        neighbours = setting.before[-1], setting.after[0] if setting.after else BEGIN
        alike = classes == [statistics.classes.of(key) for key in neighbours]
        ids = [
            statistics.source.ids.get(k, -2) for k in (setting.source_before, setting.source_after)
        ]
        in_source = entry.source_contexts == ids
        if not setting.after:
            same[:, 2:] = alike[:, 1] = False
        counts = np.bincount(entry.labels)
        prior = counts / counts.sum()

        def lift(agreeing: Ints) -> Floats:
            """How much likelier each rendering is among the examples that agree."""
            found = np.bincount(entry.labels, agreeing, len(counts))
            lifts: Floats = np.log((found + 2 * prior) / (found.sum() + 2) / prior)
            return lifts

        tight = np.array([one.tight for one in sample.renderings])
        columns = [
            np.ones(len(counts)),
            np.log(counts / sample.size / _FLOOR),
            np.log(tight / sample.size / _FLOOR + 1),
            tight / counts,
            np.log(entry.joints / _FLOOR + 1),
            entry.joints / entry.joints.max(),
            np.log1p(counts),
            entry.expert.votes(here[1:3]),
            *map(lift, (same[:, 1], same[:, 2], same[:, 1] & same[:, 2])),
            *map(lift, (same[:, 0] & same[:, 1], same[:, 2] & same[:, 3])),
            *map(lift, (*alike.T, *in_source.T)),
        ]
        rows = np.array(columns).T.tolist()
        return {one.keys: row for one, row in zip(sample.renderings, rows, strict=True)}

    def _link(self, word: str, key: str) -> tuple[float, float, float, float]:
        """Both probabilities for the words as they are, and both for their stems."""
        if word == key.lower() and not self._statistics.source.count(word):
            return 0.3, 0.3, 0.3, 0.3
        entry = self._statistics.words.entry(word)
        _, forward, reverse = self._pieces.stems(word).get(self._target.stem(key), ("", 0.0, 0.0))
        return entry.forward.get(key, 0.0), entry.reverse.get(key, 0.0), forward, reverse

    def _word_for_word(self, setting: Setting, keys: Keys) -> list[float]:
        statistics, words = self._statistics, setting.words
        links = [[self._linked(word, key) for word in words] for key in keys]
        free = [self._free_share(key) for key in keys]
        figures: list[float] = []
        for forward in (0, 2):
            made = [
                log(max(link[forward] for link in row) + 0.05 * share**2 + _FLOOR)
                for row, share in zip(links, free, strict=True)
            ]
            covered = [
                log(max(row[at][forward + 1] for row in links) + _FLOOR) for at in range(len(words))
            ]
            figures += sum(made), min(made), sum(covered), min(covered)
        ending = before = lost = 0.0
        for at, word in enumerate(words):
            strength, key = max((row[at][2], key) for row, key in zip(links, keys, strict=True))
            if strength < 0.003:
                lost += min(sum(statistics.words.entry(word).forward.values()), 1) ** 2
            if len(word) > 3 and (strength >= 0.003 or len(keys) == 1):
                ending += statistics.classes.suits_ending(word, key)
                previous = words[at - 1] if at else setting.source_before
                before += statistics.classes.suits_word_before(previous, key)
        support = [log(max(link[2] for link in links[end]) + 1e-3) for end in (0, -1)]
        return [*figures, ending, before, lost, free[0], free[-1], *support]

    def _free_share(self, key: str) -> float:
        """How often the word translates nothing."""
        word = self._statistics.target.ids.get(key)
        return 0.2 if word is None else 1 - float(self._statistics.linked_share[word])

    def _in_context(self, setting: Setting, fit: Fit) -> list[float]:
        statistics, keys = self._statistics, fit.keys
        before = setting.before[: len(setting.before) - fit.takes_before][-3:]
        after = setting.after[fit.takes_after :][:3]
        if fit.takes_before and setting.word_before[:1].isupper():
            keys = (setting.usual_case(keys[0]), *keys[1:])
        figures = [0.0] * 5
        if model := statistics.ngrams:
            score = model.log_probability
            alone, so_far, whole = score(keys), score(before + keys), score(before + keys + after)
            singly = sum(map(model.alone, keys))
            left, right = so_far - score(before) - alone, whole - so_far - score(after)
            figures = [left, right, alone - singly, singly, left + right + alone]
        fits, start = statistics.classes.fits(before + keys + after[:2]), len(before)
        end = start + len(keys)
        figures += (
            fits[start],
            sum(fits[start + 1 : end]),
            sum(fits[end : end + 1]),
            sum(fits[end:]),
        )
        agreement = statistics.classes.agreement
        inner = sum(agreement(keys[:at], keys[at : at + 1]) for at in range(2, len(keys)))
        figures += (
            agreement(setting.before[1:][-5:], keys),
            agreement(keys, setting.after[:5]),
            inner,
        )
        count, last, first = statistics.bitext.target.count, before[-1:], after[:1] or (BEGIN,)
        runs = (
            keys,
            last + keys,
            keys + first,
            last + keys + first,
            last + keys[:1],
            keys[-1:] + first,
            before[-2:] + keys[:1],
            keys[-1:] + first + after[1:2],
        )
        return figures + [log1p(count(run)) for run in runs]

    def _commoner_elsewhere(self, key: str) -> float:
        """Corrects for a memory of one kind, such as all dialogue."""
        general, own = (
            self._target.language.frequencies.get(key.casefold()),
            self._statistics.target,
        )
        return log((general * own.total + 1) / (own.count(key) + 1)) if general else 0.0

    def _shape(self, setting: Setting, fit: Fit) -> list[float]:
        own, fragment = fit.own, setting.gap.fragment
        capitals = sum(key[0].isupper() for key in own)
        source_capitals = sum(
            t.text[0].isupper() for t in setting.tokens[setting.starts_sentence :]
        )
        nearby = {key for key in (*setting.before[-4:], *setting.after[:4]) if len(key) > 3}
        elided = setting.word_before.endswith("'")
        contracted = len(fit.keys) < len(own) + fit.takes_before + fit.takes_after
        return [
            len(own) - len(setting.words),
            abs(log(sum(map(len, own)) / len(fragment))),
            min(capitals, 2)
            * (not self._target.language.edges.capital_nouns)
            * (not source_capitals),
            max(source_capitals - capitals, 0),
            " ".join(own).lower() == fragment.lower(),
            sum(key in nearby for key in own) + len(own) - len(set(own)),
            min(log(self._target.frequency(key) + 1e-8) if is_word(key) else 0 for key in own),
            sum(map(self._commoner_elsewhere, own)),
            fit.takes_before and elided,
            fit.takes_before and not elided,
            fit.takes_after,
            contracted,
            fit.undoubled,
            *self.balance(setting.words, own),
        ]

    def balance(self, words: Keys, keys: Keys) -> list[float]:
        """Content words that go missing or come from nowhere, and small words at either end."""
        source, target = self._source.language, self._target.language
        surplus = sum(map(target.is_content, keys)) - sum(map(source.is_content, words))
        figures: list[float] = [max(surplus, 0), max(-surplus, 0)]
        for end in (0, -1):
            theirs, ours = (
                not language.is_content(run[end])
                for language, run in ((source, words), (target, keys))
            )
            article = words[end] in source.edges.articles, keys[end] in target.edges.articles
            figures += (
                theirs > ours,
                ours > theirs,
                article[0] > article[1],
                article[1] > article[0],
            )
        return figures


def _as_composition(composition: Composition | None) -> list[float]:
    if composition is None:
        return [-20.0, -12.0, -10.0, 1, 0, *[0] * len(_ORIGINS)]
    pieces = composition.pieces
    origins = [piece.origin for piece in pieces]
    return [
        composition.score,
        sum(piece.forward for piece in pieces),
        sum(piece.reverse for piece in pieces),
        len(pieces),
        composition.swaps,
        *map(origins.count, _ORIGINS),
    ]
