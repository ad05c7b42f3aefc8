"""Queries to the n-gram model of the target language."""

import math
import os
import sys
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from enface.errors import EnfaceError
from enface.learn.arrays import Floats, Table
from enface.learn.keys import APART, BEGIN
from enface.learn.kneser_ney import TWO_WORDS
from enface.learn.vocabulary import Vocabulary

try:
    import kenlm

    KENLM_FAULT = ""
except (ImportError, OSError) as error:
    KENLM_FAULT = f"kenlm, the library for n-gram models, does not load ({error})"

_NATS_A_DIGIT = math.log(10)


def kenlm_notice(own_model: str | None = None) -> str:
    """Empty if there is nothing to say."""
    unused = f"The language-model {own_model} is not used" if own_model else "Suggestions are worse"
    return KENLM_FAULT and f"{unused}, because {KENLM_FAULT}. Install enface again."


def _narrow(path: Path) -> bytes:
    """KenLM passes UTF-8 to a call that on Windows expects the code page. Short names are ASCII."""
    name = str(path.absolute())
    if sys.platform == "win32" and not name.isascii():
        import ctypes

        short = ctypes.create_unicode_buffer(1 << 15)
        if ctypes.windll.kernel32.GetShortPathNameW(name, short, len(short)):
            name = short.value
    return os.fsencode(name)


class NgramModel:
    """An ARPA or binary model in KenLM. A `foreign` one has plain words in place of keys."""

    def __init__(self, path: Path, foreign: bool = False) -> None:
        if KENLM_FAULT:
            raise EnfaceError(f"{path} cannot be used, because {KENLM_FAULT}")
        if not path.is_file():  # KenLM would read a pipe or a device for ever
            raise EnfaceError(f"{path} is not a usable n-gram model: there is no such file")
        config = kenlm.Config()
        config.show_progress = False
        config.arpa_complain = kenlm.ARPALoadComplain.NONE
        try:
            self._model = kenlm.Model(_narrow(path), config)
        except (OSError, UnicodeError) as error:
            raise EnfaceError(
                f"{path} is not a usable n-gram model: KenLM cannot read it"
            ) from error
        self._foreign = foreign
        self.alone = lru_cache(maxsize=1 << 13)(lambda key: self.log_probability((key,)))

    def scores(
        self, history: Sequence[str], keys: Sequence[str], then: Sequence[str] = (), order: int = 6
    ) -> Floats:
        """A row for each key: its log10 probability after the history, the length of the n-gram
        found, and the log10 probability of each key in `then` after it."""
        model, state, after, scratch = self._model, kenlm.State(), kenlm.State(), kenlm.State()
        context = history[1 - order :]
        if len(history) < order - 1:
            model.BeginSentenceWrite(state)
        else:
            model.NullContextWrite(state)
        if self._foreign:
            context, keys, then = self._plain(context), self._plain(keys), self._plain(then)
        for key in context:
            model.BaseScore(state, key, after)
            state, after = after, state
        values: list[float] = []
        score = model.BaseScore
        for key in keys:
            found = model.BaseFullScore(state, key, after)
            values += found.log_prob, found.ngram_length
            values += [score(after, later, scratch) for later in then]
        return np.array(values).reshape(len(keys), 2 + len(then))

    def log_probability(self, keys: Sequence[str]) -> float:
        """In nats. The keys start a sentence only if the first is `BEGIN`."""
        begins = BEGIN in keys[:1]
        words = self._plain(keys[begins:]) if self._foreign else keys[begins:]
        return float(self._model.score(" ".join(words), begins, False)) * _NATS_A_DIGIT

    def _plain(self, keys: Sequence[str]) -> list[str]:
        words = (key.removeprefix(APART) for key in keys)
        return [word if word in self._model else word.lower() for word in words]


class Successors:
    def __init__(self, vocabulary: Vocabulary, table: Table) -> None:
        self._vocabulary, self._table = vocabulary, table

    def after(self, history: Sequence[str], within: range, most: int) -> list[str]:
        """The commonest keys after the last two keys, and after the last one."""
        keys, ids = self._vocabulary.keys, self._vocabulary.ids
        *earlier, last = (
            len(keys) if key == BEGIN else ids.get(key, -1) for key in (BEGIN, *history[-2:])[-2:]
        )
        if last < 0:
            return []
        found = []
        for context in [*((i + 1) * TWO_WORDS + last for i in earlier if i >= 0), last]:
            words = self._table["word"][self._table.rows(context)]
            found += words[(words >= within.start) & (words < within.stop)][:most].tolist()
        return [keys[word] for word in found]
