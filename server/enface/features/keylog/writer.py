"""Appends to one log in the background, so that a slow or a full disk never holds up a key."""

import os
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from enface.errors import EnfaceError
from enface.features.keylog.core.events import UNSEEN, Change, Event, Log, Saved
from enface.features.keylog.core.log_file import Check, head_bytes, record_bytes
from enface.features.keylog.logs import logs_folder, new_log_path
from enface.project.project import Project

_BATCH_S = 0.2
_PATIENCE_S = 2.0
_FOR_THE_USER_ALONE = 0o600


class LogWriter:
    """The file is made at the first edit or save, so a document that is only read leaves none."""

    def __init__(
        self,
        project: Project,
        document: Path,
        head: Callable[[], Log],
        failed: Callable[[str], None],
    ) -> None:
        """`head` and `failed` are called in the background."""
        self._project, self._document, self._head, self._failed = project, document, head, failed
        self._waiting: deque[Event | Check] = deque()
        self._news, self._closing = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, name="keylog", daemon=True)
        self._syncing: threading.Thread | None = None
        self._path: Path | None = None
        self.begun = False

    def add(self, record: Event | Check) -> None:
        self._waiting.append(record)
        self._news.set()
        is_edit = isinstance(record, Change) and record.cause not in UNSEEN
        if not self.begun and (is_edit or isinstance(record, Saved)):
            self.begun = True
            self._thread.start()

    def close(self, wait: bool = False) -> None:
        self._closing.set()
        self._news.set()
        if wait and self.begun:
            self._thread.join(_PATIENCE_S)

    def _run(self) -> None:
        try:
            log = self._head()
            with self._create(log) as file:
                file.write(head_bytes(log))
                while not self._closing.is_set():
                    self._news.clear()
                    self._append(file)
                    if not self._closing.wait(_BATCH_S):
                        self._news.wait()
                self._append(file)
        except OSError as error:
            self._discard_if_empty()
            self._failed(f"{self._project.state / 'logs'} cannot be written: {error.strerror}")
        except EnfaceError as error:
            self._failed(str(error))

    def _create(self, log: Log) -> BinaryIO:
        self._project.ensure_state()
        logs_folder(self._project).mkdir(exist_ok=True)
        self._path = path = new_log_path(self._project, self._document, log.began or 0)
        flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
        return os.fdopen(os.open(path, flags, _FOR_THE_USER_ALONE), "ab")

    def _discard_if_empty(self) -> None:
        with suppress(OSError):
            if self._path and not self._path.stat().st_size:
                self._path.unlink()

    def _append(self, file: BinaryIO) -> None:
        if not self._waiting:
            return
        if os.fstat(file.fileno()).st_nlink == 0:
            raise EnfaceError(f"The log of {self._document.name} was deleted while in use")
        while self._waiting:
            file.write(record_bytes(self._waiting.popleft()))
        file.flush()
        # On a busy disk this takes seconds, and the next keys must reach the system meanwhile.
        if not (self._syncing and self._syncing.is_alive()):
            copy = os.dup(file.fileno())
            self._syncing = threading.Thread(target=_sync, args=[copy], daemon=True)
            self._syncing.start()


def _sync(descriptor: int) -> None:
    with suppress(OSError):  # not every file system can
        os.fsync(descriptor)
    os.close(descriptor)
