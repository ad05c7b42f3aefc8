"""The thread that reviews a project's open documents, in the pauses of the typing."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING

from enface.align.focus import Locator
from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.priority import collect_in_a_pause, mark_background
from enface.project.files import fingerprint
from enface.project.project import Source
from enface.review.snapshot import ReviewCancelledError, Snapshot
from enface.text.edits import Finding

if TYPE_CHECKING:
    from enface.review.findings import Review
    from enface.session.project_session import ProjectSession

_PAUSE_S = 0.4
_LONGEST_PAUSE_S = 1.5
_GLANCE_S = 1.0  # how often files are looked at, since not every editor watches them

_log = logging.getLogger(__name__)


@dataclass
class _Watched:
    text: str
    due: float = 0
    pause: float = _PAUSE_S  # a long review would seldom end within a short pause
    saved: str | None = None  # a saved text that the features have not yet seen
    findings: tuple[str, Sequence[Finding]] | None = None
    inputs: Sequence[Path] = ()
    on_disk: object = None
    aligned: tuple[Source | None, Assets, Locator | None] | None = None
    waiting: list[Future[Sequence[Finding]]] = field(default_factory=list)


class Reviewer:
    """Any thread may call it."""

    def __init__(self, assistant: "ProjectSession") -> None:
        self._assistant = assistant
        self._documents: dict[Path, _Watched] = {}
        self._jobs: list[Callable[[], None]] = []
        self._changed = threading.Condition()
        self._stopped = False
        self._review: Review | None = None
        threading.Thread(target=self._run, name="review", daemon=True).start()

    def watch(self, path: Path, text: str) -> None:
        """The document is new, or has changed."""
        with self._changed:
            if document := self._documents.get(path):
                idle = document.due == inf
                document.text, document.due = text, time.monotonic() + document.pause
                if idle:  # else the thread wakes by itself, and need not on every key
                    self._changed.notify()
            else:
                self._documents[path] = _Watched(text)
                self._changed.notify()

    def saved(self, path: Path) -> None:
        with self._changed:
            if document := self._documents.get(path):
                document.saved, document.due = document.text, 0
                self._jobs.append(partial(self._report_save, path, document))
                self._changed.notify()

    def forget(self, path: Path) -> None:
        with self._changed:
            if document := self._documents.pop(path, None):
                self._jobs.append(partial(self._leave, path, document))
                self._changed.notify()

    def again(self) -> None:
        """Something that every document depends on has changed."""
        with self._changed:
            for document in self._documents.values():
                if document.due == inf:
                    document.due = time.monotonic() + _PAUSE_S / 4
            self._changed.notify()

    def latest(self, path: Path, text: str) -> Sequence[Finding] | None:
        """None unless this very text has been reviewed."""
        document = self._documents.get(path)
        findings = document.findings if document else None
        return findings[1] if findings and findings[0] == text else None

    def hurry(self, path: Path) -> Future[Sequence[Finding]]:
        """The findings of the present text; none if it changes first."""
        answer: Future[Sequence[Finding]] = Future()
        with self._changed:
            if (document := self._documents.get(path)) and self._assistant.assets:
                document.due = 0
                document.waiting.append(answer)
                self._changed.notify()
                return answer
        answer.set_result(())
        return answer

    def post(self, job: Callable[[], None]) -> None:
        """Runs before any review. The user is told of an `EnfaceError`."""
        with self._changed:
            self._jobs.append(job)
            self._changed.notify()

    def stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify()

    def _run(self) -> None:
        mark_background()
        while job := self._next():
            self._attempt(job)
            del job  # it may hold all of a closed document

    def _attempt(self, job: Callable[[], None]) -> None:
        try:
            job()
        except ReviewCancelledError:
            pass
        except EnfaceError as error:
            self._assistant.complain(str(error))
        except Exception:  # the thread must outlive any one job
            _log.exception("a review failed")

    def _next(self) -> Callable[[], None] | None:
        with self._changed:
            while not self._jobs:
                if self._stopped:
                    return None
                if not self._documents or not self._assistant.assets:
                    self._changed.wait()
                    continue
                path, document = min(self._documents.items(), key=lambda item: item[1].due)
                if (left := document.due - time.monotonic()) <= 0:
                    document.due = inf
                    waiting, document.waiting = document.waiting, []
                    return partial(self._go_through, path, document, waiting)
                if not self._changed.wait(min(left, _GLANCE_S)) and left > _GLANCE_S:
                    return self._glance
            return self._jobs.pop(0)

    def _glance(self) -> None:
        collect_in_a_pause()
        for document in list(self._documents.values()):
            if document.due == inf and fingerprint(document.inputs) != document.on_disk:
                document.due = 0

    def _leave(self, path: Path, document: _Watched) -> None:
        for answer in document.waiting:
            answer.set_result(())
        self._attempt(partial(self._report_save, path, document))
        for feature in self._assistant.features:
            feature.left(path)

    def _go_through(
        self, path: Path, document: _Watched, waiting: list[Future[Sequence[Finding]]]
    ) -> None:
        text, began = document.text, time.thread_time()
        try:
            self._attempt(partial(self._report_save, path, document))
            self._inspect(path, document, text)
            document.pause = min(max(time.thread_time() - began, _PAUSE_S), _LONGEST_PAUSE_S)
        finally:
            for answer in waiting:
                answer.set_result(self.latest(path, text) or ())

    def _report_save(self, path: Path, document: _Watched) -> None:
        if not self._assistant.assets:
            return  # until the first review
        with self._changed:
            saved, document.saved = document.saved, None
        if saved is not None and (snapshot := self._snapshot(path, document, saved, lambda: False)):
            for feature in self._assistant.features:
                self._attempt(partial(feature.saved, snapshot))

    def _inspect(self, path: Path, document: _Watched, text: str) -> None:
        from enface.review.findings import Review

        self._review = review = self._review or Review(
            self._assistant.project, self._assistant.complain
        )
        inputs = [*review.inputs(path), *self._assistant.project.source_files(path)]
        document.inputs, document.on_disk = inputs, fingerprint(inputs)
        snapshot = self._snapshot(
            path, document, text, lambda: document.text is not text or self._stopped
        )
        if snapshot is None:
            return
        self._assistant.read_glossary()
        for feature in self._assistant.features:
            self._attempt(partial(feature.reviewing, snapshot))
        findings = review.findings(snapshot)
        document.findings = text, findings
        if self._documents.get(path) is document:
            self._assistant.listener.reviewed(snapshot, findings)

    def _snapshot(
        self, path: Path, document: _Watched, text: str, superseded: Callable[[], bool]
    ) -> Snapshot | None:
        if not (assets := self._assistant.assets):
            return None
        try:
            source = self._assistant.source_of(path)
        except EnfaceError:
            return None  # the workspace tells the user
        # A locator remembers its scores, which makes the next review of the document quick.
        kept = (
            document.aligned[2]
            if document.aligned and document.aligned[:2] == (source, assets)
            else None
        )
        snapshot = Snapshot(assets, path, text, source, kept, superseded)
        document.aligned = source, assets, snapshot.locator
        return snapshot
