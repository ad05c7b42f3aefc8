"""A group that had no noun gets one from earlier in the text: `kleinere`, `kleinere Kanten`."""

from enface.features.keylog.core.judges import Judge, Pair, Structure, is_thing
from enface.features.keylog.core.situation import Situation
from enface.languages.words import spellings_in, words_in


def _lacks_noun(structure: Structure, situation: Situation) -> bool:
    sign = structure.sign
    return sign.is_nominal and not sign.meaning.head and bool(sign.meaning.parts)


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new, lexicon = pair.old.sign, pair.new.sign, situation.lexicon
    if old.meaning.parts != new.meaning.parts:
        return False
    text, head = pair.contrast.new.excerpt.text, new.meaning.head
    if not any(head in lexicon.classes(word) for word in pair.contrast.new.words):
        return False
    # Before a noun, the old words were no group of their own.
    end = pair.new.span.end
    for word in words_in(text, end)[:1] if pair.relation == "added" else ():
        parts = {part.name for part, _ in lexicon.readings(word.of(text))}
        if text[end : word.start].isspace() and parts == {"noun"}:
            return False
    return any(head in lexicon.classes(word) for word in spellings_in(text[: pair.new.span.start]))


JUDGE = Judge("ellipsis", 20, _accepts, ("in place", "added"), old=_lacks_noun, new=is_thing)
