"""The keystroke logs of a project's open translations."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING, Literal

from enface.errors import EnfaceError
from enface.features.keylog.core.alternation import Alternation
from enface.features.keylog.core.events import Log
from enface.features.keylog.core.log_journal import Journal
from enface.features.keylog.writer import LogWriter
from enface.project.files import fingerprint, read_text, relative_name
from enface.project.state import writing
from enface.review.feature import Feature

if TYPE_CHECKING:
    from enface.session.project_session import ProjectSession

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
class Sitting:
    journal: Journal
    writer: LogWriter
    disk: _Disk
    left: int | None = None  # when the document was closed


class Recording(Feature):
    """For one thread at a time. Every `now` is in milliseconds since 1970."""

    def __init__(self, assistant: "ProjectSession") -> None:
        super().__init__(assistant)
        config = self.project.config
        self._sittings: dict[Path, Sitting] = {}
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

    def sitting(self, path: Path, text: str, now: int, exact_times: bool) -> Sitting | None:
        """The document's log, brought up to this text. None unless logging is on."""
        if self.state != "on":
            return None
        sitting = self._sittings.get(path)
        if sitting and sitting.left is not None and now - sitting.left > _REOPENING_MS:
            self._end(lambda other: other is sitting)
        if path not in self._sittings:
            self._sittings[path] = self._begin(path, text, now, exact_times)
        sitting = self._sittings[path]
        if sitting.left is None:
            sitting.journal.catch_up(now, text)
        else:
            sitting.left = None
            sitting.disk.saved()
            sitting.journal.catch_up(now, text, "reload")
        if blocks := self._alternation:
            sitting.journal.assign(now, blocks.block, blocks.suggesting)
        return sitting

    def journal(self, path: Path) -> Journal | None:
        sitting = self._sittings.get(path)
        return sitting.journal if sitting and self.state == "on" else None

    def worked(self, now: int) -> None:
        if self._alternation:
            self._alternation.work(now)

    def leave(self, path: Path, now: int) -> None:
        self._end(lambda sitting: sitting.left is not None or self._failed)
        if sitting := self._sittings.get(path):
            sitting.journal.leave(now)
            sitting.left = now

    def pause(self, now: int) -> None:
        if self.state in ("on", "failed"):
            self._paused = True
            self._end(lambda sitting: not sitting.writer.begun or sitting.left is not None)
            for sitting in self._sittings.values():
                sitting.journal.pause(now)
            try:
                with writing(self.project.state, self.project.state / _PAUSE_MARK):
                    pass
            except EnfaceError as error:
                self.assistant.complain(f"Logging is paused only until the server stops. {error}")

    def resume(self) -> None:
        """After a failure, this tries again with new files."""
        if self.state in ("paused", "failed"):
            self._end(lambda _: self._failed)
            self._paused = self._failed = False
            if not self.project.state.is_symlink():
                with suppress(OSError):  # the next start is then paused, and shows it
                    (self.project.state / _PAUSE_MARK).unlink()

    def finish(self, now: int) -> None:
        """Waits a moment for the last events to reach the disk."""
        for sitting in self._sittings.values():
            if sitting.left is None:
                sitting.journal.leave(now)
            sitting.writer.close(wait=True)
        self._sittings.clear()

    def _begin(self, path: Path, text: str, now: int, exact_times: bool) -> Sitting:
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
                if source := self.assistant.source_of(path):
                    return replace(log, source_text=source.text)
            return log

        writer = LogWriter(project, path, head, self._fail)
        return Sitting(Journal(text, now, writer.add), writer, _Disk(path, project.target_language))

    def _end(self, is_over: Callable[[Sitting], bool]) -> None:
        for path, sitting in list(self._sittings.items()):
            if is_over(sitting):
                self._sittings.pop(path).writer.close()

    def _fail(self, problem: str) -> None:
        self._failed = True
        self.assistant.complain(
            f"Keys are no longer logged. {problem.rstrip('.')}. Resume the log to try again."
        )
