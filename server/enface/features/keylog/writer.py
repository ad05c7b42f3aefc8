"""Appends to one log on the writer, so that a slow or a full disk never holds up a key."""

import os
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from enface.errors import EnfaceError
from enface.features.keylog.core.events import UNSEEN, Change, Event, Log, Saved
from enface.features.keylog.core.log_file import Check, head_bytes, record_bytes
from enface.features.keylog.logs import logs_folder, new_log_path
from enface.project.project import Project
from enface.scheduler import Job, Rank, Scheduler

_BATCH_S = 0.2
_FOR_THE_USER_ALONE = 0o600


class LogWriter:
    """The file is made at the first edit or save, so a document that is only read leaves none."""

    def __init__(
        self,
        project: Project,
        scheduler: Scheduler,
        document: Path,
        head: Callable[[], Log],
        failed: Callable[[str], None],
    ) -> None:
        """`head` and `failed` are called on the writer."""
        self._project, self._document, self._head, self._failed = project, document, head, failed
        self._background = scheduler.background
        self._waiting: deque[Event | Check] = deque()
        self._job = Job(scheduler.writer, self._write, Rank.URGENT, essential=True)
        self._path: Path | None = None
        self._file: BinaryIO | None = None
        self._written = 0.0
        self.begun = self._closing = self._over = self._syncing = False

    def add(self, record: Event | Check) -> None:
        if self._over:
            return
        self._waiting.append(record)
        is_edit = isinstance(record, Change) and record.cause not in UNSEEN
        self.begun |= is_edit or isinstance(record, Saved)
        if self.begun and not self._job.is_scheduled:
            self._job.schedule_within(self._written + _BATCH_S - time.monotonic())

    def close(self) -> None:
        self._closing = True
        if self.begun:
            self._job.schedule()

    def _write(self) -> None:
        if self._over:
            return
        self._written, closing = time.monotonic(), self._closing
        try:
            self._append(self._file or self._create())
            if closing:
                self._end()
        except OSError as error:
            self._end()
            self._failed(f"{self._project.state / 'logs'} cannot be written: {error.strerror}")
        except EnfaceError as error:
            self._end()
            self._failed(str(error))

    def _create(self) -> BinaryIO:
        log = self._head()
        self._project.ensure_state()
        logs_folder(self._project).mkdir(exist_ok=True)
        self._path = path = new_log_path(self._project, self._document, log.began or 0)
        flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
        self._file = os.fdopen(os.open(path, flags, _FOR_THE_USER_ALONE), "ab")
        self._file.write(head_bytes(log))
        return self._file

    def _end(self) -> None:
        self._over = True
        with suppress(OSError):
            if self._file:
                self._file.close()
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
        if not self._syncing:
            self._syncing = True
            sync = partial(self._sync, os.dup(file.fileno()))
            self._background.post(sync, Rank.SPARE, essential=True)

    def _sync(self, descriptor: int) -> None:
        with suppress(OSError):  # not every file system can
            os.fsync(descriptor)
        os.close(descriptor)
        self._syncing = False
