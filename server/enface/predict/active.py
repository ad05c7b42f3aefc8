"""The active vocabulary: the words that one source sentence makes likely, and from where."""

from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum
from math import log1p
from typing import NamedTuple

import numpy as np

from enface.languages.casing import fold
from enface.languages.localisation import Localiser
from enface.languages.words import is_alphabetic, is_unspaced
from enface.learn.arrays import Floats
from enface.learn.corpus import stem_of
from enface.learn.keys import APART, is_kind, is_word, keys_in, keys_of, spelling, uncapitalized
from enface.learn.lexicon import Entry
from enface.learn.pair_alignment import novelty, resemblance
from enface.learn.recent import Recent
from enface.memory.glossary import Sighting
from enface.predict.invariants import find_invariants
from enface.text.inline import COMMON, Syntax
from enface.text.tokens import overlapping, tokenize

_TERM_LINK = 0.8
_RELATIVES = 4  # other forms of a likely word, or of a cognate, that are made active


class Clue(IntEnum):
    """Reasons to think that a target word translates a source word."""

    WORD = 0
    WORD_REVERSE = 1
    RECENT = 2
    RECENT_REVERSE = 3
    COPY = 4
    GUESS = 5
    STEM = 6
    STEM_REVERSE = 7
    RECENT_STEM = 8
    COGNATE = 9


# Blends the clues into something like p(target word | source word).
_BLEND = np.array([0.6, 0.05, 0.3, 0.02, 0.1, 0.2, 0.15, 0.02, 0.08, 0.04], np.float32)


class Required(NamedTuple):
    """A glossary term in the source sentence."""

    places: range  # of its tokens
    wordings: Sequence[Sequence[str]]  # the keys of each allowed translation, the usual one first


class _Grid:
    """Values by key, by clue and by source position. Row 0 is all zeros, for any other key."""

    def __init__(self, columns: Sequence[Sequence[Mapping[str, float]]], clues: int) -> None:
        self.rows: dict[str, int] = {"": 0}
        cells: list[int] = []
        values: list[float] = []
        width, rows = clues * len(columns), self.rows
        for place, column in enumerate(columns):
            for clue, found in enumerate(column):
                at = clue * len(columns) + place
                cells += [rows.setdefault(key, len(rows)) * width + at for key in found]
                values += found.values()
        self.values = np.zeros((len(rows), clues, len(columns)), np.float32)
        self.values.reshape(-1)[cells] = values

    def take(self, keys: Sequence[str]) -> Floats:
        return self.values[[self.rows.get(key, 0) for key in keys]]


