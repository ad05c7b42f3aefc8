"""Describes each candidate by numbers that mean the same in every language."""

from collections.abc import Sequence
from math import log1p

import numpy as np

from enface.learn.arrays import Floats
from enface.learn.keys import APART, END, is_word, opens, spelling
from enface.predict import steering
from enface.predict.active import ActiveVocabulary, Clue, blend
from enface.predict.context import Context
from enface.predict.generator import Candidate
from enface.predict.ranker import Columns, by_row, for_all, matrix

_CLOSERS = {")": "(", "]": "[", "»": "«", "”": "“", "“": "„", "）": "（", "」": "「"}
_NO_VOTES = [0.0] * steering.VOTES
_CLUES = [clue.name.lower() for clue in Clue]
_VIEWS = "expected", "undone", "first_undone", "next", "skipped", "same"  # of `Coverage.views`
_VIEWED = " ".join(f"{clue}_at_{view}" for clue in _CLUES for view in _VIEWS)
_AT_ORIGIN = " ".join(f"{clue}_at_origin" for clue in _CLUES)
_STRONG_CLUES = [Clue.WORD, Clue.STEM, Clue.RECENT, Clue.COGNATE]
_STRONGEST = " ".join(f"{_CLUES[clue]}_strongest" for clue in _STRONG_CLUES)


def describe(context: Context, candidates: Sequence[Candidate], gap: str, partial: str) -> Floats:
    return matrix(columns(context, candidates, gap, partial))


def columns(context: Context, candidates: Sequence[Candidate], gap: str, partial: str) -> Columns:
    names = [candidate.name for candidate in candidates]
    keys = [context.active.model_keys(name)[0] for name in names]
    return {
        **_translation(context, names),
        "ngram ngram_length leads_on leads_on_lift": _fluency(context, keys),
        **_votes(context, keys),
        **_natures(context.active, names, keys),
        **_fit(context, candidates, keys, gap, partial),
        **for_all(_situation(context, gap, partial), len(names)),
    }


def _log(values: Floats, floor: float = 1e-4) -> Floats:
    """0 for nothing, and about 1 for certainty."""
    scaled: Floats = np.log1p(values / floor) / -np.log(floor)
    return scaled


def _translation(context: Context, names: Sequence[str]) -> Columns:
    """What the source says: each clue under each view, and the source word most responsible."""
    active, coverage = context.active, context.coverage
    clues = active.clues(names)
    count, _, length = clues.shape
    viewed = (clues.reshape(-1, length) @ coverage.views).reshape(count, -1)
    origin = (blend(clues) * coverage.expected).argmax(axis=1)
    at_origin = clues[np.arange(count), :, origin]
    about_origin = np.column_stack([active.traits, coverage.done, coverage.expected])[origin]
    supported = at_origin.max(axis=1, keepdims=True) > 0
    return {
        _VIEWED: _log(viewed),
        _AT_ORIGIN: np.sqrt(at_origin),
        "origin_count origin_recent_count origin_novelty origin_demand origin_capitalised "
        "origin_unusual origin_last origin_done origin_expected": about_origin * supported,
        _STRONGEST: np.sqrt(clues[:, _STRONG_CLUES].max(axis=2)),
    }


def _fluency(context: Context, keys: Sequence[str]) -> Floats:
    """What the n-gram model says of the candidate, and of the words that would come after it."""
    statistics = context.active.statistics
    ngrams, target = statistics.ngrams, statistics.target
    if not ngrams and not target.total:
        return np.zeros((len(keys), 4))
    upcoming, weights = context.upcoming
    chance = [(target.count(key) + 1) / (target.total + 1) for key in upcoming]
    if ngrams:
        scores = ngrams.scores(context.keys, keys, upcoming)
    else:  # unigrams, in place of KenLM; zeros would tell the ranker that no word is likely
        scores = np.log10([[(target.count(k) + 0.3) / target.total, 1, *chance] for k in keys])
        scores[:, 1] = 1  # the length of the n-gram
    leads_on = 10 ** scores[:, 2:]
    return np.column_stack(
        [
            1 + scores[:, 0] / 7,
            np.minimum(scores[:, 1], 4) / 4,
            _log(leads_on @ weights, 1e-6),
            _log(leads_on @ (weights / chance), 1e-3),
        ]
    )


def _votes(context: Context, keys: Sequence[str]) -> Columns:
    """What units, matches and the latest sentences say."""
    all_units = context.unit_votes
    units = all_units[[context.units.rows.get(key, 0) for key in keys]]
    going_on = units[:, 5:] / (all_units[:, 5:].sum(axis=0) + 0.02)
    matches = np.array([context.match_votes.get(key, _NO_VOTES) for key in keys])
    seen = np.array([[after.get(key, 0) for after in context.recent_successors] for key in keys])
    totals = np.array([sum(after.values()) + 1 for after in context.recent_successors])
    return {
        "unit_begins_1 unit_begins_2 unit_begins_longer unit_begins_first unit_begins_anywhere "
        "unit_loose unit_second_of_word unit_second_of_phrase unit_later": _log(units),
        "share_loose share_second_of_word share_second_of_phrase share_later": going_on,
        "best_match_exact best_match_loose matches_exact matches_loose matches_anywhere": matches,
        "recent_after_1 recent_after_2 recent_after_3": np.log1p(seen) / 2,
        "recent_share_after_1 recent_share_after_2 recent_share_after_3": np.sqrt(seen / totals),
    }


