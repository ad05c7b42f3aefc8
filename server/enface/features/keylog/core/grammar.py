"""A language's grammar, as `models/grammar/` states it."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from enface.features.keylog.core.categories import Category, category
from enface.languages.tags import primary
from enface.shipped import shipped

_SHORTEST_BASE = 3
_MOST_WORDS = 5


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
    most_words: int  # in one structure
    capital_nouns: bool
    links: tuple[str, ...]
    materials: frozenset[str]
    nominalisers: tuple[str, ...]


def grammar_of(language: str) -> Grammar:
    names = {path.stem for path in shipped("models/grammar").glob("*.toml")}
    return _load(primary(language) if primary(language) in names else "fallback")


@cache
def _load(name: str) -> Grammar:
    table = tomllib.loads(shipped(f"models/grammar/{name}.toml").read_text(encoding="utf-8"))
    parts = {name: _part(name, entry) for name, entry in table["parts"].items()}
    words: dict[str, tuple[Reading, ...]] = {}
    for part in parts.values():
        for spelling, lemma in _spellings(part, table["parts"][part.name]):
            if (reading := Reading(part, lemma)) not in words.get(spelling, ()):
                words[spelling] = (*words.get(spelling, ()), reading)
    return Grammar(
        parts,
        words,
        table.get("most-words", _MOST_WORDS),
        table.get("capital-nouns", False),
        tuple(_listed(table, "links")),
        frozenset(_listed(table, "materials")),
        tuple(_listed(table, "nominalisers")),
    )


def _listed(table: Mapping[str, Any], key: str) -> list[str]:
    return str(table.get(key, "")).lower().split()


def _part(name: str, entry: Mapping[str, Any]) -> Part:
    signs = (sign.partition(" ") for sign in entry["signs"])
    forms = (form.partition("*") for form in _listed(entry, "forms"))
    return Part(
        name,
        tuple((category(written), meaning) for written, _, meaning in signs),
        tuple((before, after) for before, _, after in forms),
        tuple(_listed(entry, "guess")),
    )


def _spellings(part: Part, entry: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    citations = _listed(entry, "citation")
    for word in _listed(entry, "words"):
        lemma, _, irregular = word.partition("=")
        base = next((lemma.removesuffix(end) for end in citations if lemma.endswith(end)), lemma)
        regular = part.forms_of(base) if len(base) >= _SHORTEST_BASE else []
        for spelling in filter(None, (lemma, *irregular.split(","), *regular)):
            yield spelling, lemma
