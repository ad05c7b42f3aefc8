"""Gets a project's neural model ready in the background, asking first if that takes a download."""

import logging
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TYPE_CHECKING

from enface.errors import CancelledError, EnfaceError
from enface.futures import Answer
from enface.review.feature import Host
from enface.session.children import run_child

if TYPE_CHECKING:
    from enface.assets.neural.models import Choice
    from enface.neural.runtime import Translator

_YES, _NO = "Download", "No"
_UNSETTLED = ("loading", "not downloaded")
_HOW = "`enface train --download` fetches it."
_ALONE = "Completion goes on without the neural model."

_log = logging.getLogger(__name__)


class NeuralUpkeep:
    def __init__(self, host: Host, deliver: Callable[["Translator | None"], None]) -> None:
        self._host, self._project, self._deliver = host, host.project, deliver
        self._worker = host.scheduler.background
        self._asked = self._in_use = False
        self.name, self.ready = host.project.config.neural_model, False
        self.state, self.reason = "loading", ""
        self._start()

    def status(self) -> dict[str, str]:
        return {"name": self.name, "state": self.state, "reason": self.reason}

    def document_opened(self) -> None:
        """Only now is a question welcome. `enface train` may also have fetched the model since."""
        self._in_use = True
        if self.state in _UNSETTLED:
            self._start()

    def fail(self, error: BaseException) -> None:
        reason = str(error)
        if not isinstance(error, EnfaceError):
            _log.error("the neural model failed", exc_info=error)
            reason = f"{self.name} failed: {error}."
        self.state, self.reason = "failed", reason
        self._deliver(None)
        self._host.complain(f"{reason} {_ALONE}")

    def _start(self, download: bool = False) -> None:
        def ended(outcome: Future[None]) -> None:
            if (error := outcome.exception()) and not isinstance(error, CancelledError):
                self.fail(error)
            self.ready |= self.state != "preparing"

        self._worker.submit(partial(self._get_ready, download)).add_done_callback(ended)

    def _get_ready(self, download: bool) -> Answer[None]:
        if self.state not in _UNSETTLED:
            return None
        if self.name == "off":  # known without importing anything
            self.state, self.reason = "off", "The neural model is turned off in enface.toml."
            return None
        from enface.assets.neural.models import choose

        choice = choose(self._project)
        self.name = choice.name
        if choice.state == "ready":
            try:
                self._load(choice)
                return None
            except EnfaceError as error:
                if (choice := choose(self._project)).state == "ready":
                    raise
                self._host.complain(str(error))  # it was damaged and discarded, so it is made again
        if choice.state == "needs-download" and not download:
            self.state, self.reason = "not downloaded", f"{choice.reason} {_HOW}"
            self._ask(choice)
        elif choice.state == "none":
            self.state, self.reason = "none", choice.reason
            if self._project.config.neural_model != "auto":
                self._host.complain(f"{choice.reason} {_ALONE}")
        else:
            return self._prepare(download)
        return None

    def _prepare(self, download: bool) -> Future[None]:
        from enface.assets.neural.models import choose

        def load(problems: list[str]) -> None:
            if problems:
                raise EnfaceError(" ".join(problems))
            self._load(choose(self._project))

        self.state, self.reason = "preparing", ""
        job, listener = f"Preparing {self.name}", self._host.listener
        task = "download" if download else "convert"
        prepared = run_child(self._worker, self._project, task, partial(listener.progress, job))
        prepared.add_done_callback(lambda _: listener.finished(job))
        return self._worker.after(prepared, load)

    def _load(self, choice: "Choice") -> None:
        from enface.assets.neural.models import load

        self._deliver(load(choice, self._project))
        self.state, self.reason = "ready", ""

    def _ask(self, choice: "Choice") -> None:
        from enface.assets.neural import consent

        def answered(answer: str | None) -> None:
            if answer == _YES:
                self._start(download=True)
            elif answer == _NO:
                self._host.scheduler.write(partial(consent.remember_refusal, choice))

        if self._in_use and not self._asked and not consent.was_refused(choice):
            self._asked = True
            self._host.listener.ask(consent.question(choice), (_YES, _NO), answered)
