"""Keeps one project's engine current: it has the child train, and loads what that built."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, Literal

from enface.assets.memory.watch import MemoryWatch
from enface.errors import CancelledError
from enface.review.feature import Host
from enface.scheduler import Job, Rank
from enface.session.children import run_child

if TYPE_CHECKING:
    from enface.session.engine import Engine
    from enface.session.engine_loader import EngineLoader

State = Literal["loading", "training", "ready", "empty", "failed"]

_PAUSE_S = 2.0  # later rounds wait until the translator has been still for this long
_QUIET_S = 0.5  # a later round that takes less is not announced

_log = logging.getLogger(__name__)


class Upkeep:
    """Its jobs are in the background. Any thread may ask for a round."""

    def __init__(self, host: Host, deliver: Callable[["Engine | None"], None]) -> None:
        """`deliver` gets None if no engine can be made."""
        self._host, self._project, self._deliver = host, host.project, deliver
        self._worker = worker = host.scheduler.background
        self.state: State = "loading"
        self.units = 0
        self.ready = False
        self.last_activity = 0.0
        self._loader: EngineLoader | None = None
        self._memories: MemoryWatch | None = None
        self._wanted = self._training = False
        self._round = self._in_a_pause(self._train)
        self._loading = self._in_a_pause(self._finish)
        self._watch = Job(worker, self._look_at_memories, Rank.SPARE)
        self.request()

    def request(self) -> None:
        """Something on disk may have changed."""
        self._wanted = True
        self._round.schedule()

    def _in_a_pause(self, step: Callable[[], None]) -> Job:
        def work() -> None:
            if self.ready and (left := self.last_activity + _PAUSE_S - time.monotonic()) > 0:
                job.schedule(left)
                return
            try:
                step()
            except Exception as error:
                _log.exception("upkeep failed")
                self._host.complain(
                    f"The models of {self._project.root} could not be loaded: {error}"
                )
                self._end("failed")
                self._deliver(None)

        job = Job(self._worker, work, Rank.URGENT)
        return job

    def _train(self) -> None:
        if self._training:
            return  # the end of this round starts the next
        self._training, self._wanted = True, False
        self._memories = MemoryWatch(self._project)
        if self._loader is None:
            self._load()
        listener, project = self._host.listener, self._project
        job = f"Learning from {project.root.name} ({project.target_language})"
        began = time.monotonic()

        def report(step: str, done: float) -> None:
            if not self.ready or time.monotonic() - began > _QUIET_S:
                self.state = "training"
                listener.progress(job, step, done)

        def trained(outcome: Future[list[str]]) -> None:
            if self.state == "training":
                listener.finished(job)
            if not isinstance(error := outcome.exception(), CancelledError):
                for problem in [f"Training failed: {error}"] if error else outcome.result():
                    self._host.complain(problem)
                self._loading.schedule()

        run_child(self._worker, project, "train", report).add_done_callback(trained)

    def _finish(self) -> None:
        failed = self._load()
        self._end("failed" if failed else "ready" if self.units else "empty")

    def _load(self) -> bool:
        """Returns whether something could not be loaded."""
        from enface.session.engine_loader import EngineLoader  # slow: numpy, KenLM and CLDR

        self._loader = loader = self._loader or EngineLoader(self._project, self._host.complain)
        if engine := loader.load():
            self._deliver(engine)
        self.units = loader.contents.units if loader.contents else 0
        return loader.failed

    def _end(self, state: State) -> None:
        self.state, self.ready, self._training = state, True, False
        if self._wanted:
            self._round.schedule()
        elif self._memories and self._memories.interval:
            self._watch.schedule(self._memories.interval)

    def _look_at_memories(self) -> None:
        if self._training or not self._memories or not self._memories.interval:
            return
        if self._memories.changed():
            self.request()
        else:
            self._watch.schedule(self._memories.interval)
