"""What the translator has written lately, learnt at once and without training."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from enface.languages.casing import fold
from enface.learn.corpus import LONGEST_SENTENCE, stem_of
from enface.learn.endings import Endings
from enface.learn.keys import BEGIN, END, first_word, keys_of, source_keys, uncapitalized
from enface.learn.lexicon import Entry
from enface.learn.pair_alignment import align_pair, novelty
from enface.learn.statistics import Statistics
from enface.learn.typography import Typography
from enface.text.pairs import Pair
from enface.text.tokens import tokenize

MOST_PAIRS = 1500
_WEAKEST_LINK = 0.05

Row = TypeVar("Row", bound=Hashable)


class KeyCounts(Generic[Row]):
    """Counts of keys under a heading, which can be taken back."""

    def __init__(self) -> None:
        self._rows: dict[Row, dict[str, float]] = {}

    def add(self, row: Row, key: str, amount: float) -> None:
        counts = self._rows.setdefault(row, {})
        counts[key] = counts.get(key, 0) + amount
        if counts[key] < 1e-6:
            del counts[key]
            if not counts:
                del self._rows[row]

    def __getitem__(self, row: Row) -> Mapping[str, float]:
        return self._rows.get(row) or {}


class RecentLexicon:
    def __init__(self) -> None:
        self.links: KeyCounts[str] = KeyCounts()
        self.seen: KeyCounts[str] = KeyCounts()

    def entry(self, source: str) -> Entry:
        # Copied, because the thread that follows the cursor reads while another one learns.
        links, targets = dict(self.links[source]), self.seen["target"]
        total = self.seen["source"].get(source, 0) + 0.3
        return Entry(
            {key: count / total for key, count in links.items()},
            {key: count / (targets.get(key, 0) + 0.3) for key, count in links.items()},
        )


@dataclass(frozen=True)
class _Lesson:
    pair: Pair
    source: list[str]
    target: list[str]
    links: list[tuple[str, str, float]]


class Recent:
    """Holds the last `MOST_PAIRS` pairs, one for each source text."""

    def __init__(self, statistics: Statistics) -> None:
        self.statistics = statistics
        self.words, self.stems = RecentLexicon(), RecentLexicon()
        self.successors: KeyCounts[tuple[str, ...]] = (
            KeyCounts()
        )  # after no, one, two and three keys
        self.by_initial: KeyCounts[str] = KeyCounts()
        self.typography = Typography(statistics.typography)
        self.endings = Endings()
        self.last_seen: dict[str, int] = {}
        self.clock = 0  # counts the pairs learnt
        self._lessons: dict[str, _Lesson] = {}

    def __len__(self) -> int:
        return len(self._lessons)

    def pairs(self) -> Iterator[Pair]:
        """The newest first."""
        return (lesson.pair for lesson in reversed(self._lessons.values()))

    def count(self, key: str) -> float:
        return self.successors[()].get(key, 0)

    def opens_sentence(self, key: str) -> bool:
        return key in self.successors[BEGIN,] or self.statistics.opens_sentence(key)

    def truecased(self, keys: Sequence[str], source: str) -> list[str]:
        """Takes the capital off the first word, unless it has one elsewhere too."""
        keys = list(keys)
        if (first := first_word(keys)) is not None:
            word, lower = keys[first], uncapitalized(keys[first])
            upper_count, lower_count = (
                self.count(key) + self.statistics.target.count(key) for key in (word, lower)
            )
            if lower_count >= upper_count + 0.5 * (word in source[1:]):
                keys[first] = lower
        return keys

    def learn(self, pair: Pair) -> None:
        """A new translation of a known source replaces the old one."""
        known = self._lessons.get(pair.source)
        if known and known.pair == pair and known.pair.syntax is pair.syntax:
            return
        self.forget(pair.source)
        tokens = tokenize(pair.target, pair.syntax)
        source = source_keys(pair.source, pair.syntax)
        target = self.truecased(keys_of(tokens), pair.source)
        if not source or not target:
            return
        lesson = _Lesson(pair, source, target, self._align(source, target))
        self._lessons[pair.source] = lesson
        self._apply(lesson, 1)
        self.clock += 1
        self.last_seen.update(dict.fromkeys((*target, END), self.clock))
        self.typography.observe(pair.target, tokens, target)
        for source_key, target_key, strength in lesson.links:
            if strength > 0.5:
                self.endings.observe(source_key, target_key)
        if len(self._lessons) > MOST_PAIRS:
            self.forget(next(iter(self._lessons)))

    def forget(self, source: str) -> None:
        if lesson := self._lessons.pop(source, None):
            self._apply(lesson, -1)

    def translations(self, source_stem: str) -> dict[str, float]:
        """Target stems, from the trained lexicon and the recent one together."""
        trained = self.statistics.stems.entry(source_stem).forward
        recent = self.stems.entry(source_stem).forward
        return trained | {stem: max(p, trained.get(stem, 0)) for stem, p in recent.items()}

    def _affinities(self, source_stem: str) -> dict[str, float]:
        found: dict[str, float] = {}
        # Recent links are themselves guesses, so they must not outweigh the trained ones.
        for lexicon, weight in ((self.statistics.stems, 1.0), (self.stems, 0.4)):
            forward, reverse = lexicon.entry(source_stem)
            for stem, p in forward.items():
                found[stem] = found.get(stem, 0) + weight * (p * reverse[stem]) ** 0.6
        return found

    def _align(self, source: list[str], target: list[str]) -> list[tuple[str, str, float]]:
        if max(len(source), len(target)) > LONGEST_SENTENCE:
            return []
        novelties = novelty(source, self.statistics.source), novelty(target, self.statistics.target)
        links = align_pair(source, target, self._affinities, novelties)
        strong = np.argwhere(links > _WEAKEST_LINK).tolist()
        return [(source[i], target[j], float(links[j, i])) for j, i in strong]

    def _apply(self, lesson: _Lesson, sign: int) -> None:
        for lexicon, form in ((self.words, str), (self.stems, stem_of)):
            for side, keys in (("source", lesson.source), ("target", lesson.target)):
                for key in keys:
                    lexicon.seen.add(side, form(key), sign)
            for source_key, target_key, strength in lesson.links:
                lexicon.links.add(form(source_key), form(target_key), sign * strength)
        text = (BEGIN, *lesson.target, END)
        for place, key in enumerate(text[1:], 1):
            self.by_initial.add(fold(key)[:1], key, sign)
            for length in range(min(place, 3) + 1):
                self.successors.add(text[place - length : place], key, sign)
