"""Gets a project's neural model ready in the background, asking first if that takes a download."""

import logging
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from enface.errors import EnfaceError
from enface.jobs.child import ChildProcess
from enface.project.project import Project
from enface.session.events import Listener

if TYPE_CHECKING:
    from enface.assets.neural.models import Choice
    from enface.session.decoder import NeuralThread

_YES, _NO = "Download", "No"
_UNSETTLED = ("loading", "not downloaded")
_HOW = "`enface train --download` fetches it."
_ALONE = "Completion goes on without the neural model."

_log = logging.getLogger(__name__)


class NeuralUpkeep:
    def __init__(
        self,
        project: Project,
        listener: Listener,
        complain: Callable[[str], None],
        deliver: Callable[["NeuralThread | None"], None],
    ) -> None:
        self._project, self._listener = project, listener
        self._complain, self._deliver = complain, deliver
        self._worker: ChildProcess | None = None
        self._busy = threading.Lock()
        self._stopped = self._asked = self._in_use = False
        self.name, self.ready = project.config.neural_model, False
        self.state, self.reason = "loading", ""
        self._start()

    def status(self) -> dict[str, str]:
        return {"name": self.name, "state": self.state, "reason": self.reason}

    def document_opened(self) -> None:
        """Only now is a question welcome. `enface train` may also have fetched the model since."""
        self._in_use = True
        if self.state in _UNSETTLED:
            self._start()

    def stop(self) -> None:
        self._stopped = True
        if self._worker:
            self._worker.stop()

    def _start(self, download: bool = False) -> None:
        threading.Thread(target=self._run, args=[download], name="neural", daemon=True).start()

    def _run(self, download: bool) -> None:
        with self._busy:
            try:
                if self.state in _UNSETTLED and not self._stopped:
                    self._get_ready(download)
            except Exception as error:
                self._fail(error)
            self.ready = True

    def _get_ready(self, download: bool) -> None:
        if self.name == "off":  # known without importing anything
            self.state, self.reason = "off", "The neural model is turned off in enface.toml."
            return
        from enface.assets.neural.models import choose

        choice = choose(self._project)
        self.name = choice.name
        if choice.state == "ready":
            try:
                self._load(choice)
                return
            except EnfaceError as error:
                if (choice := choose(self._project)).state == "ready":
                    raise
                self._complain(str(error))  # it was damaged and discarded, so it is made again
        if choice.state == "needs-download" and not download:
            self.state, self.reason = "not downloaded", f"{choice.reason} {_HOW}"
            self._ask(choice)
        elif choice.state == "none":
            self.state, self.reason = "none", choice.reason
            if self._project.config.neural_model != "auto":
                self._complain(f"{choice.reason} {_ALONE}")
        else:
            self.state, self.reason = "preparing", ""
            self._prepare(download)
            if not self._stopped:
                self._load(choose(self._project))

    def _prepare(self, download: bool) -> None:
        job = f"Preparing {self.name}"
        self._worker = ChildProcess(self._project, "download" if download else "convert")
        try:
            problems = self._worker.run(lambda step, done: self._listener.progress(job, step, done))
        finally:
            self._listener.finished(job)
        if problems and not self._stopped:
            raise EnfaceError(" ".join(problems))

    def _load(self, choice: "Choice") -> None:
        from enface.assets.neural.models import load
        from enface.session.decoder import NeuralThread

        self._deliver(NeuralThread(load(choice, self._project), self._fail))
        self.state, self.reason = "ready", ""

    def _ask(self, choice: "Choice") -> None:
        from enface.assets.neural import consent

        def answered(answer: str | None) -> None:
            if answer == _YES:
                self._start(download=True)
            elif answer == _NO:
                consent.remember_refusal(choice)

        if self._in_use and not self._asked and not consent.was_refused(choice):
            self._asked = True
            self._listener.ask(consent.question(choice), (_YES, _NO), answered)

    def _fail(self, error: Exception) -> None:
        reason = str(error)
        if not isinstance(error, EnfaceError):
            _log.error("the neural model failed", exc_info=error)
            reason = f"{self.name} failed: {error}."
        self.state, self.reason = "failed", reason
        self._deliver(None)
        self._complain(f"{reason} {_ALONE}")
