"""Two nominal groups with one semantic structure: `Balls Papier` and `Papierballs`."""

from enface.features.keylog.core.judges import Judge, Pair, is_thing
from enface.features.keylog.core.letters import plain
from enface.features.keylog.core.situation import Situation


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new = pair.old, pair.new
    return old.sign.meaning == new.sign.meaning and plain(old.text) != plain(new.text)


JUDGE = Judge("same-class", 40, _accepts, old=is_thing, new=is_thing)