class ActiveVocabulary:
    """A candidate is a key, or the text of an invariant."""

    def __init__(
        self,
        source: str,
        recent: Recent,
        localiser: Localiser,
        terms: Sequence[Sighting] = (),
        syntax: Syntax = COMMON,
    ) -> None:
        self.source, self.recent, self.statistics = source, recent, recent.statistics
        self.casing = localiser.target_language.casing
        self.syntax = syntax
        self.tokens = tokens = tokenize(source, syntax)
        self.cased_keys = keys_of(tokens)
        self.keys = keys = [key.lower() for key in self.cased_keys]
        self.invariants = find_invariants(source, tokens, localiser, recent.typography.digit_space)
        self.required = [term for seen in terms if (term := self._required(seen)).places]
        self._spellings = [fold(spelling(key)) for key in keys]
        self.novelty = novelty(keys, self.statistics.source)
        self._words = _Grid([self._word_clues(place) for place in range(len(keys))], Clue.STEM)
        self._stems = _Grid([self._stem_clues(place) for place in range(len(keys))], 3)
        # How much a source word asks to be translated: little for "do" or "of".
        linked = self._stems.values[:, 0].sum(axis=0)
        self.demand = np.clip(np.maximum(linked, self.novelty + 0.2) ** 2, 0.1, 1)
        self.traits = np.array([self._traits(place) for place in range(len(keys))])

        words = [key for key in self._words.rows if key and not is_kind(key)]
        self.candidates = list(dict.fromkeys([*words, *self._relatives(), *self.invariants]))
        self._rows = {candidate: row for row, candidate in enumerate(self.candidates)}
        self._clues = self._work_out_clues(self.candidates)
        self.likelihood = blend(self._clues)
        common = self.statistics.target.total / 250
        self.is_content = np.array(
            [self.statistics.target.count(c) <= common for c in self.candidates]
        )
        self.natures: dict[str, Floats] = {}  # filled as candidates are described
        self.by_initial: dict[str, list[int]] = {}
        for row, candidate in enumerate(self.candidates):
            self.by_initial.setdefault(fold(spelling(candidate)[:1]), []).append(row)

    def model_keys(self, candidate: str) -> Sequence[str]:
        invariant = self.invariants.get(candidate)
        return invariant.keys if invariant else (candidate,)

    def clues(self, candidates: Sequence[str]) -> Floats:
        """By candidate, clue and source position."""
        clues = self._clues[[self._rows.get(candidate, 0) for candidate in candidates]]
        if passive := [row for row, key in enumerate(candidates) if key not in self._rows]:
            clues[passive] = self._work_out_clues([candidates[row] for row in passive])
        return clues

    def _work_out_clues(self, candidates: Sequence[str]) -> Floats:
        keys = [self.model_keys(candidate)[0] for candidate in candidates]
        stems = self._stems.take([stem_of(key) for key in keys])
        spellings = [fold(spelling(key)) for key in keys]
        cognates = resemblance(spellings, self._spellings)[:, None] ** 2
        clues = np.concatenate([self._words.take(keys), stems, cognates], axis=1)
        for row, candidate in enumerate(candidates):
            if invariant := self.invariants.get(candidate):
                # The same clues whatever the memory holds: an invariant needs no evidence.
                clues[row] = 0
                for place in invariant.places:
                    clues[row][[Clue.COPY, Clue.COGNATE, Clue.WORD, Clue.STEM], place.start] = 1
        return clues

    def _required(self, seen: Sighting) -> Required:
        wordings = [keys for term in seen.terms if (keys := keys_in(term.target))]
        return Required(overlapping(self.tokens, seen.span) if wordings else range(0), wordings)

    def _with_terms(self, entry: Entry, place: int, form: Callable[[str], str]) -> Entry:
        """The glossary counts as strong evidence, beside what was learnt."""
        terms = [term for term in self.required if place in term.places]
        if not terms:
            return entry
        links = {
            form(key): _TERM_LINK / len(keys) ** 0.5 / (1 + rank)
            for rank, keys in reversed(list(enumerate(terms[0].wordings)))
            for key in keys
            if is_word(key) and (len(key) > 3 or len(keys) == 1 or is_unspaced(key[0]))
        }
        forward, reverse = (
            {**side, **{k: max(p, side.get(k, 0)) for k, p in links.items()}} for side in entry
        )
        return Entry(forward, reverse)

    def _traits(self, place: int) -> list[float]:
        key, text = self.keys[place], self.tokens[place].text
        return [
            log1p(self.statistics.source.count(key)) / 10,
            log1p(self.recent.words.seen["source"].get(key, 0)) / 3,
            self.novelty[place],
            self.demand[place],
            text[0].isupper() and place > 0,
            text[1:] != text[1:].lower() or not is_alphabetic(text),
            place == len(self.keys) - 1,
        ]

    def _word_clues(self, place: int) -> list[Mapping[str, float]]:
        key, cased = self.keys[place], self.cased_keys[place]
        copies: dict[str, float] = {}
        guesses: dict[str, float] = {}
        if is_word(key):
            copies = {uncapitalized(cased): 0.5, cased: 1}
            guesses = self.statistics.endings.guesses(key)
            for guess, probability in self.recent.endings.guesses(key).items():
                guesses[guess] = max(probability, guesses.get(guess, 0))
        elif not is_kind(key):
            mark = spelling(key)
            either = () if mark == "\n" or is_unspaced(mark) else (mark, APART + mark)
            copies = dict.fromkeys(either, 0.3) | {key: 1}
        trained = self._with_terms(self.statistics.words.entry(key), place, str)
        return [*trained, *self.recent.words.entry(key), copies, guesses]

    def _stem_clues(self, place: int) -> list[Mapping[str, float]]:
        stem = stem_of(self.keys[place])
        trained = self._with_terms(self.statistics.stems.entry(stem), place, stem_of)
        return [*trained, self.recent.stems.entry(stem).forward]

    def _relatives(self) -> list[str]:
        likely = self._stems.values[:, 0].max(axis=1) > 0.15
        stems = [stem for stem, row in self._stems.rows.items() if likely[row]]
        stems += [
            stem_of(key) for key, new in zip(self.keys, self.novelty, strict=True) if new > 0.2
        ]
        target = self.statistics.target
        return [
            key
            for stem in dict.fromkeys(stems)
            if len(stem) > 3 and is_word(stem)
            for key in target.commonest(target.starting_with(stem), _RELATIVES)
        ]


def blend(clues: Floats) -> Floats:
    blended: Floats = _BLEND @ clues
    return blended
