"""Equivalence judges. Every module here defines one, as `JUDGE`, and is found by being here."""

import pkgutil
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Literal, NamedTuple

from enface.keylog.contrast import Contrast
from enface.keylog.signs import Sign
from enface.keylog.situation import Situation
from enface.text.spans import Span

# Where the new words stand: in the place of the old, a few words off, or where none were removed.
Relation = Literal["in place", "nearby", "added"]


class Structure(NamedTuple):
    """One reading of a stretch of a chart."""

    text: str
    span: Span  # in its wording's excerpt
    sign: Sign
    is_word: bool  # one written word, of however many grammatical ones


def is_word(structure: Structure) -> bool:
    return structure.is_word


def is_nominal(structure: Structure) -> bool:
    return structure.sign.is_nominal


class Pair(NamedTuple):
    old: Structure
    new: Structure
    contrast: Contrast  # all the words that changed there
    relation: Relation
    passed: int = 0  # the unchanged words between the two, if they are nearby


class Judge(NamedTuple):
    name: str
    rank: int  # the lowest that accepts a pair names the replacement
    accepts: Callable[[Pair, Situation], bool]
    relations: tuple[Relation, ...] = ("in place", "nearby")
    overrules_slips: bool = False  # it is asked even if the two look like a slip and its repair
    considers: Callable[[Structure], bool] = lambda structure: True  # spares it the other pairs


@cache
def all_judges() -> tuple[Judge, ...]:
    modules = (
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    )
    return tuple(sorted((module.JUDGE for module in modules), key=lambda judge: judge.rank))
