"""The paper's measures. Case counts; punctuation and spacing do not."""

from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from math import exp, log
from typing import NamedTuple

from enface.evaluate.fragments.test_sets import Item
from enface.text.tokens import tokenize

_IGNORED = frozenset(",;.?¿¡!")
_BLEU_ORDER = 4


class Scores(NamedTuple):
    accuracy: float
    word_accuracy: float
    recall: float  # the share of the fragments that got any translation
    bleu: float  # of the whole sentences


def words_of(text: str) -> list[str]:
    tokens = tokenize(text.replace("’", "'").replace("' ", "'"))
    return [token.text for token in tokens if token.text not in _IGNORED]


def is_right(output: str, references: Sequence[str]) -> bool:
    return any("".join(words_of(output)) == "".join(words_of(one)) for one in references)


def word_accuracy(output: str, reference: str) -> float:
    """The longest shared run of words, over the longer length."""
    ours, theirs = words_of(output), words_of(reference)
    shared = SequenceMatcher(None, ours, theirs, autojunk=False).find_longest_match().size
    return shared / max(len(ours), len(theirs), 1)


def _ngrams(words: Sequence[str], order: int) -> Counter[tuple[str, ...]]:
    return Counter(tuple(words[at : at + order]) for at in range(len(words) - order + 1))


def bleu(outputs: Sequence[Sequence[str]], references: Sequence[Sequence[Sequence[str]]]) -> float:
    """Papineni and others 2002, over a corpus and without smoothing."""
    matched, total, expected = [0] * _BLEU_ORDER, [0] * _BLEU_ORDER, 0
    for output, allowed in zip(outputs, references, strict=True):
        expected += min((abs(len(one) - len(output)), len(one)) for one in allowed)[1]
        for order in range(_BLEU_ORDER):
            ours, theirs = _ngrams(output, order + 1), Counter[tuple[str, ...]]()
            for one in allowed:
                theirs |= _ngrams(one, order + 1)
            matched[order] += (ours & theirs).total()
            total[order] += ours.total()
    if not all(matched):
        return 0.0
    precision = sum(log(m / t) for m, t in zip(matched, total, strict=True)) / _BLEU_ORDER
    return exp(precision + min(1 - expected / total[0], 0))


def score(items: Sequence[Item], outputs: Sequence[str | None]) -> Scores:
    """Where there is no output, the fragment stays in its sentence."""
    right = partly = 0.0
    sentences, references = [], []
    for (gap, wanted), output in zip(items, outputs, strict=True):
        if output:
            right += is_right(output, wanted)
            partly += max(word_accuracy(output, one) for one in wanted)
        left, rest = words_of(gap.left), words_of(gap.right)
        sentences.append(left + words_of(output or gap.fragment) + rest)
        references.append([left + words_of(one) + rest for one in wanted])
    size = len(items)
    return Scores(
        right / size, partly / size, sum(map(bool, outputs)) / size, bleu(sentences, references)
    )
