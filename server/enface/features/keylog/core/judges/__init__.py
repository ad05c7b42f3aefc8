"""Equivalence judges. Every module here defines one, as `JUDGE`, and is found by being here."""

import pkgutil
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Literal, NamedTuple

from enface.features.keylog.core.contrast import Contrast
from enface.features.keylog.core.signs import Sign
from enface.features.keylog.core.situation import Situation
from enface.spans import Span

# Where the new words stand: in the place of the old, a few words off, or where none were removed.
Relation = Literal["in place", "nearby", "added"]


class Structure(NamedTuple):
    """One reading of a stretch of a chart."""

    text: str
    span: Span  # in its wording's excerpt
    sign: Sign
    is_word: bool  # one written word, of however many grammatical ones


def is_any(structure: Structure, situation: Situation) -> bool:
    return True


def is_word(structure: Structure, situation: Situation) -> bool:
    return structure.is_word


def is_thing(structure: Structure, situation: Situation) -> bool:
    """A nominal group with a noun for its head."""
    return structure.sign.is_nominal and structure.sign.meaning.kind == "Thing"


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
    # It is asked only about pairs of such structures.
    old: Callable[[Structure, Situation], bool] = is_any
    new: Callable[[Structure, Situation], bool] = is_any


@cache
def all_judges() -> tuple[Judge, ...]:
    modules = (
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    )
    return tuple(sorted((module.JUDGE for module in modules), key=lambda judge: judge.rank))
