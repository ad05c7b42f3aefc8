"""For a new message, the old one whose translation is the best start."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from math import log

import regex
from rapidfuzz import process
from rapidfuzz.distance import Indel, Levenshtein

from enface.formats.po_messages import Key, Message

_LEAST_LIKENESS = 0.6  # of the characters, as for msgmerge
_FINALISTS = 8
# Up to this many comparisons every old message is tried; past it, those that share rare words.
_EXHAUSTIVE = 5_000_000
_POSTINGS, _CANDIDATES = 300, 20
_WORD = regex.compile(r"[^\W\u3000-\u9fff]+|[^\w\s]|\w")
_WORD_WEIGHT, _IN_ORDER = 0.5, 1.0
_VANISHED, _SAME_CONTEXT, _SAME_NUMBER, _REVIEWED = 0.1, 0.02, 0.05, 0.05


class Proposer:
    def __init__(self, old: Sequence[Message], staying: Collection[Key], queries: int) -> None:
        self._messages = [message for message in old if message.source and message.is_translated]
        self._sources = [message.source.lower() for message in self._messages]
        self._staying = staying
        self._exhaustive = queries * len(self._messages) <= _EXHAUSTIVE

    def nearest(self, new: Message) -> Message | None:
        source = new.source.lower()
        words = set(_WORD.findall(source))
        places = range(len(self._sources)) if self._exhaustive else self._sharing(words)
        finalists = process.extract(
            source,
            self._sources if self._exhaustive else [self._sources[place] for place in places],
            scorer=Indel.normalized_similarity,
            limit=_FINALISTS if self._exhaustive else _FINALISTS // 2,
            score_cutoff=_LEAST_LIKENESS - 1e-6,
        )
        merits = {places[n]: self._merit(new, words, places[n], s) for _, s, n in finalists}
        return self._messages[max(merits, key=merits.__getitem__)] if merits else None

    def _merit(self, new: Message, words: set[str], place: int, likeness: float) -> float:
        old, known = self._messages[place], self._words[place]
        shared = self._weight(words & known)
        merit = likeness + _WORD_WEIGHT * shared / (shared + self._weight(words ^ known) / 2 + 1e-9)
        merit += _IN_ORDER * Levenshtein.normalized_similarity(old.source, new.source)
        # A message that has just gone was probably reworded into this one.
        merit += _VANISHED * (not old.obsolete and old.key not in self._staying)
        merit += _SAME_CONTEXT * (old.key[0] == new.key[0]) + _REVIEWED * ("fuzzy" not in old.flags)
        plural = ("msgid_plural" in old.fields) == ("msgid_plural" in new.fields)
        return merit + _SAME_NUMBER * plural

    def _weight(self, words: set[str]) -> float:
        return sum(self._rarity.get(word, self._rarity[""]) for word in words)

    def _sharing(self, words: set[str]) -> list[int]:
        votes: Counter[int] = Counter()
        room = _POSTINGS
        postings = (self._postings[word] for word in sorted(words) if word in self._postings)
        for places in sorted(postings, key=len):
            if len(places) > room and votes:
                break
            votes.update(places[:room])
            room -= len(places)
        return [place for place, _ in votes.most_common(_CANDIDATES)]

    @cached_property
    def _words(self) -> list[set[str]]:
        return [set(_WORD.findall(source)) for source in self._sources]

    @cached_property
    def _postings(self) -> dict[str, list[int]]:
        postings = defaultdict(list)
        for place, words in enumerate(self._words):
            for word in words:
                postings[word].append(place)
        return dict(postings)

    @cached_property
    def _rarity(self) -> dict[str, float]:
        """Under "", that of an unseen word."""
        size = len(self._sources) + 2
        rarity = {word: log(size / len(places)) for word, places in self._postings.items()}
        return {**rarity, "": log(size)}
