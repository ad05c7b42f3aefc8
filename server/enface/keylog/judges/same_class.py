"""Two nominal groups with one semantic structure: `Balls Papier` and `Papierballs`."""

from enface.keylog.judges import Judge, Pair, is_thing
from enface.keylog.letters import plain
from enface.keylog.situation import Situation


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new = pair.old, pair.new
    return old.sign.meaning == new.sign.meaning and plain(old.text) != plain(new.text)


JUDGE = Judge("same-class", 40, _accepts, old=is_thing, new=is_thing)
