"""Finished words give way to others in the very same place, whatever their structure."""

from enface.features.keylog.core.judges import Judge, Pair
from enface.features.keylog.core.situation import Situation

_MOST_WORDS = 12


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new = pair.contrast.old, pair.contrast.new
    return (
        not pair.contrast.doubtful
        and len(old.places) <= _MOST_WORDS
        and (pair.contrast.open_ended or len(new.places) <= _MOST_WORDS)
        and pair.new.span.start == new.span.start
    )


JUDGE = Judge("same-place", 100, _accepts, ("in place",))
