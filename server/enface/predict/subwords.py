"""Asks the neural model for the next word, under whatever has been typed of it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import regex

from enface.languages.words import ALPHANUMERIC, is_alphanumeric, is_letter, is_unspaced
from enface.learn.arrays import Floats
from enface.predict.masking import Mask
from enface.predict.pieces import Pieces
from enface.text.inline import COMMON, Syntax

if TYPE_CHECKING:
    from enface.neural.runtime import Translator

Path = tuple[int, ...]  # pieces, from the start of the translation

_LONGEST_CHUNK = 20  # characters at the end whose every split is tried
_BRANCHES = 3  # grown in one pass
_MOST_PASSES = 6
_NEGLIGIBLE = 0.003
_WORTH_A_PASS = 0.12
_DRAFTED = 2
_MOST_NODES = 1500
_REST_OF_WORD = regex.compile(f"{ALPHANUMERIC}*'?")
_NEXT_TOKEN = regex.compile(rf" ?(?:{ALPHANUMERIC}+'?|\.\.\.|\*\*|!\[|\S)?")


class AbandonedError(Exception):
    """The answer was no longer wanted."""


def _never() -> bool:
    return False


class Guess(NamedTuple):
    text: str  # still to be typed
    probability: float
    whole: bool = True  # otherwise the word may go on, which was not worth finding out
    ends: bool = False


class _Branch(NamedTuple):
    probability: float
    path: Path
    text: str  # what its pieces spell beyond the typed text


class NeuralSentence:
    """One source sentence in the decoder. Nothing worked out for one key is lost for the next."""

    def __init__(
        self, translator: "Translator", pieces: Pieces, source: str, syntax: Syntax = COMMON
    ) -> None:
        self._translator, self._pieces = translator, pieces
        self.mask = Mask(source, translator.source_knows, syntax)
        self.give_up: Callable[[], bool] = _never  # asked before each pass
        self._restart()

    def _restart(self) -> None:
        self._decoding = self._translator.begin(self.mask.source)
        self._nodes: dict[Path, int] = {(): 0}

    def guesses(self, typed: str, in_word: bool) -> list[Guess]:
        """Unless `in_word`, the last word typed is complete."""
        if len(self._nodes) > _MOST_NODES:
            self._restart()
        text = " " + self.mask.apply(typed)
        path, chunk = self._settled(text)
        if len(path) + len(chunk) + _MOST_PASSES + _DRAFTED >= self._translator.longest:
            return []
        branches, total = self._spell(path, chunk)
        after_word = is_letter(text, len(text) - 1)
        if after_word and not in_word:
            branches = [b for b in branches if not is_alphanumeric(b.text[:1])]
            total = sum(branch.probability for branch in branches)
        if not total:
            return []
        branches = [branch._replace(probability=branch.probability / total) for branch in branches]
        guesses = self._finish(branches, in_word and after_word, after_word and not in_word)
        if not in_word:
            guesses = [
                guess._replace(text=guess.text.replace(word, original), whole=True)
                if original != word
                else guess
                for guess in guesses
                for word in [guess.text.strip()]
                for original in self.mask.originals(word)
            ]
        return sorted(guesses, key=lambda guess: -guess.probability)

    def _settled(self, text: str) -> tuple[Path, str]:
        """The usual pieces for all but the last word, and that word."""
        cut = text.rfind(" ")
        if len(text) - cut > _LONGEST_CHUNK:
            usual = self._translator.split(text)
            chunk = "".join(self._pieces.texts[piece] for piece in usual[-4:])
            if chunk and text.endswith(chunk):
                return tuple(usual[:-4]), chunk
        return tuple(self._translator.split(text[:cut])), text[cut:]

    def _spell(self, path: Path, chunk: str) -> tuple[list[_Branch], float]:
        """Every likely way in which pieces can begin with the chunk, and their probability."""
        texts, found, total = self._pieces.texts, [], 0.0
        frontier = [_Branch(1, path, chunk)]  # here `text` is what is still to be spelt
        while frontier:
            longer = []
            for (p, path, rest), row in zip(frontier, self._next(frontier), strict=True):
                ids = self._pieces.starting_with(rest)
                shares = row[ids]
                mass = float(shares.sum())
                total += p * mass
                for piece in ids[shares > mass * _NEGLIGIBLE].tolist():
                    found.append(
                        _Branch(p * float(row[piece]), (*path, piece), texts[piece][len(rest) :])
                    )
                for piece in self._pieces.spelling(rest):
                    if row[piece] <= mass * _NEGLIGIBLE:
                        found.append(_Branch(p * float(row[piece]), (*path, piece), ""))
                for length in range(1, min(len(rest), self._pieces.longest + 1)):
                    for piece in self._pieces.spelling(rest[:length]):
                        longer.append(_Branch(p * float(row[piece]), (*path, piece), rest[length:]))
            # Most of a shorter piece's probability goes to other words, so it must promise more.
            frontier = [
                b for b in sorted(longer, reverse=True)[:_BRANCHES] if b.probability > total / 4
            ]
        return found, total

    def _finish(self, branches: list[_Branch], in_word: bool, closed: bool) -> list[Guess]:
        """Follows the likeliest branches to the end of their word."""
        whole: dict[str, float] = defaultdict(float)
        ends, pattern = 0.0, _REST_OF_WORD if in_word else _NEXT_TOKEN
        unfinished: list[_Branch] = []
        for passes in range(_MOST_PASSES + 1):
            for branch in branches:
                if (word := _finished(branch.text, pattern)) is None:
                    unfinished.append(branch)
                else:
                    whole[word] += branch.probability
            unfinished.sort(reverse=True)
            least = max(_WORTH_A_PASS, 0.4 * max(whole.values(), default=0))
            if not unfinished or passes == _MOST_PASSES:
                break
            if unfinished[0].probability < least and (whole or passes):
                break
            chosen = [
                b for b in unfinished[:_BRANCHES] if b.probability > unfinished[0].probability / 5
            ]
            del unfinished[: len(chosen)]
            branches = []
            for (p, path, text), row in zip(chosen, self._next(chosen), strict=True):
                if text.strip() == "*":
                    doubled = float(row[self._pieces.starting_with("*")].sum())
                    whole[text + "*"] += p * doubled
                    whole[text] += p * (1 - doubled)
                    continue
                if text.strip() or in_word:
                    row = row * self._pieces.joins
                    whole[text] += p * max(1 - float(row.sum()), 0)
                elif closed and not text:
                    row = row * (1 - self._pieces.joins)
                    row /= max(float(row.sum()), 1e-30)
                ends += p * float(row[self._translator.end]) * (not text)
                for piece in np.flatnonzero(row > _NEGLIGIBLE / max(p, 1e-9)).tolist():
                    if spelt := self._pieces.texts[piece]:
                        branches.append(
                            _Branch(p * float(row[piece]), (*path, piece), text + spelt)
                        )
        guesses = [Guess(text, p) for text, p in whole.items()] + [Guess("", ends, ends=True)]
        return guesses + [Guess(b.text, b.probability, whole=False) for b in unfinished]

    def _next(self, branches: Sequence[_Branch]) -> Floats:
        """The distribution of the piece after each branch, in at most one pass."""
        paths, followers = [branch.path for branch in branches], self._pieces.followers
        if missing := [path for path in paths if path not in self._nodes]:
            if self.give_up():
                raise AbandonedError
            draft = missing[0]
            for _ in range(_DRAFTED):
                if (piece := followers.get(draft[-2:], followers.get(draft[-1:]))) is not None:
                    draft += (piece,)
            self._grow([*missing, draft])
        rows: Floats = self._decoding.probabilities_of([self._nodes[path] for path in paths])
        for path, best in zip(paths, rows.argmax(axis=1).tolist(), strict=True):
            followers[path[-2:]] = followers[path[-1:]] = best
        return rows

    def _grow(self, paths: Sequence[Path]) -> None:
        requests: list[tuple[int, int]] = []
        for path in paths:
            known = len(path)
            while path[:known] not in self._nodes:
                known -= 1
            for length in range(known, len(path)):
                self._nodes[path[: length + 1]] = len(self._decoding) + len(requests)
                requests.append((self._nodes[path[:length]], path[length]))
        self._decoding.grow(requests, score=False)


class NeuralModel:
    """Keeps the last few sentences in the decoder. `ask` is for one thread at a time."""

    def __init__(self, translator: "Translator") -> None:
        pieces = Pieces(translator.pieces)
        self._sentences = lru_cache(maxsize=3)(partial(NeuralSentence, translator, pieces))

    def sentence(self, source: str, syntax: Syntax = COMMON) -> NeuralSentence:
        return self._sentences(source, syntax)

    def ask(
        self,
        source: str,
        typed: str,
        in_word: bool,
        give_up: Callable[[], bool] = _never,
        syntax: Syntax = COMMON,
    ) -> list[Guess]:
        sentence = self.sentence(source, syntax)
        sentence.give_up = give_up
        return sentence.guesses(typed, in_word)


def _finished(text: str, pattern: "regex.Pattern[str]") -> str | None:
    """The word or mark that the text begins with, if the text shows where that ends."""
    match = pattern.match(text)
    word = match.group() if match else ""
    first = len(word) - len(word.lstrip())
    if word.strip() and is_unspaced(word[first]):
        return word[: first + 1]
    may_go_on = not word.strip() or is_alphanumeric(word[-1]) or word.strip() == "*"
    return None if word == text and may_go_on else word
