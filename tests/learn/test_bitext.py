import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from enface.learn.arrays import Table
from enface.learn.bitext import Bitext, index_side
from enface.learn.corpus import encode
from enface.text.pairs import Pair


def bitext_of(pairs, links=()):
    corpus = encode(Pair(*pair) for pair in pairs)
    sides = corpus.source, corpus.target
    ends = np.array(links, np.int32).reshape(-1, 2).T
    return Bitext(
        *(
            (sides[n].vocabulary, Table(index_side(sides[n], ends[n], sides[1 - n], ends[1 - n])))
            for n in (0, 1)
        )
    )


@given(st.text("ab", min_size=1, max_size=40), st.text("abc", min_size=1, max_size=8))
def test_a_phrase_is_counted_as_often_as_it_occurs(text, phrase):
    found = bitext_of([(" ".join(text), "x")]).source.count(list(phrase))
    assert found == sum(text.startswith(phrase, at) for at in range(len(text)))


def test_renderings_agree_with_the_links_and_stay_in_their_sentence():
    pairs = [("a red door", "une porte rouge"), ("glass", "de verre")]
    bitext = bitext_of(pairs, [(0, 0), (1, 2), (2, 1), (3, 4)])

    def renderings(phrase):
        found = bitext.sample(tuple(phrase.split()), 10).renderings
        return {" ".join(one.keys): one.tight for one in found}

    assert renderings("red door") == {"porte rouge": 1}
    assert renderings("glass") == {"verre": 1, "de verre": 0}
    assert renderings("a red") == renderings("door glass") == {}
