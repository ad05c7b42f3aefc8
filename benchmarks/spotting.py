"""How well the concordance marks a phrase's translation, against the Hansards' gold word links.

The memory is the Hansards and some Europarl. Odd sentences are for fitting, even ones for testing.
"""

import argparse
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from corpora import data_folder, read_corpus
from enface.learn.arrays import Floats
from enface.learn.corpus import encode
from enface.learn.statistics import Statistics
from enface.learn.training import learn_translations
from enface.memory.concordance import Occurrence, Phrase, Side, find, opposite, text_of
from enface.memory.shard import ShardBuilder
from enface.memory.spotting import Spotter, best_run
from enface.memory.store import Unit
from enface.memory.wording import reader
from enface.spans import Span
from enface.text.pairs import Pair

LANGUAGES: dict[Side, str] = {"source": "en", "target": "fr"}
PHRASES = 4  # of each sentence
SHORTEST_EDGE = 4  # letters: people look up phrases that start and end in a word of substance


class Case(NamedTuple):
    side: Side
    unit: Unit
    span: Span
    sure: range  # the gold's words on the other side, counted from 1
    possible: range

    def overlap(self, marked: Sequence[Span]) -> tuple[float, float]:
        """Precision and recall."""
        text = text_of(self.unit, opposite(self.side))
        found = {
            word
            for start, end in marked
            for word in range(len(text[: start + 1].split()), len(text[:end].split()) + 1)
        }
        precision = len(found & set(self.possible)) / max(len(found), 1)
        return precision, len(found & set(self.sure)) / len(self.sure)


def cases_of(unit: Unit, gold: str) -> Iterator[Case]:
    side: Side = "source" if unit.id % 4 < 2 else "target"
    links = []
    for link in gold.split():
        i, j = map(int, link.replace("p", "-").split("-"))
        links.append((i, j, "p" in link) if side == "source" else (j, i, "p" in link))
    words = text_of(unit, side).split()
    places = [(at, at + size) for size in (1, 2, 3) for at in range(len(words) - size + 1)]
    for start, end in places:
        linked = [(j, doubtful) for i, j, doubtful in links if start < i <= end]
        sure = [j for j, doubtful in linked if not doubtful]
        if sure and min(len(words[start]), len(words[end - 1])) >= SHORTEST_EDGE:
            at = len(" ".join([*words[:start], ""]))
            span = Span(at, at + len(" ".join(words[start:end])))
            possible = range(min(linked)[0], max(linked)[0] + 1)
            yield Case(side, unit, span, range(min(sure), max(sure) + 1), possible)


def spotters(
    cases: Sequence[Case], units: Sequence[Unit], statistics: Statistics | None
) -> Iterator[tuple[Case, Spotter, Occurrence]]:
    shards = {}
    for side, language in LANGUAGES.items():
        builder = ShardBuilder()
        for unit in units:
            builder.add(unit.id, reader(language)(text_of(unit, side)))
        shards[side] = [builder.build()]
    for case in cases:
        side, other = case.side, opposite(case.side)
        phrase = Phrase(case.span.of(text_of(case.unit, side)), LANGUAGES[side])
        sample = find(phrase, side, shards[side], lambda ids: [units[i] for i in ids], 1)
        spotter = Spotter(sample, side, LANGUAGES[other], shards[other], statistics)
        yield case, spotter, Occurrence(case.unit, [case.span], True)


def fit(trials: Sequence[tuple[Case, Spotter, Occurrence]]) -> Floats:
    """Climbs the mean F1 by random steps. Only sure links count, which keeps the marks tight."""
    evidence = [
        (case._replace(possible=case.sure), *spotter.evidence(occurrence))
        for case, spotter, occurrence in trials
    ]

    def quality(gains: Floats) -> float:
        total = 0.0
        for case, tokens, (rows,) in evidence:
            if run := best_run(rows @ gains):
                precision, recall = case.overlap([Span(tokens[run[0]].start, tokens[run[-1]].end)])
                total += 2 * precision * recall / max(precision + recall, 1e-9)
        return total

    chance = np.random.default_rng(0)
    gains: Floats = np.array([0.5, 0.4, -0.1, 1.2, -0.2, -0.2, -0.15])
    best = quality(gains)
    for _ in range(400):
        tried = gains + chance.normal(0, 0.08, len(gains)) * (chance.random(len(gains)) < 0.4)
        if (reached := quality(tried)) > best:
            gains, best = tried, reached
    return gains


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=20_000)
    parser.add_argument("--fit", action="store_true", help="print gains for memory/spotting.py")
    arguments = parser.parse_args()
    stem = data_folder() / "alignment" / "hansard-words"
    lines = stem.with_suffix(".src-tgt").read_text("utf-8").splitlines()
    pairs = read_corpus("europarl.en-fr")[: arguments.pairs]
    pairs += [Pair(*(" ".join(side.split()) for side in line.split("|||"))) for line in lines]
    units = [Unit(number, *pair) for number, pair in enumerate(pairs)]
    links = stem.with_suffix(".gold").read_text().splitlines()
    golds = list(zip(units[-len(lines) :], links, strict=True))
    cases = []
    for unit, gold in golds[int(arguments.fit) :: 2]:
        found = list(cases_of(unit, gold))
        cases += random.Random(unit.id).sample(found, min(PHRASES, len(found)))
    trained = Statistics(learn_translations(encode(pairs), lambda step, done: None))
    for name, statistics in (("untrained", None), ("trained", trained)):
        trials = list(spotters(cases, units, statistics))
        if arguments.fit:
            print(name, fit(trials).round(2).tolist())
            continue
        hits = [(case, spotter.hit(occurrence)) for case, spotter, occurrence in trials]
        overlaps = np.array(
            [c.overlap(h.target_spans if c.side == "source" else h.source_spans) for c, h in hits]
        )
        precision, recall = overlaps.mean(axis=0)
        exact = np.mean(overlaps.min(axis=1) == 1)
        print(
            f"{name}: {len(hits)} phrases, precision {precision:.2f}, recall {recall:.2f}, ", end=""
        )
        print(f"wholly right {exact:.0%}")


if __name__ == "__main__":
    main()
