"""What two texts teach about each other: their cognates, and which words translate which."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from math import log
from typing import NamedTuple

from enface.align.segments import Segment
from enface.languages.words import is_alphabetic

_MOST_PAIRS = 1200
_LONGEST = 120  # words; in a longer text, everything occurs beside everything
_LEAST_ASSOCIATION = 6.5  # half of Dunning's G²
_RIVALS = 4
_COGNATE = 0.5
_SHORT_COGNATE = 0.25
_RATIO_PRIOR = 600.0  # characters that agree with the usual ratio of lengths
_LETTERS = str.maketrans(
    "kqzwyjабвгдежзиклмнопрстуфхцчшыэюяіαβγδεζηθικλμνξοπρσςτυφχω",
    "cccviiabvgdeiciclmnoprstufcccsieuaiabgdeceticlmnxoprsstifco",
)
_SPELLINGS = re.compile(r"(?<=.)[hьй]|o(?=u)|(.)(?=\1)")

Group = Sequence[Segment]


class Study(NamedTuple):
    glosses: Mapping[str, Mapping[str, float]]  # the chance that a source key gives a target key
    frequencies: Mapping[str, float]  # of every key of the target
    ratio: float  # of the target's length to the source's


def survey(source: Group, target: Group, ratio: float) -> Study:
    """All that can be known before anything is aligned."""
    old, new = (Counter(chain.from_iterable(s.keys for s in side)) for side in (source, target))
    by_sound = defaultdict(list)
    for key in new:
        by_sound[_sound(key)].append(key)
    glosses = {}
    for key, count in old.items():
        if (sound := _sound(key)) and sound in by_sound:
            glosses[key] = {
                other: _balance(count, new[other])
                * (_COGNATE if other == key and len(key) > 4 else _SHORT_COGNATE)
                for other in by_sound[sound]
            }
    size = new.total()
    return Study(glosses, {key: count / size for key, count in new.items()}, ratio)


def learn(surveyed: Study, pairs: Sequence[tuple[Group, Group]]) -> Study:
    """Adds what these translations show."""
    pairs = pairs[:: len(pairs) // _MOST_PAIRS + 1]
    lengths = [sum(s.length for pair in pairs for s in pair[side]) for side in (0, 1)]
    ratio = (lengths[1] + _RATIO_PRIOR * surveyed.ratio) / (lengths[0] + _RATIO_PRIOR)
    bags = [(_bag(source), _bag(target)) for source, target in pairs]
    bags = [bag for bag in bags if max(map(len, bag)) <= _LONGEST]
    seen = Counter(chain.from_iterable(source for source, _ in bags))
    links = _link(bags, _associations(bags))
    glosses = dict(surveyed.glosses)
    for key, count in seen.items():
        if count < 2:
            continue
        # One sighting is left out, as it may be the very pair that is then judged.
        chances = {k: (n - 1) / (count + 0.5) for k, n in links.get(key, {}).items() if n > 1}
        for other, chance in glosses.get(key, {}).items():
            chances[other] = chances.get(other, 0.0) + chance * 2 / (count + 1)
        glosses[key] = chances
    return Study(glosses, surveyed.frequencies, ratio)


def _bag(segments: Iterable[Segment]) -> set[str]:
    return set().union(*(segment.key_set for segment in segments))


def _associations(bags: Sequence[tuple[set[str], set[str]]]) -> dict[str, list[tuple[float, str]]]:
    """For each source key, the target keys that stand opposite it far more often than by chance."""
    seen = Counter(chain.from_iterable(target for _, target in bags))
    recurring = {key for key, count in seen.items() if count > 1}
    opposite = defaultdict(list)
    for source, target in bags:
        keys = target & recurring
        for key in source:
            opposite[key].append(keys)
    found, size = {}, len(bags)
    for key, targets in opposite.items():
        if (count := len(targets)) < 2:
            continue
        least = max(2, count // 10)
        rivals = [
            (_association(both, count, seen[other], size), other)
            for other, both in Counter(chain.from_iterable(targets)).items()
            if both >= least and both * size > 1.3 * count * seen[other]
        ]
        found[key] = [r for r in sorted(rivals)[-_RIVALS:] if r[0] > _LEAST_ASSOCIATION]
    return found


@lru_cache(maxsize=1 << 14)
def _association(both: int, one: int, other: int, size: int) -> float:
    cells = both, one - both, other - both, size - one - other + both, size
    margins = one, other, size - one, size - other
    return sum([n * log(n) for n in cells if n]) - sum([n * log(n) for n in margins if n])


def _link(
    bags: Sequence[tuple[set[str], set[str]]], associations: Mapping[str, list[tuple[float, str]]]
) -> dict[str, Counter[str]]:
    """Competitive linking: a word goes to its strongest partner, not to that one's companions."""
    links: dict[str, Counter[str]] = defaultdict(Counter)
    for source, target in bags:
        offers = [
            (strength, key == other, key, other)
            for key in source
            for strength, other in associations.get(key, ())
            if other in target
        ]
        used, taken = set(), set()
        for _, _, key, other in sorted(offers, reverse=True):
            if key not in used and other not in taken:
                used.add(key)
                taken.add(other)
                links[key][other] += 1
    return links


def _sound(key: str) -> str:
    """The start of a word, without the spellings in which languages differ; "" for a short one."""
    if len(key) < 4 or not is_alphabetic(key):
        return ""
    sound = _SPELLINGS.sub("", key.replace("ph", "f").translate(_LETTERS))
    return sound[:4] if len(sound) > 3 else key


def _balance(source_count: int, target_count: int) -> float:
    """A word that is far commoner on one side than its look-alike on the other is no cognate."""
    return min(1.0, 1.5 * target_count / source_count, (3 * source_count / target_count) ** 0.5)
