"""The thread that works out completions, so that hover and the rest never queue behind them."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from typing import TypeVar

Result = TypeVar("Result")

_PAUSE_S = 0.003  # lets an answer leave, and a burst of keys pass, before the spare job starts

_log = logging.getLogger(__name__)


class CompletionThread:
    """Runs jobs in order. In a pause it runs the spare job, if one was left; then it sleeps."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._spare: Callable[[], None] | None = None
        threading.Thread(target=self._run, name="completion", daemon=True).start()

    def submit(self, work: Callable[[], Result]) -> Future[Result]:
        future: Future[Result] = Future()

        def job() -> None:
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

        self._jobs.put(job)
        return future

    def post(self, job: Callable[[], None]) -> None:
        self._jobs.put(job)

    def leave_for_a_pause(self, job: Callable[[], None]) -> None:
        """Called from a job. The spare one must return soon after `is_wanted` turns true."""
        self._spare = job

    def is_wanted(self) -> bool:
        return not self._jobs.empty()

    def stop(self) -> None:
        self._jobs.put(None)

    def _run(self) -> None:
        while True:
            spare, self._spare = self._spare, None
            try:
                job = self._jobs.get(timeout=_PAUSE_S if spare else None)
            except Empty:
                job = spare
            if job is None:
                return
            try:
                job()
            except Exception:
                _log.exception("background completion work failed")
