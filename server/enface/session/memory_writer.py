"""An editing session's own writes to the memory."""

import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future

from enface.errors import EnfaceError
from enface.memory.database import WRITER_PATIENCE_S, BusyError
from enface.memory.store import Store
from enface.project.project import Project
from enface.scheduler import Job, Worker

_RETRY_S = 0.2

_Change = Callable[[Store], object]


class MemoryWriter:
    """An import may hold the store for minutes. The changes then wait, and the worker does not."""

    def __init__(self, project: Project, worker: Worker, complain: Callable[[str], None]) -> None:
        self._project, self._complain = project, complain
        self._waiting: deque[tuple[_Change, float, Future[None]]] = deque()
        self._job = Job(worker, self._write, essential=True)

    def write(self, change: _Change) -> Future[None]:
        """Changes are made in order. The user is told of one that fails."""
        over: Future[None] = Future()
        self._waiting.append((change, time.monotonic() + WRITER_PATIENCE_S, over))
        self._job.schedule()
        return over

    def _write(self) -> None:
        if not self._waiting:
            return
        change, deadline, over = entry = self._waiting.popleft()
        try:
            with self._project.open_store(patient=False) as store:
                change(store)
        except EnfaceError as error:
            if isinstance(error, BusyError) and time.monotonic() < deadline:
                self._waiting.appendleft(entry)
                self._job.schedule_within(_RETRY_S)
                return
            self._complain(str(error))
        finally:
            if self._waiting and self._waiting[0] is not entry:
                self._job.schedule()
        over.set_result(None)
