"""The five workers of a project. Nothing else in the server starts a thread."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from enum import IntEnum
from functools import partial
from typing import TypeVar

from enface.errors import CancelledError
from enface.futures import Answer, after, settle
from enface.priority import mark_background

_First = TypeVar("_First")
_Result = TypeVar("_Result")


class Rank(IntEnum):
    """Of the jobs that are due, the lowest rank runs first, and then the oldest."""

    URGENT = 0
    USUAL = 1
    SPARE = 2


class Job:
    """Work that can be scheduled again and again, and waits in its worker's queue at most once.

    An `essential` job writes or releases something. It runs even if the worker is stopped first.
    """

    def __init__(
        self,
        worker: "Worker",
        work: Callable[[], object],
        rank: Rank = Rank.USUAL,
        essential: bool = False,
        dropped: Callable[[], object] = lambda: None,
    ) -> None:
        self._worker = worker
        self.work, self.rank, self.essential, self.dropped = work, rank, essential, dropped

    @property
    def is_scheduled(self) -> bool:
        return self in self._worker.queue

    def schedule(self, delay: float = 0) -> None:
        """If it is waiting already, this moves it."""
        self._worker.enqueue(self, delay, postpone=True)

    def schedule_within(self, delay: float) -> None:
        """If it is waiting already, it runs no later than it would have."""
        self._worker.enqueue(self, delay, postpone=False)

    def cancel(self) -> None:
        self._worker.dequeue(self)


class Worker:
    """One thread, which starts with the first job. Any thread may call it."""

    def __init__(self, name: str, failed: Callable[[Exception], None], yields: bool) -> None:
        """`failed` is told of a posted job's error. If it `yields`, it stands still for a key."""
        self._name, self._failed, self._yields = name, failed, yields
        self.queue: dict[Job, float] = {}  # with the time at which each is due
        self._changed = threading.Condition()
        self._running: Job | None = None
        self._has_thread = self._stopped = False

    def post(
        self,
        work: Callable[[], object],
        rank: Rank = Rank.USUAL,
        delay: float = 0,
        essential: bool = False,
    ) -> None:
        Job(self, work, rank, essential).schedule(delay)

    def submit(
        self, work: Callable[[], Answer[_Result]], rank: Rank = Rank.USUAL, essential: bool = False
    ) -> Future[_Result]:
        """The result or the error goes to the future; `CancelledError` if the work never runs."""
        future: Future[_Result] = Future()
        dropped = partial(future.set_exception, CancelledError())
        Job(self, partial(settle, future, work), rank, essential, dropped).schedule()
        return future

    def after(
        self, future: Future[_First], work: Callable[[_First], Answer[_Result]]
    ) -> Future[_Result]:
        """Runs the work here, once the future has its result."""
        return after(future, lambda result: self.submit(partial(work, result)))

    def is_wanted(self) -> bool:
        """Whether spare work should end."""
        return any(job.rank < Rank.SPARE for job in list(self.queue))

    def enqueue(self, job: Job, delay: float, postpone: bool) -> None:
        with self._changed:
            if job.essential or not self._stopped:
                due, known = time.monotonic() + delay, self.queue.get(job)
                if known is None or due < known:
                    self.queue[job] = due
                    self._wake()
                elif postpone:  # the thread wakes by itself, and need not on every key
                    self.queue[job] = due
                return
        job.dropped()

    def dequeue(self, job: Job) -> None:
        with self._changed:
            self.queue.pop(job, None)

    def stop(self) -> None:
        """Essential jobs still run, with no delay. The others are dropped."""
        with self._changed:
            self._stopped = True
            dropped = [job for job in self.queue if not job.essential]
            self.queue = {job: due for job, due in self.queue.items() if job.essential}
            self._changed.notify_all()
        for job in dropped:
            job.dropped()

    def drain(self, seconds: float | None = None) -> bool:
        """Waits until no essential job is left. False if that takes longer."""

        def is_drained() -> bool:
            return not any(job and job.essential for job in (self._running, *self.queue))

        with self._changed:
            return self._changed.wait_for(is_drained, seconds)

    def _wake(self) -> None:
        if not self._has_thread:
            self._has_thread = True
            threading.Thread(target=self._run, name=self._name, daemon=True).start()
        self._changed.notify_all()

    def _run(self) -> None:
        if self._yields:
            mark_background()
        while job := self._next():
            try:
                if isinstance(later := job.work(), Future):
                    later.add_done_callback(self._report)
            except CancelledError:
                pass
            except Exception as error:  # the thread must outlive any one job
                self._failed(error)
            job = later = None  # they may hold all of a closed document

    def _report(self, later: Future[object]) -> None:
        error = later.exception()
        if isinstance(error, Exception) and not isinstance(error, CancelledError):
            self._failed(error)

    def _next(self) -> Job | None:
        with self._changed:
            self._running = None
            self._changed.notify_all()
            while self.queue or not self._stopped:
                now = time.monotonic()
                if ready := [job for job, due in self.queue.items() if due <= now or self._stopped]:
                    self._running = job = min(ready, key=lambda job: job.rank)
                    del self.queue[job]
                    return job
                self._changed.wait(min(self.queue.values()) - now if self.queue else None)
            self._has_thread = False
            return None


class Scheduler:
    def __init__(self, failed: Callable[[Exception], None]) -> None:
        self.completion = Worker("completion", failed, yields=False)
        self.decoder = Worker("decoder", failed, yields=False)
        self.requests = Worker("requests", failed, yields=False)
        self.background = Worker("background", failed, yields=True)
        self.writer = Worker("writer", failed, yields=True)
        self.stopped = False

    def write(self, work: Callable[[], Answer[_Result]]) -> Future[_Result]:
        return self.writer.submit(work, essential=True)

    def stop(self) -> None:
        self.stopped = True
        for worker in (self.completion, self.decoder, self.requests, self.background, self.writer):
            worker.stop()

    def drain(self, seconds: float | None = None) -> bool:
        """Waits until all is written. False if that takes longer."""
        began = time.monotonic()
        # In this order, since the background hands its results to the writer.
        return self.background.drain(seconds) and self.writer.drain(
            seconds and max(began + seconds - time.monotonic(), 0)
        )
