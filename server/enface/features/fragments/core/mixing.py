"""Joins the neural model's candidates to the memory's, and describes them all for the mixer."""

from collections.abc import Sequence
from itertools import islice
from math import log
from typing import TYPE_CHECKING

import numpy as np

from enface.features.fragments.core.candidates import Candidates
from enface.features.fragments.core.evidence import Candidate
from enface.features.fragments.core.gap import GapInContext
from enface.features.fragments.core.neural import NeuralOpinion
from enface.features.fragments.core.pieces import is_whole, marks_of
from enface.languages.words import is_alphabetic
from enface.learn.arrays import Floats
from enface.learn.bitext import Keys
from enface.learn.keys import keys_in, uncapitalized
from enface.predict.ranker import Columns, Ranker, by_row, matrix

if TYPE_CHECKING:
    from enface.neural.runtime import Translator

_MOST_RESCORED = 8  # of the memory's
_MOST_PROPOSED = 4  # by each of the two searches
_LEAST_OF_THE_BEST = 0.004
_OF_THE_BALANCE = 6  # figures: those of content words, and of the first word
_FLOOR = 1e-4


def with_neural_opinion(
    translator: "Translator",
    candidates: Candidates,
    ranker: Ranker,
    setting: GapInContext,
    found: Sequence[Candidate],
    required: Sequence[Candidate] = (),
) -> tuple[list[Candidate], Floats]:
    """The candidates that are worth the model's time, and a row for each."""
    opinion = NeuralOpinion(translator, setting.gap, bool(setting.source_before))
    marks, known = marks_of(setting.words), {one.keys: one.composition for one in found}
    proposed = [
        keys
        for text in opinion.proposals(_MOST_PROPOSED)
        for keys in _cased(setting, candidates, text)
        if is_whole(keys, marks) and _is_translation(setting, candidates, keys)
    ]
    news = list(candidates.fitted(setting, ((keys, known.get(keys)) for keys in proposed)))
    every = [*found, *(one for one in news if one not in found)]
    if not every:
        return [], np.zeros((0, 0))
    chances = ranker.probabilities(candidates.evidence.describe(setting, every))
    best = np.argsort(-chances)[:_MOST_RESCORED].tolist()
    kept = [
        at
        for at, one in enumerate(every)
        if (at in best and chances[at] > _LEAST_OF_THE_BEST * chances.max())
        or one in news
        or one in required
    ]
    start = len(setting.gap.left)
    end, fills = start + len(setting.gap.fragment), []
    for at in kept:
        span, text = setting.edit(every[at].fit)
        fills.append((setting.written(every[at].keys), text, start - span.start, span.end - end))
    neural, every = np.array(list(opinion.describe(fills))), [every[at] for at in kept]
    return every, matrix(mixer_columns(candidates, setting, every, chances[kept], neural))


def mixer_columns(
    candidates: Candidates,
    setting: GapInContext,
    kept: list[Candidate],
    chances: Floats,
    neural: Floats,
) -> Columns:
    own = np.column_stack([neural, neural[:, 0] + neural[:, 1], neural[:, 2] + neural[:, 3]])
    own[:, [0, 5]] -= own[:, [0, 5]].max(axis=0)  # these two depend on where scoring began
    names = "in_sentence words_after alone alone_end subwords in_sentence_whole alone_whole"
    # An empty memory has no opinion, and a small one has little.
    trust = min(log(1 + candidates.statistics.target.total / 1000) / log(1000), 1)
    rows = [
        {
            "log_ranker": trust * log(chance + _FLOOR),
            "not_composed": trust * (one.composition is None),
            "ranker": trust * chance,
            **_shape(setting, candidates, one),
        }
        for one, chance in zip(kept, chances.tolist(), strict=True)
    ]
    return {names: np.maximum(own, -30)} | by_row(rows)


def _cased(setting: GapInContext, candidates: Candidates, text: str) -> list[Keys]:
    """The model starts most texts with a capital, which may or may not belong to the word."""
    keys = tuple(keys_in(text, setting.gap.syntax))
    if not keys or (lower := uncapitalized(keys[0])) == keys[0]:
        return [keys] if keys else []
    count, target = candidates.statistics.target.count, candidates.target.language
    if count(lower) + count(keys[0]) > 3 or setting.starts_sentence:
        return [(setting.usual_case(keys[0]), *keys[1:])]
    return [(lower, *keys[1:]), *[keys] * (setting.capital or target.capital_nouns)]


def _is_translation(setting: GapInContext, candidates: Candidates, keys: Keys) -> bool:
    """A model copies what it cannot translate, and makes something of gibberish too."""
    source, target = candidates.source.frequency, candidates.target.frequency
    if not candidates.target.language.frequencies:
        return tuple(key.lower() for key in keys) != setting.words
    names = {token.text.lower() for token in setting.tokens if not token.text.islower()}
    for key in (key for key in keys if is_alphabetic(key) and key.lower() not in names):
        if key.lower() in setting.words and target(key) * 30 <= source(key):
            return False
    return any(map(source, setting.words)) or all(map(target, keys))


def _shape(setting: GapInContext, candidates: Candidates, candidate: Candidate) -> dict[str, float]:
    keys, target = candidate.keys, candidates.target
    return {
        "extra_words": len(keys) - len(setting.words),
        "length_ratio": abs(log(sum(map(len, keys)) / len(setting.gap.fragment))),
        "copied_words": sum(key.lower() in setting.words for key in keys),
        "unknown_words": sum(is_alphabetic(key) and not target.frequency(key) for key in keys),
        "repeats": sum(
            key in (*setting.before[-3:], *setting.after[:3]) for key in keys if len(key) > 3
        ),
        **dict(islice(candidates.evidence.balance(setting.words, keys).items(), _OF_THE_BALANCE)),
    }
