"""Two words that, by the project's memory, translate one word of the source text."""

from enface.features.keylog.core.judges import Judge, Pair, Structure
from enface.features.keylog.core.situation import Situation
from enface.languages.stems import crude_stem


def _translates(structure: Structure, situation: Situation) -> bool:
    return (
        structure.is_word
        and crude_stem(structure.text) in situation.sources_of
        and situation.lexicon.is_content(structure.text)
    )


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new, sources = crude_stem(pair.old.text), crude_stem(pair.new.text), situation.sources_of
    return old != new and not sources[old].isdisjoint(sources[new])


JUDGE = Judge("same-source", 70, _accepts, old=_translates, new=_translates)
