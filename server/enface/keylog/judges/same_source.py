"""Two words that, by the project's memory, translate one word of the source text."""

from enface.keylog.judges import Judge, Pair, is_word
from enface.keylog.situation import Situation
from enface.text.tokens import stem


def _accepts(pair: Pair, situation: Situation) -> bool:
    if not situation.translations:
        return False
    old, new = pair.old.text, pair.new.text
    sources = situation.sources_of
    return (
        stem(old) != stem(new)
        and not sources.get(stem(old), set()).isdisjoint(sources.get(stem(new), ()))
        and all(map(situation.lexicon.is_content, (old, new)))
    )


JUDGE = Judge("same-source", 70, _accepts, considers=is_word)
