import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from enface.memory.inverted_file import InvertedFile, keys_of
from enface.memory.scoring import Scorer
from enface.memory.search import best_matches
from enface.memory.shard import ShardBuilder, terms_for
from enface.memory.store import Unit
from enface.memory.wording import reader
from enface.text.decoding import memory_text

WORDS = [
    "the",
    "The",
    "cat",
    "cats",
    "dog",
    "runs",
    "running",
    ",",
    "3",
    "4",
    "`x`",
    "設定",
    "した",
]
SENTENCES = st.lists(st.sampled_from(WORDS), min_size=1, max_size=9).map(" ".join)


class Memory:
    def __init__(self, sources, shards=1, gone=()):
        self.units = {n: Unit(n, memory_text(s), "") for n, s in enumerate(sources)}
        builders = [ShardBuilder() for _ in range(shards)]
        for unit in self.units.values():
            builders[unit.id % shards].add(unit.id, reader("en")(unit.source))
        self.shards = [builder.build() for builder in builders if builder]
        self.units = {n: unit for n, unit in self.units.items() if n not in gone}
        self.fetched = 0

    def fetch(self, ids):
        self.fetched += len(ids)
        return [self.units[n] for n in ids if n in self.units]

    def check(self, query, limit, threshold):
        scorer = Scorer(query, "en")
        every = sorted(((scorer(u.source), u.id) for u in self.units.values()), reverse=True)
        identical = [unit for unit in self.units.values() if unit.source == scorer.text]
        found = best_matches(scorer, self.shards, self.fetch, identical, limit, threshold)
        expected = [(score, n) for score, n in every if score >= threshold and score > 0]
        assert [(score, unit.id) for unit, score in found] == expected[:limit]


@given(
    st.lists(SENTENCES, max_size=40),
    st.lists(SENTENCES, min_size=3, max_size=3),
    st.integers(1, 6),
    st.sampled_from([0, 0.25, 0.4, 0.5, 2 / 3, 0.75, 0.98, 0.99, 1]),
    st.integers(1, 3),
    st.sets(st.integers(0, 40)),
)
def test_search_equals_exhaustive_search(sources, queries, limit, threshold, shards, gone):
    memory = Memory(sources, shards, gone)
    for query in queries + sources[:1]:
        memory.check(query, limit, threshold)


def test_rare_and_common_words_together():
    chance = random.Random(0)

    def sentence(most=15):
        size = chance.randint(1, most)
        return " ".join(f"w{int(chance.paretovariate(0.5))}" for _ in range(size))

    memory = Memory([sentence() for _ in range(1500)] + [sentence(900) for _ in range(5)])
    for threshold in (0, 0.3, 0.5, 0.7) * 3:
        memory.check(sentence(), 4, threshold)
    memory.check(" ".join(f"w{n % 300}" for n in range(700)), 3, 0)
    memory.check(memory.units[1503].source + " w1", 2, 0.5)


def test_stems_that_share_a_hash_are_told_apart():
    seen = {}
    words = (f"w{n}" for n in range(10_000))
    one, other = next((w, v) for w in words if (v := seen.setdefault(terms_for([w])[0], w)) != w)
    Memory([f"{one} b c", f"{other} b c", f"{other} b c d"]).check(f"{one} b c.", 1, 0.5)


@pytest.mark.parametrize("query", ["See figure 77 below!", "See figure 9000 below."])
def test_a_thousand_units_of_one_template_are_not_all_compared(query):
    memory = Memory(f"See figure {n} below." for n in range(1000))
    memory.check(query, 3, 0.5)
    assert memory.fetched < 10


@given(
    st.lists(st.lists(st.integers(0, 6), max_size=6), max_size=20),
    st.lists(st.integers(0, 7), max_size=6),
    st.sampled_from([0, 300]),
    st.integers(0, 20),
)
def test_overlap_is_the_intersection_of_bags(rows, query, empty_rows, start):
    rows += [[]] * empty_rows  # which makes some keys rare enough for lists
    terms = np.array([term for row in rows for term in row], np.int64)
    inverted = InvertedFile.of(terms, np.array([len(row) for row in rows], np.int64))
    start = min(start, len(rows))
    expected = [sum(min(row.count(t), query.count(t)) for t in set(query)) for row in rows]
    assert inverted.overlap(keys_of(query), start, len(rows)).tolist() == expected[start:]
