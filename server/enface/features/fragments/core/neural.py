"""Lets a translation model propose translations of a fragment, and score any of them.

It is asked twice: for the fragment alone, and for the sentence, with the words before the fragment
already written. Without a source sentence it reads the mixed one, and copies what is translated.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from heapq import nlargest
from math import log
from typing import TYPE_CHECKING

import numpy as np
import regex

from enface.features.fragments.core.gap import Gap
from enface.languages.words import ALPHANUMERIC
from enface.learn.arrays import Floats
from enface.predict.masking import Mask

if TYPE_CHECKING:
    from enface.neural.runtime import Translator

Path = tuple[int, ...]

_WIDTH = 4
_BEAM = 5.0  # nats below the best, past which a branch is dropped
_MOST_STEPS = 12
_PIECES_AFTER = 2
_LAST_WORDS = regex.compile(r"(?r)(?:\S{1,40}\s*){0,10}\Z")
_FIRST_WORDS = regex.compile(r"(?:\s*\S{1,40}){0,6}")
_LONGEST_SOURCE = 400  # characters
_NOT_IN_A_WORD = regex.compile(f"(?!{ALPHANUMERIC})[^'’ -]")


class _Tree:
    """The decoder's prefixes for one source text."""

    def __init__(self, translator: "Translator", source: str) -> None:
        self._translator, self._decoding = translator, translator.begin(source)
        self._nodes: dict[Path, int] = {(): 0}
        self._known: dict[Path, float] = {}  # the log probability of a path's last piece

    def after(self, paths: Sequence[Path]) -> Floats:
        """The distribution of the piece after each path."""
        requests: list[tuple[int, int]] = []
        for path in paths:
            for length in range(1, len(path) + 1):
                if path[:length] not in self._nodes:
                    self._nodes[path[:length]] = len(self._decoding) + len(requests)
                    requests.append((self._nodes[path[: length - 1]], path[length - 1]))
        self._decoding.grow(requests, score=False)
        return self._decoding.probabilities_of([self._nodes[path] for path in paths])

    def scores(self, paths: Sequence[Path], start: int) -> list[list[float]]:
        """Of each piece of each path, from `start` on."""
        steps = [[path[: at + 1] for at in range(start, len(path))] for path in paths]
        wanted = [step for path in steps for step in path if step not in self._known]
        parents = list(dict.fromkeys(step[:-1] for step in wanted))
        rows = dict(zip(parents, self.after(parents), strict=True))
        self._known.update({step: log(rows[step[:-1]][step[-1]] + 1e-9) for step in wanted})
        return [[self._known[step] for step in path] for path in steps]

    def search(self, prefix: Path, ends: Sequence[int], marks: str, words: int) -> dict[str, float]:
        """Runs of at most so many `words`, each with its log probability of coming before one of
        the pieces in `ends`. A run has no mark but those in `marks`."""
        pieces, found = self._translator.pieces, dict[str, float]()
        beam = [(0.0, prefix, "")]
        for _ in range(_MOST_STEPS):
            longer = []
            for (score, path, text), row in zip(
                beam, self.after([b[1] for b in beam]), strict=True
            ):
                if text.strip():
                    closed = score + log(float(row[list(ends)].sum()) + 1e-9)
                    found[text.strip()] = max(closed, found.get(text.strip(), closed))
                for piece in np.argpartition(row, -_WIDTH - 2)[-_WIDTH - 2 :].tolist():
                    spelt = pieces[piece].replace("▁", " ")
                    plain = all(mark in marks for mark in _NOT_IN_A_WORD.findall(spelt))
                    if spelt and plain and len((text + spelt).split()) <= words:
                        longer.append(
                            (score + log(row[piece] + 1e-9), (*path, piece), text + spelt)
                        )
            longer = nlargest(_WIDTH, longer)
            best = max(found.values(), default=-99.0)
            beam = [b for b in longer if b[0] > max(longer[0][0] - _BEAM, best - _BEAM / 1.5)]
            if not beam:
                break
        return found


class NeuralOpinion:
    """About one gap."""

    def __init__(self, translator: "Translator", gap: Gap, source_has_it: bool) -> None:
        self._translator, self._gap = translator, gap
        mask = Mask(gap.fragment, knows := cache(translator.source_knows), gap.syntax)
        self._fragment_mask = mask
        if (
            source_has_it
            and len(gap.source) <= _LONGEST_SOURCE
            and len(gap.left) <= _LONGEST_SOURCE
        ):
            left, source = gap.left, gap.source
        else:
            left = _found(_LAST_WORDS.search(gap.left[-_LONGEST_SOURCE:]))
            source = left + gap.fragment + _found(_FIRST_WORDS.match(gap.right))
        self._mask = mask = Mask(source, knows, gap.syntax)
        self._left = mask.apply(left)
        self._right = mask.apply("x" + _tight(_found(_FIRST_WORDS.match(gap.right))))[1:]
        self._in_sentence = _Tree(translator, _tight(mask.source))
        self._alone = _Tree(translator, self._fragment_mask.source)

    def proposals(self, most: int) -> list[str]:
        translator, fragment = self._translator, self._gap.fragment
        words, stop = len(fragment.split()) + 2, translator.split("x.")[-1]
        following = translator.split("x" + self._right)[len(translator.split("x")) :][:1]
        prefix = tuple(translator.split(self._left))
        searches = (
            (
                self._in_sentence.search(
                    prefix, following or [translator.end, stop], fragment, words
                ),
                self._mask,
            ),
            (self._alone.search((), [translator.end, stop], fragment, words), self._fragment_mask),
        )
        return [
            " ".join(mask.originals(word)[0] for word in text.split())
            for found, mask in searches
            for text in nlargest(most, found, key=found.__getitem__)
        ]

    def describe(self, fills: Sequence[tuple[str, str, int, int]]) -> Iterator[list[float]]:
        """Each is a translation, the text that goes into the sentence for it, and how many
        characters that takes from the left and from the right."""
        split, mask = self._translator.split, self._mask
        wholes, lengths = [], []
        for _, text, before, after in fills:
            left = mask.apply(self._gap.left[len(self._gap.left) - before :])
            written = self._left[: len(self._left) - len(left)] + mask.apply(text)
            right = mask.apply("x" + self._gap.right[:after])[1:]
            lengths.append(len(split(written)))
            wholes.append(
                tuple(split(written + self._right[len(right) :])[: lengths[-1] + _PIECES_AFTER])
            )
        start = min(len(split(self._left)), *lengths)
        while len({whole[:start] for whole in wholes}) > 1:
            start -= 1
        in_sentence = self._in_sentence.scores(wholes, start)
        end = self._translator.end
        paths = [(*split(self._fragment_mask.apply(fill[0])), end) for fill in fills]
        for scores, length, alone in zip(
            in_sentence, lengths, self._alone.scores(paths, 0), strict=True
        ):
            own, then = sum(scores[: length - start]), sum(scores[length - start :])
            yield [own, then, sum(alone[:-1]), alone[-1], len(alone)]


def _found(match: "regex.Match[str] | None") -> str:
    return match[0] if match else ""


def _tight(text: str) -> str:
    return regex.sub(r" +(?=[.,;:!?])", "", text)
