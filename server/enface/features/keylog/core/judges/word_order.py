"""The same words, moved past one or two others."""

from enface.features.keylog.core.judges import Judge, Pair, is_word
from enface.features.keylog.core.situation import Situation

_MOST_PASSED = 2


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new = pair.contrast.old.spellings, pair.contrast.new.spellings
    if pair.relation == "nearby":
        return old == new and pair.passed <= _MOST_PASSED
    return len(old) == len(new) and old != new and sorted(old) == sorted(new)


JUDGE = Judge("word-order", 80, _accepts, old=is_word, new=is_word)
