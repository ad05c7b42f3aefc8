"""Describes each candidate by numbers that mean the same in every language.

The ranker's weights in `models/` are fitted to exactly these columns: after any change here, fit
them again with `benchmarks/fit_ranker.py`.
"""

from collections.abc import Sequence
from math import log1p

import numpy as np

from enface.learn.arrays import Floats
from enface.learn.keys import APART, END, is_word, opens, spelling
from enface.predict import steering
from enface.predict.active import ActiveVocabulary, Clue, blend
from enface.predict.context import Context
from enface.predict.generator import Candidate

_CLOSERS = {")": "(", "]": "[", "»": "«", "”": "“", "“": "„", "）": "（", "」": "「"}
_FIT_CAPS = np.array([1.5, 1, 1, 1, 1, 1, 1.4, 1, 1, 1, 1, 1, 1], np.float32)
_NO_VOTES = [0.0] * steering.VOTES


def describe(context: Context, candidates: Sequence[Candidate], gap: str, partial: str) -> Floats:
    active = context.active
    names = [candidate.name for candidate in candidates]
    keys = [active.model_keys(name)[0] for name in names]
    situation = np.array(_situation(context, gap, partial))
    parts = (
        _translation(context, names),
        _fluency(context, keys),
        _votes(context, keys),
        _natures(active, names, keys),
        _fit(context, candidates, keys, gap, partial),
        np.broadcast_to(situation, (len(names), len(situation))),
    )
    return np.concatenate(parts, axis=1, dtype=np.float32)


def _log(values: Floats, floor: float = 1e-4) -> Floats:
    """0 for nothing, and about 1 for certainty."""
    scaled: Floats = np.log1p(values / floor) / -np.log(floor)
    return scaled


def _translation(context: Context, names: Sequence[str]) -> Floats:
    """What the source says: each clue under each view, and the source word most responsible."""
    active, coverage = context.active, context.coverage
    clues = active.clues(names)
    count, _, length = clues.shape
    viewed = (clues.reshape(-1, length) @ coverage.views).reshape(count, -1)
    origin = (blend(clues) * coverage.expected).argmax(axis=1)
    at_origin = clues[np.arange(count), :, origin]
    about_origin = np.column_stack([active.traits, coverage.done, coverage.expected])[origin]
    supported = at_origin.max(axis=1, keepdims=True) > 0
    strongest = clues[:, [Clue.WORD, Clue.STEM, Clue.RECENT, Clue.COGNATE]].max(axis=2)
    return np.hstack(
        [_log(viewed), np.sqrt(at_origin), about_origin * supported, np.sqrt(strongest)]
    )


def _fluency(context: Context, keys: Sequence[str]) -> Floats:
    """What the n-gram model says of the candidate, and of the words that would come after it."""
    statistics = context.active.statistics
    if statistics.ngrams is None:
        return np.zeros((len(keys), 4))
    upcoming, weights = context.upcoming
    scores = statistics.ngrams.scores(context.keys, keys, upcoming)
    chance = [
        (statistics.target.count(key) + 1) / (statistics.target.total + 1) for key in upcoming
    ]
    leads_on = 10 ** scores[:, 2:]
    return np.column_stack(
        [
            1 + scores[:, 0] / 7,
            np.minimum(scores[:, 1], 4) / 4,
            _log(leads_on @ weights, 1e-6),
            _log(leads_on @ (weights / chance), 1e-3),
        ]
    )


def _votes(context: Context, keys: Sequence[str]) -> Floats:
    """What units, matches and the latest sentences say."""
    all_units = context.unit_votes
    units = all_units[[context.units.rows.get(key, 0) for key in keys]]
    going_on = units[:, 5:] / (all_units[:, 5:].sum(axis=0) + 0.02)
    matches = np.array([context.match_votes.get(key, _NO_VOTES) for key in keys])
    seen = np.array([[after.get(key, 0) for after in context.recent_successors] for key in keys])
    totals = np.array([sum(after.values()) + 1 for after in context.recent_successors])
    return np.hstack([_log(units), going_on, matches, np.log1p(seen) / 2, np.sqrt(seen / totals)])


