"""Sentence alignments with known beads, and their score."""

import json
import random
from collections.abc import Collection, Sequence
from typing import NamedTuple

from corpora import data_folder
from enface.align.passage import joined
from enface.text.pairs import Pair

Indices = tuple[tuple[int, ...], tuple[int, ...]]

# How often each shape of bead is made: about as in a free translation of an article.
_SHAPES = {(1, 1): 72, (1, 2): 8, (2, 1): 8, (2, 2): 2, (1, 3): 1, (3, 1): 1, (1, 0): 3, (0, 1): 3}
_LONG_GAP = 0.004


class Case(NamedTuple):
    source: list[str]
    target: list[str]
    languages: tuple[str, str]
    gold: set[Indices]


def textberg() -> Case:
    stem = data_folder() / "alignment" / "textberg"
    source, target, beads = (
        stem.with_suffix(suffix).read_text("utf-8").splitlines()
        for suffix in (".de", ".fr", ".defr")
    )
    sides = ([tuple(json.loads(side)) for side in line.split(":")[:2]] for line in beads)
    return Case(source, target, ("de", "fr"), {(old, new) for old, new in sides})


def noisy(pairs: Sequence[Pair], languages: tuple[str, str], seed: int = 0) -> Case:
    """Joins some sentences on one side, and leaves some out, now and then dozens in a row."""
    chance, case, done = random.Random(seed), Case([], [], languages, set()), 0
    gap: list[tuple[int, int]] = []
    while done + 3 < len(pairs):
        if not gap and chance.random() < _LONG_GAP:
            gap = [chance.choice([(1, 0), (0, 1)])] * chance.randint(5, 40)
        shape = gap.pop() if gap else chance.choices(list(_SHAPES), list(_SHAPES.values()))[0]
        size = 3 if shape == (2, 2) else max(shape)
        old, new = ([pair[side] for pair in pairs[done : done + size]] for side in (0, 1))
        if shape == (2, 2):
            old, new = [_as_one(old[:2]), old[2]], [new[0], _as_one(new[1:])]
        else:
            old, new = (
                side if count == size else [_as_one(side)] * count
                for side, count in zip((old, new), shape, strict=True)
            )
        case.gold.add((_appended(case.source, old), _appended(case.target, new)))
        done += size
    return case


def _as_one(sentences: Sequence[str]) -> str:
    """With commas for the inner stops, which would give the join away."""
    inner = [s[:-1] + {".": ",", "。": "、"}.get(s[-1:], s[-1:]) for s in sentences[:-1]]
    return joined([*inner, sentences[-1]])


def _appended(lines: list[str], more: list[str]) -> tuple[int, ...]:
    lines += more
    return tuple(range(len(lines) - len(more), len(lines)))


def strict_f1(proposed: Collection[Indices], gold: Collection[Indices]) -> float:
    """Precision is over all proposed beads, and recall over the gold ones that have two sides."""
    right = [bead for bead in proposed if bead in gold]
    precision = len(right) / len(proposed)
    recall = sum(map(all, right)) / sum(map(all, gold))
    return 2 * precision * recall / (precision + recall) if recall else 0.0
