"""A language, as its file in `models/languages/` describes it. docs/languages.md has the keys."""

import tomllib
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, cast

import regex

from enface.errors import EnfaceError
from enface.languages.casing import Casing
from enface.languages.edges import Edges
from enface.languages.schema import Letters, Pattern, SchemaError, WordList, Words, converted
from enface.languages.tags import UNDETERMINED, normalize_tag, primary, script
from enface.languages.word_forms import (
    Inflection,
    Rewrite,
    StemmedForms,
    TabledForms,
    WordForms,
    snowball,
    truncated,
)
from enface.languages.words import is_alphanumeric
from enface.shipped import shipped

FOLDER = shipped("models/languages")
_COMMON = "common"
_FUNCTION_WORD = 1e-3  # a share of general text


@dataclass(frozen=True)
class PartOfSpeech:
    signs: Sequence[str]
    words: WordList = ()
    forms: WordList = ()
    citation: WordList = ()
    guess: WordList = ()


@dataclass(frozen=True)
class GrammarTable:
    parts: Mapping[str, PartOfSpeech]
    most_words: int = 5
    links: WordList = ()
    materials: Words = frozenset()
    nominalisers: WordList = ()


@dataclass(frozen=True, eq=False)
class Language:
    """It never changes, so any thread may use it."""

    tag: str  # without a region
    grammar: GrammarTable
    other_code: str = ""
    # Writing
    latin_script: bool = True
    spaces: bool = True
    alphabet: Letters | None = None
    code_pages: WordList = ()
    capitals: Mapping[str, str] = field(default_factory=dict)
    capital_nouns: bool = False
    capital_words: Words = frozenset()
    # Guessing
    script: Letters | None = None
    borrowed_script: Letters | None = None
    common_words: Words = frozenset()
    # Sentences
    abbreviations: Words = frozenset()
    abbreviations_before_numbers: Words = frozenset()
    sentence_openers: Words = frozenset()
    quotatives: WordList = ()
    ordinal_stop: bool = False
    final_stop: bool = True
    # Words
    determiners: Words = frozenset()
    pronouns: Words = frozenset()
    other_function_words: Words = frozenset()
    doubled_words: Words = frozenset()
    before_nouns: Words = frozenset()
    before_verbs: Words = frozenset()
    verb_endings: WordList = ()
    open_compounds: bool = False
    closed_compounds: bool = False
    short_members: Words = frozenset()
    affixes: Words = frozenset()
    lends_names: bool = False
    edges: Edges = field(default_factory=Edges)
    # Forms
    inflection: Inflection | None = None
    singular: Sequence[Rewrite] = ()
    conjugation: Sequence[Rewrite] = ()
    suffixes: Pattern | None = None
    endings: Mapping[str, WordList] = field(default_factory=dict)
    # Numbers
    number_words: Mapping[str, WordList] = field(default_factory=dict)
    scale_words: Mapping[str, int] = field(default_factory=dict)
    digits: str = ""
    first_of_month: str = "1"
    # Alignment
    length: float = 1.0
    terse: bool = False
    vocabulary: str = ""

    def __post_init__(self) -> None:
        if len(self.digits) not in (0, 10):
            raise SchemaError("`digits` must be the ten digits, from zero to nine")
        if self.length <= 0:
            raise SchemaError("`length` must be more than 0")
        if "noun" not in self.grammar.parts:
            raise SchemaError("`grammar.parts.noun` is missing")
        for page in self.code_pages:
            try:
                "a".encode(page)
            except LookupError:
                raise SchemaError(f"`code-pages` names {page}, which is no code page") from None

    @property
    def codes(self) -> list[str]:
        """By which a library may know it."""
        return [code for code in (primary(self.tag), self.other_code) if code]

    @cached_property
    def casing(self) -> Casing:
        return Casing(self.capitals)

    @cached_property
    def _snowball(self) -> Callable[[str], str] | None:
        return snowball(self.codes, self.casing)

    @cached_property
    def stem(self) -> Callable[[str], str]:
        """It ignores case."""
        return self._snowball or (lambda word: truncated(self.casing.casefold(word)))

    @cached_property
    def forms(self) -> WordForms:
        """By the table of endings, else by Snowball, else by rule of thumb."""
        if self.inflection:
            return TabledForms(self.casing, self.inflection)
        if self._snowball:
            return StemmedForms(self.casing, self._snowball)
        return WordForms(self.casing)

    @cached_property
    def singular_of(self) -> Callable[[str], str]:
        return lru_cache(maxsize=1 << 14)(self._singular_of)

    def _singular_of(self, noun: str) -> str:
        return next((form for rule in self.singular for form in rule.applied(noun)), noun)

    def without_suffixes(self, word: str) -> str:
        return regex.sub(self.suffixes, "", word) if self.suffixes else word

    @cached_property
    def function_words(self) -> frozenset[str]:
        """Those that are listed. `is_content` goes by frequency, and so needs no list."""
        return self.determiners | self.other_function_words

    def is_content(self, word: str) -> bool:
        """Whether it is a word, and not one of the commonest in general text."""
        bare = word.strip("'")
        return is_alphanumeric(bare[:1]) and self.frequency(bare) < _FUNCTION_WORD

    @cached_property
    def frequencies(self) -> Mapping[str, float]:
        """Each case-folded word's share of general text; empty if wordfreq lacks the language."""
        import wordfreq

        known = [code for code in self.codes if code in wordfreq.available_languages("small")]
        return wordfreq.get_frequency_dict(known[0], "small") if known else {}

    def frequency(self, word: str) -> float:
        return self.frequencies.get(self.casing.casefold(word), 0.0)

    @cached_property
    def words(self) -> list[str]:
        return sorted(self.frequencies)

    def starting_with(self, prefix: str) -> list[str]:
        first = bisect_left(self.words, prefix)
        return self.words[first : bisect_left(self.words, prefix + "\U0010ffff", first)]


@cache
def get_language(tag: str) -> Language:
    """For any tag. Without a file, only what holds for every language is known of it."""
    tag = normalize_tag(tag) or UNDETERMINED
    code = primary(tag)
    variant = f"{code}-{script(tag)}"
    return _language(variant if (FOLDER / f"{variant}.toml").is_file() else code)


def all_languages() -> list[Language]:
    """Those that have a file. All the files are read, which start-up should not wait for."""
    return [_language(path.stem) for path in sorted(FOLDER.glob("*.toml")) if path.stem != _COMMON]


@cache
def _language(tag: str) -> Language:
    table: dict[str, Any] = {}
    # Each file is checked as it is added, so that a fault is laid to the right one.
    for name in dict.fromkeys((_COMMON, primary(tag), tag)):
        if (path := FOLDER / f"{name}.toml").is_file():
            try:
                own = tomllib.loads(path.read_text(encoding="utf-8-sig"))
                table = {**table, **own, **_joined_lists(table, own), "tag": tag}
                language = converted(table, Language)
            except (OSError, UnicodeError, tomllib.TOMLDecodeError, SchemaError) as error:
                raise EnfaceError(f"{path}: {error}") from None
    return cast(Language, language)


def _joined_lists(general: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """A file's words are added to those of a more general file. Other values replace them."""
    joined: dict[str, Any] = {}
    for key in general.keys() & own.keys():
        kind = Language.__annotations__[key.replace("-", "_")]
        if isinstance(own[key], str) and (kind == Words or key == "quotatives"):
            joined[key] = f"{general[key]} {own[key]}"
        elif isinstance(own[key], dict) and key == "scale-words":
            joined[key] = general[key] | own[key]
    return joined
