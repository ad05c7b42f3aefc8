"""Completion against the clock: how long each answer may take, and what to do in the pauses."""

import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from enface.align.focus import Focus
from enface.scheduler import Job, Rank, Worker
from enface.text.pairs import Pair

if TYPE_CHECKING:
    from enface.predict.completer import Alternative
    from enface.session.decoder import Decoder
    from enface.session.engine import Engine

# After this the statistical side answers alone, in time for the whole to stay within 150 ms.
_NEURAL_PATIENCE_S = 0.135
# A suggestion grows by further words for so long; the neural model's surer ones for longer.
_GROWING_S, _GROWING_SURE_S = 0.006, 0.010
_SURE = 0.75
_PAUSE_S = 0.003  # lets an answer leave, and a burst of keys pass, before work ahead starts


class Pacer:
    """For the completion worker alone. Until an engine comes, it has nothing to suggest."""

    def __init__(self, worker: Worker) -> None:
        self._worker = worker
        self.engine: Engine | None = None
        self._decoder: Decoder | None = None
        self._ahead: Job | None = None

    def use_engine(self, engine: "Engine") -> None:
        if self.engine:
            engine.completer.habits = self.engine.completer.habits
            self.engine.close()
        self.engine = engine
        self.use_decoder(self._decoder)

    def use_decoder(self, decoder: "Decoder | None") -> None:
        self.stop_working_ahead()
        self._decoder = decoder
        if self.engine:
            self.engine.completer.use_neural(decoder.side if decoder else None)

    def close(self) -> None:
        if self.engine:
            self.engine.close()

    def stop_working_ahead(self) -> None:
        if self._ahead:
            self._ahead.cancel()

    def learn(self, pairs: Iterable[Pair]) -> None:
        if self.engine:
            self.engine.learn(pairs)

    def suggest(self, focus: Focus, insist: bool, upcoming: str, asked: float) -> str:
        if not self.engine:
            return ""
        completer, wanted = self.engine.completer, self._worker.is_wanted

        def hurry(chance: float) -> bool:
            allowed = _GROWING_SURE_S if self._decoder and chance > _SURE else _GROWING_S
            return time.monotonic() - asked > allowed or wanted()

        def work_ahead() -> None:
            self._give_up_when(wanted)
            completer.work_ahead(focus, wanted)
            if self._decoder and len(focus.typed) > len(focus.source) / 3:
                self._decoder.foresee(upcoming, focus.syntax)

        self._give_up_when(lambda: time.monotonic() - asked > _NEURAL_PATIENCE_S)
        ghost = completer.suggest(focus, insist, hurry)
        self._ahead = Job(self._worker, work_ahead, Rank.SPARE)
        self._ahead.schedule(_PAUSE_S)
        return ghost

    def alternatives(self, focus: Focus, asked: float) -> "list[Alternative]":
        self._give_up_when(lambda: time.monotonic() - asked > _NEURAL_PATIENCE_S)
        return self.engine.completer.alternatives(focus) if self.engine else []

    def draft(self, focus: Focus) -> str:
        self._give_up_when(lambda: False)
        return self.engine.completer.draft(focus) if self.engine else ""

    def _give_up_when(self, condition: Callable[[], bool]) -> None:
        if self._decoder:
            self._decoder.give_up = condition
