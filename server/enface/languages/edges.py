"""Makes words fit their neighbours: elision, contraction, and no article twice."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import regex

from enface.languages.casing import NEUTRAL
from enface.languages.schema import Pattern, WordList, Words
from enface.languages.words import is_alphanumeric

Keys = tuple[str, ...]


class Fit(NamedTuple):
    """`keys` stand for the fragment, and for each neighbouring word that it takes in."""

    keys: Keys
    own: Keys  # the part that translates the fragment
    takes_before: bool = False
    takes_after: bool = False
    undoubled: bool = False


@dataclass(frozen=True)
class Liaison:
    when: Pattern
    forms: Mapping[str, str]
    otherwise: Pattern | None = None
    undone: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @cached_property
    def patterns(self) -> tuple[regex.Pattern[str], regex.Pattern[str]]:
        return regex.compile(self.when), regex.compile(self.otherwise or "(?!)")


def _cased_like(model: str, word: str) -> str:
    return NEUTRAL.capitalized(word) if model[:1].isupper() else word


@dataclass(frozen=True)
class Edges:
    """The rules of one language."""

    articles: Words = frozenset()
    prepositions: Words = frozenset()
    linkers: WordList = ()
    compounds: Sequence[str] = ()
    contractions: Mapping[str, str] = field(default_factory=dict)
    optional_contractions: Mapping[str, str] = field(default_factory=dict)
    liaisons: Sequence[Liaison] = ()

    @cached_property
    def _parts(self) -> dict[str, Keys]:
        every = {**self.contractions, **self.optional_contractions}
        return {whole: tuple(parts.split()) for parts, whole in every.items()}

    @cached_property
    def _changing(self) -> set[str]:
        return {
            *self._parts,
            *(parts.split()[0] for parts in self.contractions),
            *(word for rule in self.liaisons for word in (*rule.forms, *rule.undone)),
        }

    def joined(self, first: str, second: str) -> list[Keys]:
        """The ways to write two words in a row: `l'` before a consonant is `le` or `la`."""
        word = first.lower()
        if word not in self._changing or not is_alphanumeric(second.lstrip("'")[:1]):
            return [(first, second)]
        if parts := self._parts.get(word):
            if (forms := self._forms(parts[1], second)) == [parts[1]]:
                return [(first, second)]
            ways = [(*self._contracted(parts[0], form), second) for form in forms]
        else:
            ways = [self._contracted(form, second) for form in self._forms(word, second)]
        return [(_cased_like(first, way[0]), *way[1:]) for way in ways]

    def _forms(self, word: str, following: str) -> Sequence[str]:
        for rule in self.liaisons:
            when, otherwise = rule.patterns
            if when.match(following):
                if word in rule.forms:
                    return [rule.forms[word]]
            elif word in rule.undone and otherwise.match(following):
                return rule.undone[word]
        return [word]

    def _contracted(self, first: str, second: str) -> Keys:
        whole = self.contractions.get(f"{first} {second}")
        return (whole,) if whole else (first, second)

    def fits(
        self, before: str, keys: Keys, after: str, attested: Callable[[Keys], bool]
    ) -> Iterator[Fit]:
        """`before` and `after` are the neighbouring words, or empty. A run of words that is
        `attested` may stay as it is, like the pronoun in `de le faire`."""
        ahead, behind = (before,) * bool(before), (after,) * bool(after)
        for lead, own in self._undoubled(before, keys, attested):
            if own and self._doubles(own[-1], after) and not attested((own[-1], after)):
                own = (*own[:-1], *self._parts.get(own[-1], own[-1:])[:-1])
            if not own:
                continue
            for whole in self._in_a_row(lead, own, after, attested):
                takes_before = whole[: len(ahead)] != ahead
                takes_after = bool(after) and whole[-1] != after
                first = 0 if takes_before else len(ahead)
                kept = whole[first : len(whole) - (0 if takes_after else len(behind))]
                taken, undoubled = takes_before or takes_after, (lead, own) != (ahead, keys)
                if kept:
                    yield Fit(kept, own if taken else kept, takes_before, takes_after, undoubled)

    def _in_a_row(
        self, lead: Keys, own: Keys, after: str, attested: Callable[[Keys], bool]
    ) -> Iterator[Keys]:
        # From the right, since elision comes before contraction: `de l'homme`, not `du homme`.
        for tail in self.joined(own[-1], after) if after else [own[-1:]]:
            rest = (*own[:-1], *tail)
            if own[1:] and tail[0] != own[-1]:  # `de l'` before a consonant is `du`
                rest = (*own[:-2], *self._contracted(own[-2], tail[0]), *tail[1:])
            for head in self.joined(lead[0], rest[0]) if lead else [rest[:1]]:
                yield *head, *rest[1:]
                if lead and len(head) == 1 and attested((*lead, *rest[:2])):
                    yield *lead, *rest

    def _doubles(self, first: str, second: str) -> bool:
        first = self._parts.get(first.lower(), (first.lower(),))[-1]
        if first in self.articles:
            return second in self.articles
        return first in self.prepositions and first == second

    def _undoubled(
        self, before: str, keys: Keys, attested: Callable[[Keys], bool]
    ) -> Iterator[tuple[Keys, Keys]]:
        """What is left of the word before, and of the translation."""
        ahead = (before,) * bool(before)
        opening = self._parts.get(keys[0], keys[:1])
        twice = before.lower() in self.prepositions and before.lower() == opening[0]
        if not (twice or self._doubles(before, keys[0])):
            yield ahead, keys
            return
        if attested((before.lower(), keys[0])):
            yield ahead, keys
        *preposition, article = self._parts.get(before.lower(), (before.lower(),))
        if twice or article == keys[0]:
            yield ahead, (*opening[1:], *keys[1:])
        elif preposition:
            # The writer could not know the noun's gender, so the translation's article wins.
            yield (_cased_like(before, preposition[0]),), keys
        else:
            yield (), (_cased_like(before, keys[0]), *keys[1:])
