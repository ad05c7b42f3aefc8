"""The words that the parser knows: the grammar's own, and those of the texts at hand."""

from collections.abc import Container, Iterable, Iterator
from functools import lru_cache

from enface.features.keylog.core.grammar import Part, Reading, grammar_of
from enface.features.keylog.core.letters import Kind, kind_of
from enface.features.keylog.core.signs import Meaning, Sign, role_of
from enface.languages.language import get_language
from enface.languages.words import LONGEST_WORD

_SHORTEST_PIECE = 3  # a shorter spelling is found only where it stands alone
_SHORTEST_MEMBER = 4  # of a compound, if it is to be learnt from one
_SHORTEST_COMMON = 5  # many shorter slips and beginnings are words by chance
_HEADS = ("Thing", "Process", "Relation", "Referent")


class Lexicon:
    def __init__(
        self, language: str, vocabulary: Iterable[str] = (), dictionary: Container[str] = ()
    ) -> None:
        """`dictionary` has common words, case-folded. They are not looked for inside others."""
        known = get_language(language)
        self.grammar, self._dictionary = grammar_of(known), dictionary
        self._stem, self._lower = known.stem, known.casing.lower
        self._capital_nouns = known.capital_nouns
        self._open = [part for part in self.grammar.parts.values() if part.is_open]
        written = {word for word in vocabulary if len(word) <= LONGEST_WORD}
        self._learnt = set(map(self._lower, written))
        # By spelling: the noun that it is a form of.
        self._nouns: dict[str, str] = {}
        if self._capital_nouns:
            self._learn_nouns(
                {self._lower(word) for word in written if word[:1].isupper()} - written
            )
        self._lengths: dict[str, set[int]] = {}
        for spelling in {*self.grammar.words, *self._learnt, *self._nouns}:
            if len(spelling) >= _SHORTEST_PIECE:
                self._lengths.setdefault(spelling[-_SHORTEST_PIECE:], set()).add(len(spelling))
        self.readings = lru_cache(maxsize=1 << 15)(self._readings)
        self.signs = lru_cache(maxsize=1 << 15)(self._signs)

    def knows(self, word: str) -> bool:
        """Whether it is listed, common, seen in a text, or a regular form of one that was seen."""
        spelling = self._lower(word)
        return (
            self.has_seen(word)
            or self.is_common(word)
            or kind_of(word[0]) is Kind.CHARACTER
            or any(
                form in self._learnt and form not in self.grammar.words
                for part, _ in self.readings(word)
                for base in part.bases_of(spelling)
                for form in part.forms_of(base)
            )
        )

    def has_seen(self, word: str) -> bool:
        return (spelling := self._lower(word)) in self.grammar.words or spelling in self._learnt

    def is_common(self, word: str) -> bool:
        return len(word) >= _SHORTEST_COMMON and self._lower(word).casefold() in self._dictionary

    def is_listed(self, word: str) -> bool:
        return self._lower(word) in self.grammar.words

    def is_content(self, word: str) -> bool:
        return all(part.is_open for part, _ in self.readings(word))

    def classes(self, word: str) -> set[str]:
        return {name for _, name in self.readings(word)}

    def pieces_ending(self, letters: str) -> Iterator[str]:
        """The known spellings that these letters end in, whatever comes before them."""
        for length in self._lengths.get(self._lower(letters[-_SHORTEST_PIECE:]), ()):
            piece = letters[-length:]
            if length <= len(letters) and (
                self.has_seen(piece) or self._lower(piece) in self._nouns
            ):
                yield piece

    def _learn_nouns(self, nouns: set[str]) -> None:
        nouns = {noun for noun in nouns if len(noun) >= _SHORTEST_PIECE} - set(self.grammar.words)
        for noun in list(nouns):  # a compound of a listed noun teaches its other member
            for cut in range(_SHORTEST_MEMBER, len(noun) - _SHORTEST_MEMBER + 1):
                if self.is_listed(noun[:cut]) or self.is_listed(noun[cut:]):
                    nouns.update((noun[:cut], noun[cut:]))
        for noun in sorted(nouns):
            self._nouns.update({noun + link: noun for link in ("", *self.grammar.table.links)})

    def _readings(self, word: str) -> tuple[Reading, ...]:
        spelling, noun = self._lower(word), self.grammar.parts["noun"]
        listed = self.grammar.words.get(spelling, ())
        if self._capital_nouns and word[0].isupper():
            # It may be the first word of a sentence, or a verb used as a noun.
            if all(part.is_open and part is not noun for part, _ in listed):
                return (*listed, Reading(noun, self._stem(spelling)))
            return listed
        if listed:
            return listed
        if spelling.isdecimal() and "numeral" in self.grammar.parts:
            return (Reading(self.grammar.parts["numeral"], spelling),)
        parts = [noun] if spelling in self._nouns else self._guessed_parts(spelling)
        return tuple(Reading(part, self._stem(spelling)) for part in parts)

    def _guessed_parts(self, spelling: str) -> list[Part]:
        """Those with the longest ending that fits."""

        def fit(part: Part) -> int:
            lengths = (len(end) for end in part.guesses if spelling[2:].endswith(end))
            return max(lengths, default=0 if "*" in part.guesses else -1)

        fits = list(map(fit, self._open))
        return [part for part, length in zip(self._open, fits, strict=True) if length == max(fits)]

    def _signs(self, word: str) -> frozenset[Sign]:
        return frozenset(
            Sign(category, self._meaning(role, name))
            for part, name in self.readings(word)
            for category, role in part.signs
        )

    def _meaning(self, role: str, name: str) -> Meaning:
        if role in _HEADS:
            return Meaning(role, name)
        return Meaning(parts=(role_of(role, name, self.grammar.table.materials),) if role else ())
