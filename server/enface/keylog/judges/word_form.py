"""Two forms of one word: `debe` and `deben`, `der` and `des`."""

from enface.keylog.judges import Judge, Pair
from enface.keylog.letters import plain
from enface.keylog.situation import Situation


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new, lexicon = pair.old, pair.new, situation.lexicon
    if not (old.is_word and new.is_word) or plain(old.text) == plain(new.text):
        return False
    # Articles and the like come so often that two of them say nothing unless they share a place.
    in_place = pair.relation == "in place" and new.span.start == pair.contrast.new.span.start
    return (in_place or lexicon.is_content(old.text)) and not lexicon.classes(old.text).isdisjoint(
        lexicon.classes(new.text)
    )


JUDGE = Judge("word-form", 60, _accepts)
