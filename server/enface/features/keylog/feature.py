"""Keeps what the logs show about terms up to date, while the translator works."""

import threading
import time
from typing import TYPE_CHECKING

from enface.errors import EnfaceError
from enface.features.keylog.logs import recent_logs
from enface.features.keylog.terms_file import read_log_terms
from enface.jobs.child import ChildProcess
from enface.review.feature import Feature
from enface.review.snapshot import Snapshot

if TYPE_CHECKING:
    from enface.session.project_session import ProjectSession

_WRITING_S = 0.5  # by then the log holds the keys before a save
_REST = 4  # times as long as the last study took, so that frequent saves cost little


class TermWatch(Feature):
    """The logs are studied at the start and after saves, in a process of low priority."""

    def __init__(self, assistant: "ProjectSession") -> None:
        super().__init__(assistant)
        self._wanted, self._closed = threading.Event(), threading.Event()
        self._worker: ChildProcess | None = None
        self._problems: set[str] = set()
        self._thread = threading.Thread(target=self._run, name="term-watch", daemon=True)

    def reviewing(self, snapshot: Snapshot) -> None:
        if self.project.config.keylog_enabled and not self._thread.ident:
            self._wanted.set()
            self._thread.start()

    def saved(self, snapshot: Snapshot) -> None:
        self._wanted.set()

    def close(self) -> None:
        self._closed.set()
        self._wanted.set()
        if self._worker:
            self._worker.stop()

    def _run(self) -> None:
        while self._wanted.wait() and not self._closed.wait(_WRITING_S):
            self._wanted.clear()
            began = time.monotonic()
            for problem in self._study():
                if problem not in self._problems and not self._closed.is_set():
                    self._problems.add(problem)
                    self.assistant.complain(f"No glossary entries are offered. {problem}")
            self._closed.wait(_REST * (time.monotonic() - began))

    def _study(self) -> list[str]:
        studied = {name: log.size for name, log in read_log_terms(self.project).logs.items()}
        try:
            if studied == recent_logs(self.project):
                return []
        except EnfaceError:
            return []  # the log's writer says so
        self._worker = ChildProcess(self.project, "terms")
        return self._worker.run(lambda step, done: None)