def _nature(active: ActiveVocabulary, name: str, key: str) -> list[float]:
    """What holds for a candidate anywhere in this sentence."""
    recent, target = active.recent, active.statistics.target
    invariant = active.invariants.get(name)
    word_id = target.ids.get(key)
    count = 0 if word_id is None else int(target.counts[word_id])
    lately = recent.count(key)
    return [
        log1p(count) / 10,
        log1p(1e5 * count / (target.total + 1)) / 10,
        0.8 if word_id is None else float(active.statistics.linked_share[word_id]),
        log1p(lately) / 4,
        log1p(10 * lately / (len(recent) + 3)) / 2,
        (1 + recent.clock - recent.last_seen[key]) ** -0.5 if lately else 0,
        is_word(key),
        name == END,
        key in (".", "。"),
        key in (",", "、"),
        key[0] == APART,
        key[-1] == "'",
        invariant is not None,
        invariant is not None and invariant.rewritten,
        invariant is not None and invariant.displaced,
        invariant is not None and len(invariant.keys) > 1,
        is_word(key) and key[0].isupper(),
    ]


def _natures(active: ActiveVocabulary, names: Sequence[str], keys: Sequence[str]) -> Floats:
    known = active.natures
    for name, key in zip(names, keys, strict=True):
        if name not in known:
            known[name] = np.array(_nature(active, name, key), np.float32)
    return np.array([known[name] for name in names])


def _fit(
    context: Context, candidates: Sequence[Candidate], keys: Sequence[str], gap: str, partial: str
) -> Floats:
    """How each candidate sits with the words before it and with the letters typed."""
    history, previous, invariants = context.history, context.previous, context.active.invariants
    gap_before, last_three = context.active.recent.typography.gap, history[-3:]
    begun, typed = bool(gap or partial), len(partial)
    values: list[float] = []
    for (name, text, respelt), key in zip(candidates, keys, strict=True):
        used, invariant = history.count(name), invariants.get(name)
        spaced = bool(gap_before(previous, key))
        values += (
            used / 2,
            name in last_three,
            key == previous,
            used and (previous, key) in context.bigrams,
            0 if invariant or is_word(key) else _closes(context, key),
            invariant is not None and used >= len(invariant.places),
            len(text) / 10,
            (len(text) - typed) / 10,
            text == partial,
            respelt,
            respelt and text.lower() == spelling(name).lower(),
            spaced,
            begun and spaced != bool(gap),
        )
    capped: Floats = np.minimum(np.array(values, np.float32).reshape(len(keys), -1), _FIT_CAPS)
    return capped


def _closes(context: Context, key: str) -> float:
    """1 if the mark closes one that is open, -1 if it would close nothing or open one twice."""
    mark = spelling(key)
    if mark in ('"', "**", "*", "_", "'"):
        is_open = context.keys.count(APART + mark) > context.keys.count(mark)
        return -float(is_open) if key[0] == APART else 1 if is_open else -1
    if mark in _CLOSERS:
        written = [spelling(earlier) for earlier in context.keys]
        return 1 if written.count(_CLOSERS[mark]) > written.count(mark) else -1
    return 0


def _situation(context: Context, gap: str, partial: str) -> list[float]:
    """The same for all candidates: it tells the ranker how far to trust each kind of evidence."""
    active, coverage, previous = context.active, context.coverage, context.previous
    target = active.statistics.target
    owed = float(coverage.undone @ active.demand)
    passed = np.cumsum(coverage.position)[:-1]
    best = context.pointers[0] if context.pointers else None
    return [
        log1p(target.total) / 15,
        log1p(len(active.recent)) / 5,
        bool(gap),
        *(len(partial) > length for length in (0, 1, 2)),
        min(len(partial), 10) / 10,
        partial[:1].isupper(),
        not context.keys,
        context.needs_capital,
        is_word(previous),
        previous[-1] == "'",
        previous in (".", "。", "?", "!", APART + "?", APART + "!", ":", APART + ":"),
        opens(previous),
        min(len(previous), 8) / 8,
        log1p(1e5 * target.count(previous) / (target.total + 1)) / 10,
        coverage.last_linked,
        log1p(owed) / 3,
        owed / float(active.demand.sum()),
        log1p(float((passed * coverage.undone) @ active.demand)) / 3,
        min(len(context.keys) / len(active.keys), 2),
        log1p(len(active.keys)) / 4,
        float(coverage.expected.max()),
        float(coverage.expected @ active.novelty),
        float(coverage.done[-1]),
        best.similarity if best else 0,
        best.trust if best else 0,
        log1p(sum(context.recent_successors[0].values())) / 4,
        *np.minimum(context.unit_votes[:, 6:].sum(axis=0), 1).tolist(),
    ]