def _nature(active: ActiveVocabulary, name: str, key: str) -> dict[str, float]:
    """What holds for a candidate anywhere in this sentence."""
    recent, target = active.recent, active.statistics.target
    invariant = active.invariants.get(name)
    word_id = target.ids.get(key)
    count = 0 if word_id is None else int(target.counts[word_id])
    lately = recent.count(key)
    return {
        "count": log1p(count) / 10,
        "frequency": log1p(1e5 * count / (target.total + 1)) / 10,
        "linked_share": 0.8 if word_id is None else float(active.statistics.linked_share[word_id]),
        "recent_count": log1p(lately) / 4,
        "recent_frequency": log1p(10 * lately / (len(recent) + 3)) / 2,
        "recency": (1 + recent.clock - recent.last_seen[key]) ** -0.5 if lately else 0,
        "is_word": is_word(key),
        "is_end": name == END,
        "is_stop": key in (".", "。"),
        "is_comma": key in (",", "、"),
        "stands_apart": key[0] == APART,
        "is_elided": key[-1] == "'",
        "is_invariant": invariant is not None,
        "is_rewritten": invariant is not None and invariant.rewritten,
        "is_displaced": invariant is not None and invariant.displaced,
        "has_several_keys": invariant is not None and len(invariant.keys) > 1,
        "is_capitalised": is_word(key) and key[0].isupper(),
    }


def _natures(active: ActiveVocabulary, names: Sequence[str], keys: Sequence[str]) -> Columns:
    known = active.natures
    for name, key in zip(names, keys, strict=True):
        if name not in known:
            known[name] = np.array([*_nature(active, name, key).values()], np.float32)
    return {" ".join(_nature(active, names[0], keys[0])): np.array([known[n] for n in names])}


def _fit(
    context: Context, candidates: Sequence[Candidate], keys: Sequence[str], gap: str, partial: str
) -> Columns:
    """How each candidate sits with the words before it and with the letters typed."""
    history, previous, invariants = context.history, context.previous, context.active.invariants
    gap_before, last_three = context.active.recent.typography.gap, history[-3:]
    begun, typed = bool(gap or partial), len(partial)
    rows: list[dict[str, float]] = []
    for (name, text, respelt), key in zip(candidates, keys, strict=True):
        used, invariant = history.count(name), invariants.get(name)
        spaced = bool(gap_before(previous, key))
        rows.append(
            {
                "times_used": min(used / 2, 1.5),
                "in_last_three": name in last_three,
                "repeats_previous": key == previous,
                "repeats_bigram": used and (previous, key) in context.bigrams,
                "closes_mark": 0 if invariant or is_word(key) else _closes(context, key),
                "invariant_used_up": invariant is not None and used >= len(invariant.places),
                "length": min(len(text) / 10, 1.4),
                "length_left": min((len(text) - typed) / 10, 1),
                "fully_typed": text == partial,
                "respelt": respelt,
                "respelt_in_case": respelt and text.lower() == spelling(name).lower(),
                "spaced": spaced,
                "spacing_differs": begun and spaced != bool(gap),
            }
        )
    return by_row(rows)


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


def _situation(context: Context, gap: str, partial: str) -> dict[str, float]:
    """The same for all candidates: it tells the ranker how far to trust each kind of evidence."""
    active, coverage, previous = context.active, context.coverage, context.previous
    target = active.statistics.target
    owed = float(coverage.undone @ active.demand)
    passed = np.cumsum(coverage.position)[:-1]
    in_unit = np.minimum(context.unit_votes[:, 6:].sum(axis=0), 1).tolist()
    best = context.pointers[0] if context.pointers else None
    return {
        "memory_size": log1p(target.total) / 15,
        "recent_size": log1p(len(active.recent)) / 5,
        "after_gap": bool(gap),
        **{f"over_{length}_letters": len(partial) > length for length in (0, 1, 2)},
        "letters_typed": min(len(partial), 10) / 10,
        "capital_typed": partial[:1].isupper(),
        "at_start": not context.keys,
        "needs_capital": context.needs_capital,
        "after_word": is_word(previous),
        "after_elision": previous[-1] == "'",
        "after_stop": previous in (".", "。", "?", "!", APART + "?", APART + "!", ":", APART + ":"),
        "after_opening": opens(previous),
        "previous_length": min(len(previous), 8) / 8,
        "previous_frequency": log1p(1e5 * target.count(previous) / (target.total + 1)) / 10,
        "previous_linked": coverage.last_linked,
        "source_owed": log1p(owed) / 3,
        "source_owed_share": owed / float(active.demand.sum()),
        "source_skipped": log1p(float((passed * coverage.undone) @ active.demand)) / 3,
        "progress": min(len(context.keys) / len(active.keys), 2),
        "source_length": log1p(len(active.keys)) / 4,
        "most_expected": float(coverage.expected.max()),
        "expected_novelty": float(coverage.expected @ active.novelty),
        "source_end_done": float(coverage.done[-1]),
        "match_similarity": best.similarity if best else 0,
        "match_trust": best.trust if best else 0,
        "previous_seen_lately": log1p(sum(context.recent_successors[0].values())) / 4,
        **dict(zip(("in_unit_of_word", "in_unit_of_phrase", "deep_in_unit"), in_unit, strict=True)),
    }
