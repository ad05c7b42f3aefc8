"""A word that was first spelt as in the source: `Energy`, then `Energie`."""

from rapidfuzz.distance import OSA

from enface.features.keylog.core.judges import Judge, Pair, is_word
from enface.features.keylog.core.letters import plain
from enface.features.keylog.core.situation import Situation

_SHORTEST = 4
_LEAST_LIKENESS = 0.5


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new, source = plain(pair.old.text), plain(pair.new.text), situation.source_words
    return (
        len(old) >= _SHORTEST
        and old in source
        and new not in source
        and not situation.lexicon.is_listed(old)
        and situation.lexicon.knows(pair.new.text)
        and not (pair.contrast.doubtful and new.startswith(old))
        and OSA.normalized_similarity(old, new) >= _LEAST_LIKENESS
    )


JUDGE = Judge(
    "source-spelling", 10, _accepts, ("in place",), overrules_slips=True, old=is_word, new=is_word
)
