"""Completion against the clock: how long each answer may take, and what to do in the pauses."""

import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from enface.align.focus import Focus
from enface.session.completion_thread import CompletionThread
from enface.spans import Pair

if TYPE_CHECKING:
    from enface.neural.runtime import Translator
    from enface.predict.completer import Alternative
    from enface.session.decoder import NeuralThread
    from enface.session.engine import Engine

# After this the statistical side answers alone, in time for the whole to stay within 150 ms.
_NEURAL_PATIENCE_S = 0.135
# A suggestion grows by further words for so long; the neural model's surer ones for longer.
_GROWING_S, _GROWING_SURE_S = 0.006, 0.010
_SURE = 0.75


class Pacer:
    """For the completion thread alone. Until an engine comes, it has nothing to suggest."""

    def __init__(self, thread: CompletionThread) -> None:
        self._thread = thread
        self.engine: Engine | None = None
        self._neural: NeuralThread | None = None

    @property
    def translator(self) -> "Translator | None":
        """It holds no state, so long work with it should go to another thread."""
        return self._neural.translator if self._neural else None

    def use_engine(self, engine: "Engine") -> None:
        if self.engine:
            engine.completer.habits = self.engine.completer.habits
            self.engine.close()
        self.engine = engine
        self.use_neural(self._neural)

    def use_neural(self, neural: "NeuralThread | None") -> None:
        if self._neural and self._neural is not neural:
            self._neural.close()
        self._neural = neural
        if self.engine:
            self.engine.completer.use_neural(neural.side if neural else None)

    def close(self) -> None:
        self.use_neural(None)
        if self.engine:
            self.engine.close()

    def learn(self, pairs: Iterable[Pair]) -> None:
        if self.engine:
            self.engine.learn(pairs)

    def suggest(self, focus: Focus, insist: bool, upcoming: str, asked: float) -> str:
        if not self.engine:
            return ""
        completer, wanted = self.engine.completer, self._thread.is_wanted

        def hurry(chance: float) -> bool:
            allowed = _GROWING_SURE_S if self._neural and chance > _SURE else _GROWING_S
            return time.monotonic() - asked > allowed or wanted()

        def work_ahead() -> None:
            self._give_up_when(wanted)
            completer.work_ahead(focus, wanted)
            if self._neural and len(focus.typed) > len(focus.source) / 3:
                self._neural.foresee(upcoming)

        self._give_up_when(lambda: time.monotonic() - asked > _NEURAL_PATIENCE_S)
        ghost = completer.suggest(focus, insist, hurry)
        self._thread.leave_for_a_pause(work_ahead)
        return ghost

    def alternatives(self, focus: Focus, asked: float) -> "list[Alternative]":
        self._give_up_when(lambda: time.monotonic() - asked > _NEURAL_PATIENCE_S)
        return self.engine.completer.alternatives(focus) if self.engine else []

    def draft(self, focus: Focus) -> str:
        self._give_up_when(lambda: False)
        return self.engine.completer.draft(focus) if self.engine else ""

    def _give_up_when(self, condition: Callable[[], bool]) -> None:
        if self._neural:
            self._neural.give_up = condition
