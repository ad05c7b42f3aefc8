"""The background thread that keeps one project's engine current."""

import logging
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

from enface.assets.memory.watch import MemoryWatch
from enface.jobs.child import ChildProcess
from enface.priority import mark_background
from enface.project.project import Project
from enface.session.events import Listener

if TYPE_CHECKING:
    from enface.session.engine import Engine
    from enface.session.engine_loader import EngineLoader

State = Literal["loading", "training", "ready", "empty", "failed"]

_PAUSE_S = 2.0  # later rounds wait until the translator has been still for this long
_QUIET_S = 0.5  # a later round that takes less is not announced

_log = logging.getLogger(__name__)


class Upkeep:
    def __init__(
        self,
        project: Project,
        listener: Listener,
        complain: Callable[[str], None],
        deliver: Callable[["Engine"], None],
    ) -> None:
        self._project, self._listener = project, listener
        self._complain, self._deliver = complain, deliver
        self.state: State = "loading"
        self.units = 0
        self.ready = False
        self.last_activity = 0.0
        self._wanted, self._stopped = threading.Event(), threading.Event()
        self._worker: ChildProcess | None = None
        threading.Thread(target=self._run, name="upkeep", daemon=True).start()

    def request(self) -> None:
        """Something on disk may have changed."""
        self._wanted.set()

    def stop(self) -> None:
        self._stopped.set()
        self._wanted.set()
        if self._worker:
            self._worker.stop()

    def _run(self) -> None:
        mark_background()
        loader = None
        while not self._stopped.is_set():
            memories = MemoryWatch(self._project)
            try:
                loader = loader or self._first_load()
                self._train()
                if self.ready:
                    self._wait_for_pause()
                self._load(loader)
                self.state = "failed" if loader.failed else "ready" if self.units else "empty"
            except Exception as error:  # the thread must outlive any one round
                _log.exception("upkeep failed")
                self._complain(f"The models of {self._project.root} could not be loaded: {error}")
                self.state = "failed"
            self.ready = True
            while not self._wanted.wait(memories.interval) and not memories.changed():
                pass
            self._wait_for_pause()
            self._wanted.clear()

    def _first_load(self) -> "EngineLoader":
        from enface.session.engine_loader import (
            EngineLoader,
        )  # slow: numpy, KenLM and CLDR

        loader = EngineLoader(self._project, self._complain)
        self._load(loader)
        return loader

    def _load(self, loader: "EngineLoader") -> None:
        if not self._stopped.is_set() and (engine := loader.load()):
            self._deliver(engine)
        self.units = loader.contents.units if loader.contents else 0

    def _train(self) -> None:
        if self._stopped.is_set():
            return
        job = f"Learning from {self._project.root.name} ({self._project.target_language})"
        began, announced = time.monotonic(), False

        def report(step: str, done: float) -> None:
            nonlocal announced
            if not self.ready or time.monotonic() - began > _QUIET_S:
                announced, self.state = True, "training"
                self._listener.progress(job, step, done)

        self._worker = ChildProcess(self._project)
        try:
            problems = self._worker.run(report)
        finally:
            if announced:
                self._listener.finished(job)
        if not self._stopped.is_set():
            for problem in problems:
                self._complain(problem)

    def _wait_for_pause(self) -> None:
        while (left := self.last_activity + _PAUSE_S - time.monotonic()) > 0:
            if self._stopped.wait(left):
                return
