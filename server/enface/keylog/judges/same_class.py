"""Two nominal groups with one semantic structure: `Balls Papier` and `Papierballs`."""

from enface.keylog.judges import Judge, Pair, is_nominal
from enface.keylog.letters import plain
from enface.keylog.situation import Situation


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new = pair.old.sign, pair.new.sign
    return (
        old.meaning == new.meaning
        and old.meaning.kind == "Thing"
        and plain(pair.old.text) != plain(pair.new.text)
    )


JUDGE = Judge("same-class", 40, _accepts, considers=is_nominal)
