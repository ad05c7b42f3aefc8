"""TransType's generator: the candidates that fit what has been typed."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest
from itertools import islice
from typing import NamedTuple

import numpy as np

from enface.languages.casing import fold
from enface.languages.words import is_unspaced
from enface.learn.keys import (
    APART,
    END,
    is_kind,
    is_word,
    opens,
    spelling,
    with_capital,
)
from enface.predict.context import Context

_FROM_ACTIVE, _FROM_UNITS, _FROM_MATCHES, _FROM_NGRAMS, _FROM_PASSIVE = 22, 8, 4, 8, 10


class Candidate(NamedTuple):
    name: str  # a key, or the text of an invariant
    text: str  # as it would be written here
    respelt: bool  # the letters typed have another case or other accents than its own


def generate(
    context: Context, gap: str, partial: str, proposed: Sequence[str] = ()
) -> list[Candidate]:
    fitting: dict[str, Candidate | None] = {}

    def take(names: Iterable[str], most: int) -> None:
        for name in names:
            if name not in fitting:
                fitting[name] = _fit(context, name, gap, partial)
            most -= fitting[name] is not None
            if not most:
                return

    active, recent, target = context.active, context.active.recent, context.active.statistics.target
    folded = fold(partial)

    def begun(names: Iterable[str]) -> Iterator[str]:
        return (name for name in names if fold(name).startswith(folded)) if folded else iter(names)

    rows = np.array(active.by_initial.get(folded[:1], []), np.intp) if partial else None
    ranked = (
        np.argsort(-context.relevance)
        if rows is None
        else rows[np.argsort(-context.relevance[rows])]
    )
    take(map(active.candidates.__getitem__, ranked[:300].tolist()), _FROM_ACTIVE)
    unit_votes = context.unit_votes.sum(axis=1)
    voted = np.argsort(-unit_votes)[: np.count_nonzero(unit_votes)].tolist()
    take(begun(context.units.keys[row] for row in voted), _FROM_UNITS)
    votes = context.match_votes
    take(sorted(begun(votes), key=lambda key: -votes[key][2] - votes[key][3]), _FROM_MATCHES)
    for successors in context.recent_successors:
        take(nlargest(_FROM_MATCHES, begun(successors), key=successors.__getitem__), _FROM_MATCHES)
    ids = target.starting_with(partial) if partial else range(len(target.keys))
    take(active.statistics.successors.after(context.keys, ids, _FROM_NGRAMS), 2 * _FROM_NGRAMS)
    if partial:
        # The passive vocabulary: every known word, searched only once a letter narrows it down.
        take(target.commonest(ids, _FROM_PASSIVE), _FROM_PASSIVE)
        lately = recent.by_initial[folded[:1]]
        take(nlargest(_FROM_NGRAMS, begun(lately), key=lately.__getitem__), _FROM_NGRAMS)
        take(islice(begun(context.history), _FROM_MATCHES), _FROM_MATCHES)
    elif context.keys and not gap:
        take([END], 1)
    take(proposed, len(proposed))
    return [candidate for candidate in fitting.values() if candidate]


def _fit(context: Context, name: str, gap: str, partial: str) -> Candidate | None:
    if name in context.active.invariants:
        return Candidate(name, name, False) if name.startswith(partial) else None
    if name == END:
        return None if gap or partial else Candidate(END, "", False)
    if not name or is_kind(name):
        return None
    if not is_word(name):
        text = spelling(name)
        apart = bool(gap) or opens(context.previous)
        if (apart or partial) and (name[0] == APART) != apart and not is_unspaced(text[0]):
            return None
        return Candidate(name, text, False) if text.startswith(partial) else None
    text = name.replace("'", context.active.recent.typography.apostrophe) if "'" in name else name
    casing = context.active.casing
    if context.needs_capital and text == text.lower():
        text = with_capital(text, casing, lambda: context.active.recent.opens_sentence(name))
    if text.startswith(partial):
        return Candidate(name, text, False)
    if fold(text[: len(partial)]) != fold(partial):
        return None
    rest = text[len(partial) :]
    shouting = len(partial) > 1 and partial.isupper()
    return Candidate(name, partial + (casing.upper(rest) if shouting else rest), True)
