"""Two classes that the analyst has put in one group: `Papierkugel` and `Papierball`."""

from enface.keylog.judges import Judge, Pair
from enface.keylog.situation import Situation


def _accepts(pair: Pair, situation: Situation) -> bool:
    if not situation.groups:
        return False
    old, new = pair.old.sign.meaning.classes, pair.new.sign.meaning.classes
    return any(group & (old - new) and group & (new - old) for group in situation.groups)


JUDGE = Judge("interchangeable-class", 50, _accepts)
