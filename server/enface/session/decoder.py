"""Runs the neural model on its own worker, so that a slow answer can be done without."""

from collections.abc import Callable, Sequence
from concurrent.futures import wait
from functools import partial
from typing import TYPE_CHECKING

from enface.assets.models.loading import MIXER_FILE, load_ranker
from enface.errors import CancelledError
from enface.predict.predictor import NeuralSide
from enface.predict.subwords import AbandonedError, Guess, NeuralModel
from enface.scheduler import Rank, Worker
from enface.text.inline import Syntax

if TYPE_CHECKING:
    from enface.neural.runtime import Translator

_GLANCE_S = 0.005


class Decoder:
    """For the completion worker."""

    def __init__(
        self, worker: Worker, translator: "Translator", fail: Callable[[Exception], None]
    ) -> None:
        self._worker, self._model, self._fail = worker, NeuralModel(translator), fail
        self._foreseen = ""
        self.give_up: Callable[[], bool] = lambda: False  # set for each piece of work
        self.side = NeuralSide(self._ask, load_ranker(MIXER_FILE))

    def foresee(self, source: str, syntax: Syntax) -> None:
        """Encodes a sentence that the translator has not reached yet."""
        if source and source != self._foreseen:
            self._foreseen = source
            self._worker.submit(partial(self._model.sentence, source, syntax), Rank.SPARE)

    def _ask(
        self, source: str, typed: str, in_word: bool, syntax: Syntax
    ) -> Sequence[Guess] | None:
        if (give_up := self.give_up)():
            return None

        def ask() -> Sequence[Guess] | None:
            return None if abandoned else self._model.ask(source, typed, in_word, give_up, syntax)

        abandoned = False
        answer = self._worker.submit(ask, Rank.URGENT)
        while not wait([answer], _GLANCE_S).done:
            if abandoned := give_up():
                return None  # what it has worked out by then serves the next key
        try:
            return answer.result()
        except (AbandonedError, CancelledError):
            return None
        except Exception as error:  # ONNX Runtime's own errors derive from nothing narrower
            self._fail(error)
            return None
