"""Two forms of one word: `debe` and `deben`, `der` and `des`."""

from enface.features.keylog.core.judges import Judge, Pair, is_word
from enface.features.keylog.core.letters import plain
from enface.features.keylog.core.situation import Situation


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new, lexicon = pair.old, pair.new, situation.lexicon
    if plain(old.text) == plain(new.text):
        return False
    if lexicon.classes(old.text).isdisjoint(lexicon.classes(new.text)):
        return False
    if lexicon.is_content(old.text):
        return True
    # Articles and the like come so often that two of them say nothing unless they share a place,
    # and an article that only follows its new noun is not what changed.
    gone, come = pair.contrast.old, pair.contrast.new
    kept = set().union(*map(lexicon.classes, come.words))
    return (
        pair.relation == "in place"
        and new.span.start == come.span.start
        and all(kept & lexicon.classes(word) for word in gone.words if lexicon.is_content(word))
    )


JUDGE = Judge("word-form", 60, _accepts, old=is_word, new=is_word)
