"""Glossary terms take the place of the words that the models would use for them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from enface.learn.arrays import Floats
from enface.learn.corpus import stem_of
from enface.learn.keys import is_word
from enface.predict.active import Required, blend
from enface.predict.context import Context

_SHORTEST_RIVAL = 4  # letters; shorter words are mostly a matter of grammar
_LINKED = 0.03
_HANDED_OVER = 0.95
_SURE_TO_GO_ON = 0.9
_HALF_DONE = 0.5


class Due(NamedTuple):
    """The next word of a term that the translation still lacks."""

    word: str
    term: Required
    begun: bool


def due_words(context: Context) -> list[Due]:
    return [due for term in context.active.required for due in _due(term, context)]


def prefer_terms(
    probabilities: Floats, names: Sequence[str], context: Context, in_word: bool
) -> None:
    """Moves probability to the terms' words, in place."""
    active = context.active
    dues = [due for due in due_words(context) if due.word in names]
    if not dues:
        return
    stems = [stem_of(name) for name in names]
    links = blend(active.clues(names)) * (context.coverage.undone + 0.05)
    allowed = {stem_of(key) for term in active.required for keys in term.wordings for key in keys}
    for word, term, begun in dues:
        # Another form of the word may fit better here.
        forms = [row for row, stem in enumerate(stems) if stem == stem_of(word)]
        heir = max(forms, key=lambda row: probabilities[row] + 1e-3 * (names[row] == word))
        shares = probabilities * 0
        for row, name in enumerate(names):
            if begun:
                shares[row] = _SURE_TO_GO_ON * (row not in forms)
            elif not is_word(name) or len(name) < _SHORTEST_RIVAL or stems[row] in allowed:
                continue
            elif links[row].max() > _LINKED:
                shares[row] = _HANDED_OVER * (int(links[row].argmax()) in term.places)
            else:  # nothing says what this word would translate
                shares[row] = _HANDED_OVER if in_word else _turn(term, context) ** 2
        moved = probabilities * shares
        probabilities -= moved
        probabilities[heir] += moved.sum()


def _due(term: Required, context: Context) -> Iterator[Due]:
    typed = [stem_of(key) for key in context.keys]
    wordings = [[stem_of(key) for key in keys] for keys in term.wordings]
    written = sum(
        typed[at : at + len(stems)] == stems for stems in wordings for at in range(len(typed))
    )
    earlier = sum(
        other.wordings == term.wordings
        for other in context.active.required[: context.active.required.index(term)]
    )
    if written != earlier:
        return
    for keys, stems in zip(term.wordings, wordings, strict=True):
        for length in range(len(keys) - 1, 0, -1):
            # "de" alone may begin anything.
            if (
                typed[-length:] == stems[:length]
                and max(map(len, keys[:length])) >= _SHORTEST_RIVAL
            ):
                yield Due(keys[length], term, begun=True)
                return
    if context.coverage.undone[term.places].max() > _HALF_DONE:
        yield Due(term.wordings[0][0], term, begun=False)


def _turn(term: Required, context: Context) -> float:
    """The probability that the next content word translates the term."""
    weights = context.coverage.expected * context.active.demand
    return float(weights[term.places].sum() / weights.sum())
