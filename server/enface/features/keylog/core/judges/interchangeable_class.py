"""Two classes that the analyst has put in one group: `Papierkugel` and `Papierball`."""

from enface.features.keylog.core.judges import Judge, Pair, Structure
from enface.features.keylog.core.situation import Situation


def _is_grouped(structure: Structure, situation: Situation) -> bool:
    return any(group & structure.sign.meaning.classes for group in situation.groups)


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new = pair.old.sign.meaning.classes, pair.new.sign.meaning.classes
    return any(group & (old - new) and group & (new - old) for group in situation.groups)


JUDGE = Judge("interchangeable-class", 50, _accepts, old=_is_grouped, new=_is_grouped)
