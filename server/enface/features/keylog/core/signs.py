"""Signs, which pair a category with a meaning, and the rules that combine them."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from enface.features.keylog.core.grammar import Category, Grammar, category

_MOST_READINGS = 3  # of one stretch in one category
_NOUN, _GROUP = category("N"), category("NP")


class Meaning(NamedTuple):
    """`Papierballs` is the Thing `ball` with the part (Material, `papier`)."""

    kind: str = ""  # of the head: Thing, Process, or empty where there is none
    head: str = ""  # a class: a lemma, or the stem of a word that the grammar does not list
    parts: tuple[tuple[str, str], ...] = ()  # roles and classes, sorted

    @property
    def classes(self) -> set[str]:
        return {self.head, *(name for _, name in self.parts)} - {""}


class Sign(NamedTuple):
    category: Category
    meaning: Meaning
    words: int = 1

    @property
    def is_nominal(self) -> bool:
        return self.category is _NOUN or self.category is _GROUP


def role_of(role: str, name: str, materials: frozenset[str]) -> tuple[str, str]:
    return "Material" if role == "Classifier" and name in materials else role, name


def combined(lefts: Iterable[Sign], rights: Iterable[Sign], grammar: Grammar) -> set[Sign]:
    """All that two neighbouring stretches make together."""
    made, materials = set(), grammar.table.materials
    for left in lefts:
        room = grammar.table.most_words - left.words
        for right in rights:
            if right.words <= room and (rule := _rule(left.category, right.category)):
                result, role, forward = rule
                functor, argument = (left, right) if forward else (right, left)
                meaning = _applied(functor.meaning, argument.meaning, role, materials)
                made.add(Sign(result, meaning, left.words + right.words))
    return made


def completed(signs: set[Sign]) -> tuple[Sign, ...]:
    """With each noun as a group too, in a fixed order, and the simplest readings of each kind."""
    signs = signs | {Sign(_GROUP, s.meaning, s.words) for s in signs if s.category is _NOUN}
    kept: list[Sign] = []
    for sign in sorted(signs, key=lambda s: (s.category.name, not s.meaning.head, s.words, s[1])):
        if len(kept) < _MOST_READINGS or kept[-_MOST_READINGS].category is not sign.category:
            kept.append(sign)
    return tuple(kept)


class _Rule(NamedTuple):
    result: Category
    role: str
    forward: bool


@cache
def _rule(left: Category, right: Category) -> _Rule | None:
    """What one category makes with another that follows it."""
    if left.result and left.slash == "/" and left.argument == right.shape:
        return _Rule(left.result, left.role, True)  # X/Y Y ⇒ X
    if right.result and right.slash == "\\" and right.argument == left.shape:
        return _Rule(right.result, right.role, False)  # Y X\Y ⇒ X
    if right.result and left.slash == right.slash == "/" and not left.role + right.role:
        # X/Y Y/Y ⇒ X/Y: composition gives a group its structure before its head is typed.
        composes = left.argument == right.result.shape == right.argument
        return _Rule(left, "", True) if composes else None
    return None


def _applied(functor: Meaning, argument: Meaning, role: str, materials: frozenset[str]) -> Meaning:
    parts = functor.parts + argument.parts
    if role and argument.head:
        parts += (role_of(role, argument.head, materials),)
    kind, head, _ = functor if role or functor.head else argument
    return Meaning(kind, head, tuple(sorted(parts)) if len(parts) > 1 else parts)
