"""What a noun said is now said by a verb: `die Erklärung`, then `zu erklären`."""

import os

from enface.features.keylog.core.judges import Judge, Pair, Structure
from enface.features.keylog.core.letters import plain
from enface.features.keylog.core.situation import Situation
from enface.languages.casing import fold
from enface.languages.words import spellings_in

_SHORTEST_ROOT = 4


def _is_nominalised(structure: Structure, situation: Situation) -> bool:
    is_noun = structure.is_word and structure.sign.meaning.kind == "Thing"
    return is_noun and plain(structure.text).endswith(situation.lexicon.grammar.table.nominalisers)


def _is_process(structure: Structure, situation: Situation) -> bool:
    return structure.sign.meaning.kind == "Process"


def _accepts(pair: Pair, situation: Situation) -> bool:
    new, grammar = pair.new.sign, situation.lexicon.grammar
    noun = plain(pair.old.text)
    roots = [
        fold(noun.removesuffix(end)) for end in grammar.table.nominalisers if noun.endswith(end)
    ]
    verbs = [
        fold(base)
        for word in spellings_in(pair.new.text)
        if new.meaning.head in situation.lexicon.classes(word) and plain(word) != noun
        for base in (new.meaning.head, *grammar.parts["verb"].bases_of(plain(word)))
    ]
    # A root may lose or change its last letters: explanation, explain.
    return any(
        len(os.path.commonprefix([root, verb])) >= max(_SHORTEST_ROOT, len(root) - 1)
        for root in roots
        for verb in verbs
    )


JUDGE = Judge("unpacking", 30, _accepts, old=_is_nominalised, new=_is_process)
