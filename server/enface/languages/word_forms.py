"""Whether a word is a form of another. A stemmer is too lax: it joins "organ" to "organic".

Two words are forms of one when `of_entry` of the one and `in_text` of the other share a key.
"""

import re
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import regex
import Stemmer

from enface.languages.casing import Casing
from enface.languages.schema import Pattern, WordList, Words

_SHORTEST_BASE = 3
_SHORTEST_STEM, _LONGEST_STEM = 4, 7
_LONGEST_ENDING = 3
_LONGEST_KOREAN_ENDING = 5
_FINAL_VOWELS = re.compile(r"(?<=...)[aeiouyаеиоуыэюяієїйьў]{1,2}$")


def truncated(word: str) -> str:
    """The word without its last letters, for a language that Snowball lacks."""
    return word[: min(max(len(word) - 2, _SHORTEST_STEM), _LONGEST_STEM)]


def snowball(codes: Iterable[str], casing: Casing) -> Callable[[str], str] | None:
    """The stemmer for the first of the codes that has one. Any thread may call it."""
    for code in codes:
        try:
            stemmer = Stemmer.Stemmer(code, 0)
            break
        except KeyError:
            continue
    else:
        return None
    lock = threading.Lock()

    @lru_cache(maxsize=1 << 16)
    def stem(word: str) -> str:
        with lock:  # Snowball works in a buffer of its own
            return str(stemmer.stemWord(casing.lower(word).replace("’", "'")))

    return stem


@dataclass(frozen=True)
class Rewrite:
    ROW = "[pattern, replacements]"

    pattern: Pattern
    replacements: WordList

    @cached_property
    def compiled(self) -> regex.Pattern[str]:
        return regex.compile(self.pattern)

    def applied(self, word: str) -> list[str]:
        """With each of the replacements; nothing if the pattern is not in the word."""
        if not self.compiled.search(word):
            return []
        return [self.compiled.sub(new, word) for new in self.replacements or ("",)]


@dataclass(frozen=True)
class EndingRule:
    ROW = "[ending in a dictionary, endings in its place, pattern]"

    base: str
    endings: WordList
    condition: Pattern | None = None  # how the dictionary's form must end


@dataclass(frozen=True)
class Inflection:
    nouns: Sequence[EndingRule] = ()
    others: Sequence[EndingRule] = ()
    irregular: Mapping[str, WordList] = field(default_factory=dict)
    invariable: Words = frozenset()
    respell: Sequence[Rewrite] = ()
    particles: Words = frozenset()


class WordForms:
    """For a language of which nothing is known: a few letters may change at the end."""

    particles: frozenset[str] = frozenset()  # that a verb may put elsewhere in the sentence
    irregular: Mapping[str, str] = {}  # the dictionary's form, by the `plain` form of another

    def __init__(self, casing: Casing) -> None:
        self._casing = casing

    def plain(self, word: str) -> str:
        return self._casing.casefold(word)

    def of_entry(self, word: str) -> set[str]:
        """The keys of a word as a glossary lists it."""
        word = self.plain(word)
        return {word, _FINAL_VOWELS.sub("", word)}

    def in_text(self, word: str) -> set[str]:
        """The keys of a word that may be inflected."""
        word = self.plain(word)
        korean = "가" <= word[-1] <= "힣"
        least, most = (2, _LONGEST_KOREAN_ENDING) if korean else (4, _LONGEST_ENDING)
        return {word, *(word[:n] for n in range(max(least, len(word) - most), len(word)))}


class StemmedForms(WordForms):
    def __init__(self, casing: Casing, stem: Callable[[str], str]) -> None:
        super().__init__(casing)
        self._stem = stem

    def of_entry(self, word: str) -> set[str]:
        keys, word = super().of_entry(word), self.plain(word)
        # A listed word has a short ending at most; where more is cut, part of the word went too.
        stem = self._stem(word)
        return keys | {stem} if len(word) - len(stem) <= _LONGEST_ENDING else keys

    def in_text(self, word: str) -> set[str]:
        word = self.plain(word)
        stem = self._stem(word)
        # Then only a form that holds all of the listed word is found.
        longer = (word[:n] for n in range(len(stem) + _LONGEST_ENDING, len(word)))
        return {word, stem, *longer}


class _Endings:
    def __init__(self, rules: Iterable[EndingRule]) -> None:
        self._rules: dict[str, list[tuple[str, regex.Pattern[str]]]] = defaultdict(list)
        for rule in rules:
            condition = regex.compile(f"(?:{rule.condition or ''})$")
            for ending in rule.endings:
                self._rules[ending].append((rule.base, condition))
        self._longest = max(map(len, self._rules), default=0)

    def bases(self, word: str) -> Iterator[str]:
        for cut in range(max(len(word) - self._longest, 0), len(word)):
            for ending, condition in self._rules.get(word[cut:], ()):
                if len(base := word[:cut] + ending) >= _SHORTEST_BASE and condition.search(base):
                    yield base


class TabledForms(WordForms):
    def __init__(self, casing: Casing, table: Inflection) -> None:
        super().__init__(casing)
        self.particles, self._invariable = table.particles, table.invariable
        self._respell = [(rule.compiled, "".join(rule.replacements)) for rule in table.respell]
        self._nouns, self._others = _Endings(table.nouns), _Endings(table.others)
        self.irregular = {form: base for base, forms in table.irregular.items() for form in forms}
        # German puts ge- and -zu- before the verb, and after its particle.
        particle = "|".join(sorted(self.particles))
        self._infix = re.compile(f"^({particle}|(?=ge))(?:ge|zu)(?=...+[tn](?:e[mnrs]?)?$)")

    def plain(self, word: str) -> str:
        word = super().plain(word)
        for old, new in self._respell:
            word = old.sub(new, word)
        return word

    def of_entry(self, word: str) -> set[str]:
        word = self.plain(word)
        bases = () if word in self._invariable else self._nouns.bases(word)
        return {word, self.irregular.get(word, word), *bases}

    def in_text(self, word: str) -> set[str]:
        keys = self.of_entry(word)
        word = self.plain(word)
        if word not in self._invariable:
            keys.update(self._others.bases(word))
        if self.particles:
            for form in [key for key in keys if self._infix.match(key) and key[-1] in "tn"]:
                bare = self._infix.sub(r"\1", form)
                keys.update(key for key in (bare, *self._others.bases(bare)) if key[-1] == "n")
        return keys
