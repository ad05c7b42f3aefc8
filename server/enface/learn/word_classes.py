"""Classes of target words that stand in like places: a grammar for words that are rare or new.

They come out as parts of speech split by gender, number and tense. All figures here are pointwise
mutual information: how much likelier a class is than it is anywhere.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from enface.learn.arrays import Arrays, Floats, Ints, Table
from enface.learn.corpus import Corpus, Side
from enface.learn.keys import BEGIN
from enface.learn.vocabulary import Vocabulary

_MOST_CLASSES = 180
_MOST_CLUSTERED = 30_000  # rarer words get the class of their ending
_MOST_ENDINGS = 400
_MOST_CUES = 150  # of each kind
_ROUNDS = 8
_DISTANCES = (2, 3, 4, 5)
_STEPS_A_NAT = 10  # figures are stored in one byte


def _endings(key: str) -> list[str]:
    """The longest first."""
    return [("^" if key[:1].isupper() else "") + key[-n:] for n in (4, 3, 2, 1)]


def _tally(rows: Ints, columns: Ints, shape: tuple[int, int], weights: Floats | None) -> Floats:
    cells = rows.astype(np.int64) * shape[1] + columns
    return np.bincount(cells, weights, shape[0] * shape[1]).astype(np.float32).reshape(shape)


def _log_shares(counts: Floats) -> Floats:
    shares: Floats = np.log((counts + 0.05) / (counts + 0.05).sum(axis=1, keepdims=True))
    return shares


def _cluster(side: Side, common: Ints, size: int) -> Ints:
    """The classes of the `common` words, by hard EM on their neighbours' classes and their ending.

    The very commonest words are classes of their own.
    """
    words, alone = len(common), size * 2 // 5
    ranks = np.full(len(side.vocabulary.keys), words)
    ranks[common] = np.arange(words)
    text = ranks[side.ids]
    pairs, counts = np.unique(text[:-1] * (words + 1) + text[1:], return_counts=True)
    firsts, seconds = np.divmod(pairs, words + 1)
    kept = np.maximum(firsts, seconds) < words
    firsts, seconds, weights = firsts[kept], seconds[kept], np.sqrt(counts[kept])
    spelt = [_endings(side.vocabulary.keys[word])[2] for word in common.tolist()]
    numbers = {ending: n for n, (ending, _) in enumerate(Counter(spelt).most_common())}
    endings = np.array([numbers[ending] for ending in spelt])
    classes = np.concatenate((np.arange(alone), alone + endings[alone:] % (size - alone)))
    endings = np.minimum(endings, _MOST_ENDINGS - 1)
    for _ in range(_ROUNDS):
        follows = _tally(classes[firsts], classes[seconds], (size, size), weights)
        scores = _tally(firsts, classes[seconds], (words, size), weights) @ _log_shares(follows).T
        scores += (
            _tally(seconds, classes[firsts], (words, size), weights) @ _log_shares(follows.T).T
        )
        scores += 2 * _log_shares(_tally(classes, endings, (size, _MOST_ENDINGS), None)).T[endings]
        classes[alone:] = alone + scores[alone:, alone:].argmax(axis=1)
    return classes


def _smoothed(counts: Floats, lower: Floats) -> Floats:
    """Witten-Bell, along the last axis."""
    kinds = 2 * np.count_nonzero(counts, axis=-1)[..., None].astype(np.float32) + 1
    shares: Floats = (counts + kinds * lower) / (counts.sum(axis=-1, keepdims=True) + kinds)
    return shares


def _packed(ratios: Floats) -> Ints:
    packed: Ints = np.clip(np.log(ratios) * _STEPS_A_NAT, -127, 127).round().astype(np.int8)
    return packed


def learn_classes(
    corpus: Corpus, source_places: Ints, target_places: Ints
) -> tuple[Arrays, dict[str, Any]]:
    """The arrays and the facts of `WordClasses`. The places are the two ends of each link."""
    side, keys = corpus.target, corpus.target.vocabulary.keys
    if not keys:
        return {}, {}
    common = np.argsort(-side.vocabulary.counts, kind="stable")[:_MOST_CLUSTERED]
    size = min(_MOST_CLASSES, len(keys), int(len(side.ids) ** 0.5 / 4) + 2)
    clustered = _cluster(side, common, size)
    votes: dict[str, Counter[int]] = defaultdict(Counter)
    for word, found in zip(common[size:].tolist(), clustered[size:].tolist(), strict=True):
        for ending in (*_endings(keys[word]), ""):
            votes[ending][found] += 1
    by_ending = {e: max(v, key=v.__getitem__) for e, v in votes.items() if v.total() > 3}
    classes = np.array([_guess(key, by_ending) for key in keys], np.uint8)
    classes[common] = clustered
    text = classes[side.ids].astype(np.int32)
    ones = (np.bincount(text, minlength=size).astype(np.float32) + 1) / (len(text) + size)
    twos = _smoothed(_tally(text[:-1], text[1:], (size, size), None), ones)
    threes = _tally(text[:-2] * size + text[1:-1], text[2:], (size * size, size), None)
    # Only words outside the commonest have a choice of class.
    chosen = text[target_places] >= size * 2 // 5
    cues, cued = _learn_cues(
        corpus.source, source_places[chosen], text[target_places[chosen]], size
    )
    arrays = {
        "of": classes,
        "twos": _packed(twos / ones).ravel(),
        "threes": _packed(_smoothed(threes.reshape(size, size, size), twos) / ones).ravel(),
        "apart": learn_gapped_pairs(text, ones),
        "cued": cued.ravel(),
    }
    stop = int(np.bincount(text[side.offsets[1:] - 1]).argmax())
    return arrays, {"size": size, "endings": by_ending, "stop": stop, "cues": cues}


def learn_gapped_pairs(text: Ints, ones: Floats) -> Ints:
    shape = (len(ones), len(ones))
    tallies = [_tally(text[:-distance], text[distance:], shape, None) for distance in _DISTANCES]
    return _packed(_smoothed(np.stack(tallies), ones) / ones).ravel()


def _learn_cues(source: Side, places: Ints, classes: Ints, size: int) -> tuple[list[str], Ints]:
    """What a source word's ending, and the word before it, say of its translation's class."""
    keys = source.vocabulary.keys
    prior = (np.bincount(classes, minlength=size) + 1) / (len(classes) + size)
    cues, tables = [], []
    for names, at in (
        ([f"-{k[-2:]}" for k in keys], places),
        ([f"<{k}" for k in keys], places - 1),
    ):
        numbers: dict[str, int] = {}
        seen = np.array([numbers.setdefault(n, len(numbers)) for n in names], int)[source.ids[at]]
        best = np.argsort(-np.bincount(seen, minlength=len(numbers)), kind="stable")[:_MOST_CUES]
        rows = np.full(len(numbers), len(best))
        rows[best] = np.arange(len(best))
        counts = _tally(rows[seen], classes, (len(best) + 1, size), None)[:-1]
        tables.append(_packed(_smoothed(counts, prior) / prior))
        spelt = list(numbers)
        cues += [spelt[number] for number in best.tolist()]
    return cues, np.concatenate(tables)


def _guess(key: str, by_ending: dict[str, int]) -> int:
    return next((by_ending[e] for e in (*_endings(key), "") if e in by_ending), 0)


class WordClasses:
    def __init__(self, vocabulary: Vocabulary, table: Table, facts: dict[str, Any]) -> None:
        self._vocabulary, self._facts, self._size = vocabulary, facts, facts.get("size", 0)
        self._classes, self._twos, self._threes, self._cued = (
            table[name].data for name in ("of", "twos", "threes", "cued")
        )
        self._apart = table["apart"].data
        self.by_id = table["of"]
        self._cues = {cue: row for row, cue in enumerate(facts.get("cues", ()))}
        self.of = lru_cache(maxsize=1 << 13)(self._class_of)

    def _class_of(self, key: str) -> int:
        if (word := self._vocabulary.ids.get(key)) is not None:
            return self._classes[word]
        return int(self._facts["stop"]) if key == BEGIN else _guess(key, self._facts["endings"])

    def follows(self, first: str, second: str) -> float:
        size = self._size
        return self._twos[self.of(first) * size + self.of(second)] / _STEPS_A_NAT if size else 0.0

    def fits(self, keys: Sequence[str]) -> list[float]:
        """For each key, how well its class follows those of the two before it."""
        if not (size := self._size):
            return [0.0] * len(keys)
        fits, earlier, last = [], -1, -1
        for found in map(self.of, keys):
            if earlier >= 0:
                fits.append(self._threes[(earlier * size + last) * size + found] / _STEPS_A_NAT)
            else:
                fits.append(self._twos[last * size + found] / _STEPS_A_NAT if last >= 0 else 0.0)
            earlier, last = last, found
        return fits

    def agreement(self, firsts: Sequence[str], seconds: Sequence[str]) -> float:
        """Between two runs in a row, by words that are not neighbours: a subject and its verb."""
        if not (size := self._size):
            return 0.0
        total, later = 0, [self.of(key) for key in seconds]
        for back, earlier in enumerate(map(self.of, reversed(firsts)), 1):
            for distance, found in enumerate(later, back):
                if distance in _DISTANCES:
                    total += self._apart[((distance - 2) * size + earlier) * size + found]
        return total / _STEPS_A_NAT

    def suits_ending(self, source: str, key: str) -> float:
        """English `-ing` calls for a gerund, and `-s` for a plural."""
        return self._cue(f"-{source[-2:]}", key)

    def suits_word_before(self, before_source: str, key: str) -> float:
        """English `to` calls for an infinitive, and `we` for the first person plural."""
        return self._cue(f"<{before_source}", key)

    def _cue(self, cue: str, key: str) -> float:
        row = self._cues.get(cue)
        return 0.0 if row is None else self._cued[row * self._size + self.of(key)] / _STEPS_A_NAT
