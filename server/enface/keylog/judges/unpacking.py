"""What a noun said is now said by a verb: `die Erklärung`, then `zu erklären`."""

import os

from enface.keylog.judges import Judge, Pair, Structure
from enface.keylog.letters import plain, spellings_in
from enface.keylog.situation import Situation
from enface.text.tokens import fold

_SHORTEST_ROOT = 4


def _has_head(structure: Structure) -> bool:
    kind = structure.sign.meaning.kind
    return kind == "Process" or (kind == "Thing" and structure.is_word)


def _accepts(pair: Pair, situation: Situation) -> bool:
    old, new, grammar = pair.old.sign, pair.new.sign, situation.lexicon.grammar
    if not (pair.old.is_word and old.meaning.kind == "Thing" and new.meaning.kind == "Process"):
        return False
    noun = plain(pair.old.text)
    roots = [fold(noun.removesuffix(end)) for end in grammar.nominalisers if noun.endswith(end)]
    verbs = [
        fold(base)
        for word in (spellings_in(pair.new.text) if roots else ())
        if new.meaning.head in situation.lexicon.classes(word) and plain(word) != noun
        for base in (new.meaning.head, *grammar.parts["verb"].bases_of(plain(word)))
    ]
    # A root may lose or change its last letters: explanation, explain.
    return any(
        len(os.path.commonprefix([root, verb])) >= max(_SHORTEST_ROOT, len(root) - 1)
        for root in roots
        for verb in verbs
    )


JUDGE = Judge("unpacking", 30, _accepts, considers=_has_head)
