"""Turns each candidate into the numbers that the ranker weighs."""

from collections.abc import Sequence
from functools import lru_cache
from math import log, log1p
from typing import NamedTuple

import numpy as np

from enface.features.fragments.core.composition import Composition
from enface.features.fragments.core.experts import (
    Expert,
    Width,
    context_ids,
    contexts_of,
    joint_probabilities,
)
from enface.features.fragments.core.gap import GapInContext
from enface.features.fragments.core.language import Usage
from enface.features.fragments.core.pieces import Origin, Pieces
from enface.languages.edges import Fit
from enface.learn.arrays import Floats, Ints
from enface.learn.bitext import Keys, Sample
from enface.learn.keys import BEGIN, is_word
from enface.learn.statistics import Statistics
from enface.predict.ranker import Columns, by_row, for_all, matrix

_SAMPLE = 2000
_WIDTH = Width(2, 2)
_ORIGINS: Sequence[Origin] = ("word", "inflected", "cognate", "copied", "dropped", "linker")
_PHRASE = (
    "seen share tight_share tightness joint joint_of_best examples expert_vote lift_left "
    "lift_right lift_both lift_two_left lift_two_right lift_class_left lift_class_right "
    "lift_source_left lift_source_right"
)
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


class FragmentEvidence:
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

    def describe(self, setting: GapInContext, candidates: Sequence[Candidate]) -> Floats:
        return matrix(self.columns(setting, candidates))

    def columns(self, setting: GapInContext, candidates: Sequence[Candidate]) -> Columns:
        """A row for each: its own figures, how far each is below the best, and the gap's."""
        as_phrase, unseen = self._as_phrase(setting), dict.fromkeys(_PHRASE.split(), 0.0)
        rows = [
            (as_phrase.get(fit.own) or as_phrase.get(keys, unseen))
            | _as_composition(composition)
            | self._word_for_word(setting, keys)
            | self._in_context(setting, fit)
            | self._shape(setting, fit)
            for keys, fit, composition in candidates
        ]
        ((names, own),) = by_row(rows).items()
        below = " ".join(f"{name}_below_best" for name in rows[0])
        statistics, entry = self._statistics, self.entry(setting.words)
        shared = {
            "fragment_count": log1p(statistics.bitext.source.count(setting.words)),
            "rarest_word_count": log1p(min(map(statistics.source.count, setting.words))),
            "word_before_count": log1p(statistics.target.count(setting.before[-1])),
            "word_after_count": log1p(
                statistics.target.count(setting.after[0]) if setting.after else 0
            ),
            "strongest_joint": float(entry.joints.max()) if entry else 0.0,
            "fragment_length": min(len(setting.words), 6),
            "has_text_after": bool(setting.after),
            "has_source_sentence": bool(setting.source_before),
            "starts_sentence": setting.starts_sentence,
        }
        return {names: own, below: own - own.max(axis=0)} | for_all(shared, len(rows))

    def _as_phrase(self, setting: GapInContext) -> dict[Keys, dict[str, float]]:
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
        columns = {
            "seen": np.ones(len(counts)),
            "share": np.log(counts / sample.size / _FLOOR),
            "tight_share": np.log(tight / sample.size / _FLOOR + 1),
            "tightness": tight / counts,
            "joint": np.log(entry.joints / _FLOOR + 1),
            "joint_of_best": entry.joints / entry.joints.max(),
            "examples": np.log1p(counts),
            "expert_vote": entry.expert.votes(here[1:3]),
            "lift_left": lift(same[:, 1]),
            "lift_right": lift(same[:, 2]),
            "lift_both": lift(same[:, 1] & same[:, 2]),
            "lift_two_left": lift(same[:, 0] & same[:, 1]),
            "lift_two_right": lift(same[:, 2] & same[:, 3]),
            "lift_class_left": lift(alike[:, 0]),
            "lift_class_right": lift(alike[:, 1]),
            "lift_source_left": lift(in_source[:, 0]),
            "lift_source_right": lift(in_source[:, 1]),
        }
        rows = (dict(zip(columns, row, strict=True)) for row in np.array([*columns.values()]).T)
        return {one.keys: row for one, row in zip(sample.renderings, rows, strict=True)}

    def _link(self, word: str, key: str) -> tuple[float, float, float, float]:
        """Both probabilities for the words as they are, and both for their stems."""
        if word == key.lower() and not self._statistics.source.count(word):
            return 0.3, 0.3, 0.3, 0.3
        entry = self._statistics.words.entry(word)
        _, forward, reverse = self._pieces.stems(word).get(self._target.stem(key), ("", 0.0, 0.0))
        return entry.forward.get(key, 0.0), entry.reverse.get(key, 0.0), forward, reverse

    def _word_for_word(self, setting: GapInContext, keys: Keys) -> dict[str, float]:
        statistics, words = self._statistics, setting.words
        links = [[self._linked(word, key) for word in words] for key in keys]
        free = [self._free_share(key) for key in keys]
        figures: dict[str, float] = {}
        for kind, forward in (("words", 0), ("stems", 2)):
            made = [
                log(max(link[forward] for link in row) + 0.05 * share**2 + _FLOOR)
                for row, share in zip(links, free, strict=True)
            ]
            covered = [
                log(max(row[at][forward + 1] for row in links) + _FLOOR) for at in range(len(words))
            ]
            for name, logs in ((f"{kind}_made", made), (f"{kind}_covered", covered)):
                figures |= {name: sum(logs), f"{name}_least": min(logs)}
        ending = before = lost = 0.0
        for at, word in enumerate(words):
            strength, key = max((row[at][2], key) for row, key in zip(links, keys, strict=True))
            if strength < 0.003:
                lost += min(sum(statistics.words.entry(word).forward.values()), 1) ** 2
            if len(word) > 3 and (strength >= 0.003 or len(keys) == 1):
                ending += statistics.classes.suits_ending(word, key)
                previous = words[at - 1] if at else setting.source_before
                before += statistics.classes.suits_word_before(previous, key)
        first, last = (log(max(link[2] for link in links[end]) + 1e-3) for end in (0, -1))
        figures |= {"suits_ending": ending, "suits_word_before": before, "lost_words": lost}
        figures |= {"first_free": free[0], "last_free": free[-1]}
        return figures | {"first_support": first, "last_support": last}

    def _free_share(self, key: str) -> float:
        """How often the word translates nothing."""
        word = self._statistics.target.ids.get(key)
        return 0.2 if word is None else 1 - float(self._statistics.linked_share[word])

    def _in_context(self, setting: GapInContext, fit: Fit) -> dict[str, float]:
        statistics, keys = self._statistics, fit.keys
        before = setting.before[: len(setting.before) - fit.takes_before][-3:]
        after = setting.after[fit.takes_after :][:3]
        if fit.takes_before and setting.word_before[:1].isupper():
            keys = (setting.usual_case(keys[0]), *keys[1:])
        left = right = alone = singly = 0.0
        if model := statistics.ngrams:
            score = model.log_probability
            alone, so_far, whole = score(keys), score(before + keys), score(before + keys + after)
            singly = sum(map(model.alone, keys))
            left, right = so_far - score(before) - alone, whole - so_far - score(after)
        fits, start = statistics.classes.fits(before + keys + after[:2]), len(before)
        end = start + len(keys)
        agreement = statistics.classes.agreement
        count, last, first = statistics.bitext.target.count, before[-1:], after[:1] or (BEGIN,)
        runs = {
            "alone": keys,
            "after_word": last + keys,
            "before_word": keys + first,
            "between_words": last + keys + first,
            "left_bigram": last + keys[:1],
            "right_bigram": keys[-1:] + first,
            "left_trigram": before[-2:] + keys[:1],
            "right_trigram": keys[-1:] + first + after[1:2],
        }
        return {
            "ngram_left": left,
            "ngram_right": right,
            "ngram_inside": alone - singly,
            "unigrams": singly,
            "ngram_whole": left + right + alone,
            "class_first": fits[start],
            "class_inside": sum(fits[start + 1 : end]),
            "class_next": sum(fits[end : end + 1]),
            "class_after": sum(fits[end:]),
            "agrees_left": agreement(setting.before[1:][-5:], keys),
            "agrees_right": agreement(keys, setting.after[:5]),
            "agrees_inside": sum(agreement(keys[:n], keys[n : n + 1]) for n in range(2, len(keys))),
        } | {f"count_{name}": log1p(count(run)) for name, run in runs.items()}

    def _commoner_elsewhere(self, key: str) -> float:
        """Corrects for a memory of one kind, such as all dialogue."""
        general, own = (
            self._target.language.frequencies.get(key.casefold()),
            self._statistics.target,
        )
        return log((general * own.total + 1) / (own.count(key) + 1)) if general else 0.0

    def _shape(self, setting: GapInContext, fit: Fit) -> dict[str, float]:
        own, fragment = fit.own, setting.gap.fragment
        capitals = sum(key[0].isupper() for key in own)
        source_capitals = sum(
            t.text[0].isupper() for t in setting.tokens[setting.starts_sentence :]
        )
        nearby = {key for key in (*setting.before[-4:], *setting.after[:4]) if len(key) > 3}
        elided = setting.word_before.endswith("'")
        contracted = len(fit.keys) < len(own) + fit.takes_before + fit.takes_after
        return {
            "extra_words": len(own) - len(setting.words),
            "length_ratio": abs(log(sum(map(len, own)) / len(fragment))),
            "extra_capitals": min(capitals, 2)
            * (not self._target.language.capital_nouns)
            * (not source_capitals),
            "lost_capitals": max(source_capitals - capitals, 0),
            "is_copy": " ".join(own).lower() == fragment.lower(),
            "repeats": sum(key in nearby for key in own) + len(own) - len(set(own)),
            "rarest_frequency": min(
                log(self._target.frequency(key) + 1e-8) if is_word(key) else 0 for key in own
            ),
            "commoner_elsewhere": sum(map(self._commoner_elsewhere, own)),
            "takes_elided_word": fit.takes_before and elided,
            "takes_word_before": fit.takes_before and not elided,
            "takes_word_after": fit.takes_after,
            "contracted": contracted,
            "undoubled": fit.undoubled,
            **self.balance(setting.words, own),
        }

    def balance(self, words: Keys, keys: Keys) -> dict[str, float]:
        """Content words that go missing or come from nowhere, and small words at either end."""
        source, target = self._source.language, self._target.language
        surplus = sum(map(target.is_content, keys)) - sum(map(source.is_content, words))
        figures: dict[str, float] = {"content_added": max(surplus, 0)}
        figures["content_lost"] = max(-surplus, 0)
        for name, end in (("first", 0), ("last", -1)):
            theirs, ours = (
                not language.is_content(run[end])
                for language, run in ((source, words), (target, keys))
            )
            article = words[end] in source.edges.articles, keys[end] in target.edges.articles
            for kind, (old, new) in (("function_word", (theirs, ours)), ("article", article)):
                figures |= {f"{name}_{kind}_lost": old > new, f"{name}_{kind}_added": new > old}
        return figures


def _as_composition(composition: Composition | None) -> dict[str, float]:
    pieces = composition.pieces if composition else ()
    origins = [piece.origin for piece in pieces]
    return {
        "composed": composition.score if composition else -20,
        "pieces_forward": sum(piece.forward for piece in pieces) if composition else -12,
        "pieces_reverse": sum(piece.reverse for piece in pieces) if composition else -10,
        "pieces": len(pieces) if composition else 1,
        "swaps": composition.swaps if composition else 0,
    } | {f"{origin}_pieces": origins.count(origin) for origin in _ORIGINS}
