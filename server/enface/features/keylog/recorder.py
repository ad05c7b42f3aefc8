"""The keystroke logs of a project's open translations."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Literal

from enface.errors import EnfaceError
from enface.features.keylog.core.alternation import Alternation
from enface.features.keylog.core.events import Log
from enface.features.keylog.core.log_journal import Journal
from enface.features.keylog.writer import LogWriter
from enface.project.files import fingerprint, read_text, relative_name
from enface.project.state import writing
from enface.review.feature import Host

State = Literal["off", "on", "paused", "failed"]

_PAUSE_MARK = "keylog-paused"  # a file, so that no restart ends a pause
_REOPENING_MS = 5000  # some editors reload a document by closing and opening it


class _Disk:
    """Tells a reload from an edit, which the protocol does not."""

    def __init__(self, path: Path, language: str) -> None:
        self._path, self._language = path, language
        self._seen = fingerprint([path])
        self._news: str | None = None

    def saved(self) -> None:
        self._seen, self._news = fingerprint([self._path]), None

    def has_brought(self, text: str) -> bool:
        if (now := fingerprint([self._path])) != self._seen:
            self._seen, self._news = now, None
            with suppress(EnfaceError):
                self._news = read_text(self._path, [self._language])
        if text != self._news:
            return False
        self._news = None
        return True


@dataclass
class OpenLog:
    journal: Journal
    writer: LogWriter
    disk: _Disk
    left: int | None = None  # when the document was closed


class Recorder:
    """For one thread at a time. Every `now` is in milliseconds since 1970."""

    def __init__(self, host: Host) -> None:
        self.host, self.project = host, host.project
        config = self.project.config
        self._logs: dict[Path, OpenLog] = {}
        self._paused = os.path.lexists(self.project.state / _PAUSE_MARK)
        self._failed = False
        minutes = config.alternate_minutes
        self._alternation = Alternation(minutes, Random()) if minutes else None

    @property
    def state(self) -> State:
        if not self.project.config.keylog_enabled:
            return "off"
        return "paused" if self._paused else "failed" if self._failed else "on"

    @property
    def suggesting(self) -> bool:
        """False in the blocks of the alternating mode that go without suggestions."""
        return self.state != "on" or not self._alternation or self._alternation.suggesting

    def status(self) -> dict[str, object]:
        return {"state": self.state, "suggesting": self.suggesting}

    def log_of(self, path: Path, text: str, now: int, exact_times: bool) -> OpenLog | None:
        """The document's log, brought up to this text. None unless logging is on."""
        if self.state != "on":
            return None
        opened = self._logs.get(path)
        if opened and opened.left is not None and now - opened.left > _REOPENING_MS:
            self._end(lambda other: other is opened)
        if path not in self._logs:
            self._logs[path] = self._begin(path, text, now, exact_times)
        opened = self._logs[path]
        if opened.left is None:
            opened.journal.catch_up(now, text)
        else:
            opened.left = None
            opened.disk.saved()
            opened.journal.catch_up(now, text, "reload")
        if blocks := self._alternation:
            opened.journal.assign(now, blocks.block, blocks.suggesting)
        return opened

    def journal(self, path: Path) -> Journal | None:
        opened = self._logs.get(path)
        return opened.journal if opened and self.state == "on" else None

    def worked(self, now: int) -> None:
        if self._alternation:
            self._alternation.work(now)

    def leave(self, path: Path, now: int) -> None:
        self._end(lambda opened: opened.left is not None or self._failed)
        if opened := self._logs.get(path):
            opened.journal.leave(now)
            opened.left = now

    def pause(self, now: int) -> None:
        if self.state in ("on", "failed"):
            self._paused = True
            self._end(lambda opened: not opened.writer.begun or opened.left is not None)
            for opened in self._logs.values():
                opened.journal.pause(now)
            self.host.scheduler.write(self._mark_pause)

    def resume(self) -> None:
        """After a failure, this tries again with new files."""
        if self.state in ("paused", "failed"):
            self._end(lambda _: self._failed)
            self._paused = self._failed = False
            self.host.scheduler.write(self._unmark_pause)

    def finish(self, now: int) -> None:
        for opened in self._logs.values():
            if opened.left is None:
                opened.journal.leave(now)
            opened.writer.close()
        self._logs.clear()

    def _mark_pause(self) -> None:
        try:
            with writing(self.project.state, self.project.state / _PAUSE_MARK):
                pass
        except EnfaceError as error:
            self.host.complain(f"Logging is paused only until the server stops. {error}")

    def _unmark_pause(self) -> None:
        if not self.project.state.is_symlink():
            with suppress(OSError):  # the next start is then paused, and shows it
                (self.project.state / _PAUSE_MARK).unlink()

    def _begin(self, path: Path, text: str, now: int, exact_times: bool) -> OpenLog:
        project = self.project
        log = Log(
            path.name,
            start_text=text,
            source_language=project.source_language,
            target_language=project.target_language,
            document=relative_name(path, project.root),
            began=now / 1000,
            exact_times=exact_times,
        )

        def head() -> Log:
            with suppress(EnfaceError):  # the editor has been told of a missing source
                if source := self.host.source_of(path):
                    return replace(log, source_text=source.text)
            return log

        writer = LogWriter(project, self.host.scheduler, path, head, self._fail)
        return OpenLog(Journal(text, now, writer.add), writer, _Disk(path, project.target_language))

    def _end(self, is_over: Callable[[OpenLog], bool]) -> None:
        for path, opened in list(self._logs.items()):
            if is_over(opened):
                self._logs.pop(path).writer.close()

    def _fail(self, problem: str) -> None:
        self._failed = True
        self.host.complain(
            f"Keys are no longer logged. {problem.rstrip('.')}. Resume the log to try again."
        )
