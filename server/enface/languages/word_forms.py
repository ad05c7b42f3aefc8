"""Whether a word is a form of another. A stemmer is too lax: it joins "organ" to "organic".

Two words are forms of one when `of_entry` of the one and `in_text` of the other share a key.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import Stemmer

from enface.languages.stems import stemmer
from enface.languages.tags import primary
from enface.shipped import shipped

_SHORTEST_BASE = 3
_LONGEST_ENDING = 3
_LONGEST_KOREAN_ENDING = 5
_FINAL_VOWELS = re.compile(r"(?<=...)[aeiouyаеиоуыэюяієїйьў]{1,2}$")


class WordForms:
    """For a language of which nothing is known: a few letters may change at the end."""

    particles: frozenset[str] = frozenset()  # that a verb may put elsewhere in the sentence
    irregular: Mapping[str, str] = {}  # the dictionary's form, by the `plain` form of another

    def plain(self, word: str) -> str:
        return word.replace("İ", "i").casefold()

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


class _Stems(WordForms):
    def __init__(self, language: str) -> None:
        self._stem = stemmer(language)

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
    """Rules of the form [ending in a dictionary, endings in its place, how that word must end]."""

    def __init__(self, rules: Iterable[Sequence[str]]) -> None:
        self._rules: dict[str, list[tuple[str, re.Pattern[str]]]] = defaultdict(list)
        for base, endings, *condition in rules:
            for ending in endings.split():
                self._rules[ending].append((base, re.compile(f"(?:{''.join(condition)})$")))
        self._longest = max(map(len, self._rules))

    def bases(self, word: str) -> Iterator[str]:
        for cut in range(max(len(word) - self._longest, 0), len(word)):
            for ending, condition in self._rules.get(word[cut:], ()):
                if len(base := word[:cut] + ending) >= _SHORTEST_BASE and condition.search(base):
                    yield base


class _Tabled(WordForms):
    def __init__(self, table: dict[str, Any]) -> None:
        self.particles = frozenset(table.get("particles", "").split())
        self._respell = [(re.compile(old), new) for old, new in table.get("respell", ())]
        self._nouns, self._others = _Endings(table["nouns"]), _Endings(table["others"])
        self._invariable = frozenset(table.get("invariable", "").split())
        irregular = table["irregular"].items()
        self.irregular = {form: base for base, forms in irregular for form in forms.split()}
        # German puts ge- and -zu- before the verb, and after its particle.
        particle = "|".join(sorted(self.particles))
        self._infix = re.compile(f"^({particle}|(?=ge))(?:ge|zu)(?=...+[tn](?:e[mnrs]?)?$)")

    def plain(self, word: str) -> str:
        word = word.casefold()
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


@cache
def word_forms(language: str) -> WordForms:
    """By the language's table of endings, else by Snowball, else by rule of thumb."""
    language = primary(language)
    table = shipped(f"models/inflection/{language}.toml")
    if table.is_file():
        return _Tabled(tomllib.loads(table.read_text(encoding="utf-8")))
    try:
        Stemmer.Stemmer({"nb": "no", "nn": "no"}.get(language, language))
    except KeyError:
        return WordForms()
    return _Stems(language)
