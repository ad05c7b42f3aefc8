"""Passes the workspace's messages and progress on to the editor."""

import threading
from concurrent.futures import Future
from dataclasses import dataclass
from itertools import count

from lsprotocol import types
from pygls.protocol import JsonRPCProtocol

from enface.project.events import Level

_MESSAGE_TYPES = {
    "info": types.MessageType.Info,
    "warning": types.MessageType.Warning,
    "error": types.MessageType.Error,
}


@dataclass
class _Job:
    token: str
    step: str
    percentage: int
    begun: bool = False  # the client has accepted the token
    finished: bool = False


class Notifier:
    """A `project.events.Listener`; any thread may call it."""

    def __init__(self, protocol: JsonRPCProtocol, shows_progress: bool) -> None:
        self._protocol = protocol
        self._shows_progress = shows_progress
        self._jobs: dict[str, _Job] = {}
        self._serials = count(1)
        self._lock = threading.RLock()

    def message(self, level: Level, text: str) -> None:
        shown = types.ShowMessageParams(_MESSAGE_TYPES[level], text)
        self._protocol.notify(types.WINDOW_SHOW_MESSAGE, shown)

    def progress(self, job: str, step: str, fraction: float) -> None:
        if not self._shows_progress:
            return
        percentage = round(100 * min(max(fraction, 0.0), 1.0))
        with self._lock:
            known = self._jobs.get(job)
            if known is None:
                self._jobs[job] = _Job(f"enface/{next(self._serials)}", step, percentage)
                self._create(self._jobs[job])
            elif (step, percentage) != (known.step, known.percentage):
                known.step, known.percentage = step, percentage
                self._send(known, types.WorkDoneProgressReport(message=step, percentage=percentage))

    def finished(self, job: str) -> None:
        with self._lock:
            if known := self._jobs.pop(job, None):
                known.finished = True
                self._send(known, types.WorkDoneProgressEnd())

    def _create(self, job: _Job) -> None:
        params = types.WorkDoneProgressCreateParams(job.token)
        answer = self._protocol.send_request(types.WINDOW_WORK_DONE_PROGRESS_CREATE, params)
        answer.add_done_callback(lambda done: self._begin(job, done))

    def _begin(self, job: _Job, answer: Future[object]) -> None:
        if answer.cancelled() or answer.exception():
            return
        with self._lock:
            job.begun = True
            begin = types.WorkDoneProgressBegin(
                "enface", message=job.step, percentage=job.percentage
            )
            self._send(job, begin)
            if job.finished:
                self._send(job, types.WorkDoneProgressEnd())

    def _send(self, job: _Job, value: object) -> None:
        if job.begun:
            self._protocol.notify(types.PROGRESS, types.ProgressParams(job.token, value))
