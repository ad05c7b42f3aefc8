"""Passes the workspace's messages, questions, progress, findings and edits on to the editor."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from lsprotocol import types
from pygls.protocol import JsonRPCProtocol

from enface.futures import after
from enface.lsp.diagnostics import diagnostics
from enface.lsp.documents import Document
from enface.lsp.handshake import Client
from enface.review.listener import Level
from enface.review.snapshot import Snapshot
from enface.text.edits import Finding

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
    """A `review.listener.Listener`; any thread may call it."""

    def __init__(self, protocol: JsonRPCProtocol, client: Client) -> None:
        self._protocol = protocol
        self._client = client
        self.documents: dict[str, Document] = {}  # the session's
        self._jobs: dict[str, _Job] = {}
        self._serials = count(1)
        self._lock = threading.RLock()

    def message(self, level: Level, text: str) -> None:
        shown = types.ShowMessageParams(_MESSAGE_TYPES[level], text)
        self._protocol.notify(types.WINDOW_SHOW_MESSAGE, shown)

    def ask(
        self, question: str, answers: Sequence[str], answered: Callable[[str | None], None]
    ) -> None:
        def pass_on(reply: Future[types.MessageActionItem | None]) -> None:
            chosen = None if reply.cancelled() or reply.exception() else reply.result()
            answered(chosen.title if chosen else None)

        actions = [types.MessageActionItem(answer) for answer in answers]
        params = types.ShowMessageRequestParams(types.MessageType.Info, question, actions)
        reply = self._protocol.send_request(types.WINDOW_SHOW_MESSAGE_REQUEST, params)
        reply.add_done_callback(pass_on)

    def apply(self, label: str, edit: types.WorkspaceEdit) -> Future[bool]:
        params = types.ApplyWorkspaceEditParams(edit, label)
        answer = self._protocol.send_request(types.WORKSPACE_APPLY_EDIT, params)
        return after(answer, lambda result: bool(result.applied))

    def reviewed(self, snapshot: Snapshot, findings: Sequence[Finding]) -> None:
        with self._lock:
            for document in list(self.documents.values()):
                version = document.version  # before the text, which changes first
                if document.path == snapshot.path and document.text == snapshot.text:
                    found = diagnostics(document.uri, snapshot, findings, self._client.encoding)
                    self._publish(document.uri, found, version)

    def withdraw(self, uri: str) -> None:
        with self._lock:
            self._publish(uri, [], None)

    def _publish(self, uri: str, found: list[types.Diagnostic], version: int | None) -> None:
        params = types.PublishDiagnosticsParams(uri, found, version)
        self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def show(self, page: Path) -> None:
        if self._client.shows_documents:
            params = types.ShowDocumentParams(page.as_uri(), take_focus=True)
            self._protocol.send_request(types.WINDOW_SHOW_DOCUMENT, params)
        else:
            self.message("info", f"The results are in {page}")

    def progress(self, job: str, step: str, fraction: float) -> None:
        if not self._client.shows_progress:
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
