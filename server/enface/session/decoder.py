"""Runs the neural model on a thread of its own, so that a slow answer can be done without."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TYPE_CHECKING

from enface.assets.models.loading import MIXER_FILE, load_ranker
from enface.predict.predictor import NeuralSide
from enface.predict.subwords import AbandonedError, Guess, NeuralModel

if TYPE_CHECKING:
    from enface.neural.runtime import Translator

_GLANCE_S = 0.005


class NeuralThread:
    def __init__(self, translator: "Translator", fail: Callable[[Exception], None]) -> None:
        self._model, self._fail = NeuralModel(translator), fail
        self.translator = translator
        self._decoder = ThreadPoolExecutor(1, "decoder")
        self._encoder = ThreadPoolExecutor(1, "encoder")
        self._foreseen = ""
        self.give_up: Callable[[], bool] = lambda: False  # set for each piece of work
        self.side = NeuralSide(self._ask, load_ranker(MIXER_FILE))

    def foresee(self, source: str) -> None:
        """Encodes a sentence that the translator has not reached yet."""
        if source and source != self._foreseen:
            self._foreseen = source
            self._encoder.submit(self._model.sentence, source)

    def close(self) -> None:
        for pool in (self._decoder, self._encoder):
            pool.shutdown(wait=False, cancel_futures=True)

    def _ask(self, source: str, typed: str, in_word: bool) -> Sequence[Guess] | None:
        if (give_up := self.give_up)():
            return None
        answer = self._decoder.submit(self._model.ask, source, typed, in_word, give_up)
        while not wait([answer], _GLANCE_S).done:
            if give_up():
                answer.cancel()  # what it has worked out by then serves the next key
                return None
        try:
            return answer.result()
        except AbandonedError:
            return None
        except Exception as error:  # ONNX Runtime's own errors derive from nothing narrower
            self._fail(error)
            return None
