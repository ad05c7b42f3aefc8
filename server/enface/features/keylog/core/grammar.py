"""A language's combinatory categorial grammar, made ready for the parser."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.languages.language import FOLDER, GrammarTable, Language, PartOfSpeech

_ARGUMENT = re.compile(r"(.+)([/\\])(\w+|\([^()]+\))(?::(\w+))?")
_SHORTEST_BASE = 3


@dataclass(frozen=True, eq=False)
class Category:
    """`result/argument`, `result\\argument`, or an atom. There is one object for each name."""

    name: str
    shape: str  # the name without its roles: what an argument must match
    slash: str = ""
    result: "Category | None" = None
    argument: str = ""  # a shape
    role: str = ""  # of the argument in the meaning; with none, the two meanings are joined

    def __repr__(self) -> str:
        return self.name


@cache
def category(name: str) -> Category:
    """From a name such as `(S\\NP:Actor)/NP:Goal`."""
    if name.isalnum():
        return Category(name, name)
    for found in (_ARGUMENT.fullmatch(name), re.fullmatch(r"\((.+)\)", name)):
        if found and found[1].count("(") == found[1].count(")"):
            if found.re is not _ARGUMENT:
                return category(found[1])
            shape, argument = re.sub(r":\w+", "", name), category(found[3]).shape
            return Category(name, shape, found[2], category(found[1]), argument, found[4] or "")
    raise ValueError(f"{name} is not a category")


@dataclass(frozen=True, eq=False)
class Part:
    """A part of speech."""

    name: str
    signs: tuple[tuple[Category, str], ...]  # each with what the word means there
    forms: tuple[tuple[str, str], ...]  # what stands before and after the base
    guesses: tuple[str, ...]

    @property
    def is_open(self) -> bool:
        return bool(self.forms)

    def bases_of(self, word: str) -> Iterator[str]:
        for before, after in self.forms:
            base = word[len(before) : len(word) - len(after)]
            if len(base) >= _SHORTEST_BASE and before + base + after == word:
                yield base

    def forms_of(self, base: str) -> list[str]:
        return [before + base + after for before, after in self.forms]


class Reading(NamedTuple):
    part: Part
    name: str  # of the word's class


@dataclass(frozen=True, eq=False)
class Grammar:
    parts: Mapping[str, Part]
    words: Mapping[str, tuple[Reading, ...]]  # by spelling, in small letters
    table: GrammarTable


@cache
def grammar_of(language: Language) -> Grammar:
    table = language.grammar
    try:
        parts = {name: _part(name, entry) for name, entry in table.parts.items()}
    except ValueError as error:
        raise EnfaceError(f"{FOLDER / language.tag}.toml: in `grammar`, {error}") from None
    words: dict[str, tuple[Reading, ...]] = {}
    for part in parts.values():
        for spelling, lemma in _spellings(part, table.parts[part.name]):
            if (reading := Reading(part, lemma)) not in words.get(spelling, ()):
                words[spelling] = (*words.get(spelling, ()), reading)
    return Grammar(parts, words, table)


def _part(name: str, entry: PartOfSpeech) -> Part:
    signs = (sign.partition(" ") for sign in entry.signs)
    forms = (form.partition("*") for form in entry.forms)
    return Part(
        name,
        tuple((category(written), meaning) for written, _, meaning in signs),
        tuple((before, after) for before, _, after in forms),
        entry.guess,
    )


def _spellings(part: Part, entry: PartOfSpeech) -> Iterator[tuple[str, str]]:
    for word in map(str.lower, entry.words):
        lemma, _, irregular = word.partition("=")
        bases = (lemma.removesuffix(end) for end in entry.citation if lemma.endswith(end))
        base = next(bases, lemma)
        regular = part.forms_of(base) if len(base) >= _SHORTEST_BASE else []
        for spelling in filter(None, (lemma, *irregular.split(","), *regular)):
            yield spelling, lemma
