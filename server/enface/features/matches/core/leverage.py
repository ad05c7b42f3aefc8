"""What the memory, and a job's own repetitions, are worth for that job."""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from enface.languages.words import is_unspaced
from enface.memory.scoring import Scorer, percent
from enface.memory.search import best_matches
from enface.memory.shard import Shard, ShardBuilder
from enface.memory.store import Unit
from enface.memory.wording import reader
from enface.text.inline import COMMON, Syntax

CONTEXT, REPETITION, NO_MATCH = "context", "repetitions", "no match"
_FUZZY_BANDS = {100: "100%", 95: "95-99%", 85: "85-94%", 75: "75-84%", 50: "50-74%"}
BANDS = (CONTEXT, "100%", REPETITION, *list(_FUZZY_BANDS.values())[1:], NO_MATCH)

_LEAST_RESEMBLANCE = 0.6
_MOST_RESEMBLING = 30


class Key(NamedTuple):
    """A sentence whose translation will be the best match for others."""

    text: str
    helped: int
    words: int  # of those others


def band_of(score: float, in_context: bool, repeated: bool) -> str:
    """A repetition costs less than any fuzzy match, since its first occurrence is paid for."""
    if score == 1:
        return CONTEXT if in_context else _FUZZY_BANDS[100]
    if repeated:
        return REPETITION
    return next((name for least, name in _FUZZY_BANDS.items() if percent(score) >= least), NO_MATCH)


def count_words(text: str) -> int:
    """As word processors count: between spaces, and each character of an unspaced script."""
    count = 0
    for piece in text.split():
        inside = False
        for letter in piece:
            alone = not letter.isascii() and is_unspaced(letter)
            count += letter.isalnum() and (alone or not inside)
            inside = not alone and (inside or letter.isalnum())
    return count


def key_sentences(
    job: Sequence[str],
    known: Mapping[str, float],
    language: str,
    most: int,
    syntaxes: Mapping[str, Syntax] | None = None,
) -> list[Key]:
    """Greedily, so that no sentence counts for two keys. `known` is each one's best match."""
    counts = Counter(text for text in job if known[text] < 1)
    units = [
        Unit.of(n, text, "", (syntaxes or {}).get(text, COMMON)) for n, text in enumerate(counts)
    ]
    shards = _index(units, language)
    helps: dict[str, set[str]] = {text: {text} for text in counts}
    for query in units:
        text = query.source
        bar = max(_LEAST_RESEMBLANCE, known[text] + 0.01)
        found = best_matches(
            Scorer(text, language, query.syntax),
            shards,
            lambda ids: [units[n] for n in ids],
            [],
            _MOST_RESEMBLING,
            bar,
        )
        for unit, _ in found:
            helps[unit.source].add(text)
    served: set[str] = set()

    def key(text: str) -> Key:
        others = {other: counts[other] - (other == text) for other in helps[text] - served}
        words = sum(count * count_words(other) for other, count in others.items())
        return Key(text, sum(others.values()), words)

    def rank(text: str, place: int) -> tuple[int, int, int]:
        _, helped, words = key(text)
        return -helped, -words, place

    queue = [rank(unit.source, unit.id) for unit in units]
    heapq.heapify(queue)
    keys: list[Key] = []
    while queue and queue[0][0] and len(keys) < most:
        stated = heapq.heappop(queue)
        text = units[stated[2]].source
        if text in served:
            continue
        if (actual := rank(text, stated[2])) == stated:
            keys.append(key(text))
            served |= helps[text]
        else:
            heapq.heappush(queue, actual)
    return keys


def _index(units: Sequence[Unit], language: str) -> list[Shard]:
    shards, builder = [], ShardBuilder()
    for unit in units:
        builder.add(unit.id, reader(language, unit.syntax)(unit.source))
        if builder.full or unit is units[-1]:
            shards.append(builder.build())
            builder = ShardBuilder()
    return shards
