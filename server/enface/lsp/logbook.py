"""Feeds the keystroke log from the protocol's messages, and tells the editor whether it is on."""

import threading
import time
from collections.abc import Sequence
from typing import cast, get_args

from lsprotocol import types
from pygls.protocol import JsonRPCProtocol

from enface.features.keylog.core.events import Cause
from enface.features.keylog.core.log_journal import Hint, Splice
from enface.features.keylog.core.log_suggestions import Ghost
from enface.features.keylog.recorder import OpenLog, Recorder
from enface.lsp.documents import Document, LineUntilCursor
from enface.lsp.handshake import LOG_ACTION_KIND, PAUSE_COMMAND, RESUME_COMMAND, Client
from enface.lsp.messages import LOG_STATE, ActivityParams, LogState
from enface.lsp.notifier import Notifier
from enface.session.workspace import Suggestion, Workspace

_HINTS = {"key", *get_args(Cause)}
_FURTHEST_CLOCK_MS = 1 << 41
_NOTICES = {
    ("on", True): "enface logs your edits to translations, in .enface/logs on this machine. "
    "A code action pauses that.",
    ("on", False): "enface logs your edits, and makes no suggestions in this block of work.",
    ("paused", True): "The keystroke log is paused. A code action resumes it.",
}


class Logbook:
    """`answered` is for any thread, and the rest for the answering one. None waits for a disk."""

    def __init__(
        self, client: Client, workspace: Workspace, notifier: Notifier, protocol: JsonRPCProtocol
    ) -> None:
        self._client, self._workspace = client, workspace
        self._notifier, self._protocol = notifier, protocol
        self._recorders: dict[str, Recorder] = {}  # of the open translations, by URI
        self._used: set[Recorder] = set()
        self._announced: dict[str, LogState] = {}
        self._noticed: dict[Recorder, tuple[str, bool]] = {}
        self._stamp: ActivityParams | None = None  # of the change that comes next
        self._skew = 0  # of the editor's clock against ours
        self._paused = False  # then so is a project that is opened later
        self._lock = threading.Lock()

    def follow(self, document: Document) -> None:
        with self._lock:
            self._log_of(document, document.text, self._now())

    def changed(self, document: Document, before: str, splices: Sequence[Splice]) -> None:
        stamp, self._stamp = self._stamp, None
        now = self._now()
        hint: Hint = ""
        if stamp and (stamp.text_document.uri, stamp.version) == (document.uri, document.version):
            now, hint = stamp.time, cast(Hint, stamp.cause if stamp.cause in _HINTS else "")
        with self._lock:
            if log := self._log_of(document, before, now):
                # A key that is saved at once may be on disk before the server hears of it.
                is_key = all(len(one.removed + one.inserted) <= 1 for one in splices)
                if not hint and not is_key and log.disk.has_brought(document.text):
                    hint = "reload"
                log.journal.edit(now, splices, document.text, hint)
                recorder = self._recorders[document.uri]
                recorder.worked(now)
                self._announce(document.uri, recorder)

    def activity(self, document: Document, params: ActivityParams) -> None:
        now, skew = params.time, params.time - round(time.time() * 1000)
        if abs(skew) > _FURTHEST_CLOCK_MS:
            return
        self._skew = skew
        if params.cursor is None:
            self._stamp = params
            return
        cursor = document.offset(params.cursor)
        anchor = document.offset(params.anchor) if params.anchor else cursor
        with self._lock:
            if log := self._log_of(document, document.text, now):
                if params.accepted:
                    log.journal.accepted(now, params.accepted, cursor)
                log.journal.moved(now, cursor, anchor)
                if params.shown is not None:
                    log.journal.shown(now, Ghost(cursor, params.shown))

    def asked_at(self, document: Document, dot: int, mark: int) -> None:
        """Without a plugin, the places of requests are all that is known of the cursor."""
        with self._lock:
            now = self._now()
            log = self._log_of(document, document.text, now)
            if log and not self._client.reports_activity:
                log.journal.moved(now, dot, mark)

    def answered(
        self,
        document: Document,
        asked: LineUntilCursor,
        completions: Sequence[Suggestion],
        in_menu: bool,
    ) -> None:
        """Suggestions are on their way to the editor, which drops them if its text has changed."""
        text, cursor = asked.text, asked.cursor
        ghosts = [
            Ghost(cursor, one.text[cursor - one.start :])
            for one in completions
            if one.text.startswith(text[one.start : cursor])
        ]
        with self._lock:
            recorder = self._recorders.get(document.uri)
            journal = recorder.journal(document.path) if recorder else None
            if journal and ghosts and journal.text == text:
                if in_menu:
                    journal.listed(ghosts)
                elif not self._client.reports_activity:
                    journal.shown(self._now(), ghosts[0])

    def is_suggesting(self, document: Document) -> bool:
        recorder = self._recorders.get(document.uri)
        return recorder is None or recorder.suggesting

    def saved(self, document: Document) -> None:
        with self._lock:
            now = self._now()
            if log := self._log_of(document, document.text, now):
                log.disk.saved()
                log.journal.saved(now)

    def left(self, document: Document) -> None:
        with self._lock:
            self._announced.pop(document.uri, None)
            if recorder := self._recorders.pop(document.uri, None):
                recorder.leave(document.path, self._now())

    def set_paused(self, paused: bool) -> None:
        with self._lock:
            self._paused = paused
            for recorder in self._used:
                if paused:
                    recorder.pause(self._now())
                else:
                    recorder.resume()
        for document in self._notifier.documents.values():
            self.follow(document)
        if all(recorder.state == "off" for recorder in self._recorders.values()):
            self._notifier.message(
                "info", "No open document is logged: see `[keylog] enabled` in enface.toml."
            )

    def actions(self, document: Document, params: types.CodeActionParams) -> list[types.CodeAction]:
        """The way to pause for an editor that has no plugin."""
        self.asked_at(document, *map(document.offset, (params.range.end, params.range.start)))
        context = params.context
        wanted = not context.only or any(
            kind in ("source", LOG_ACTION_KIND) for kind in context.only
        )
        if not wanted or context.trigger_kind == types.CodeActionTriggerKind.Automatic:
            return []
        recorder = self._recorders.get(document.uri)
        if not recorder or recorder.state == "off" or self._client.reports_activity:
            return []
        is_on = recorder.state == "on"
        title = f"{'Pause' if is_on else 'Resume'} the keystroke log"
        command = types.Command(title, PAUSE_COMMAND if is_on else RESUME_COMMAND)
        return [types.CodeAction(title, kind=LOG_ACTION_KIND, command=command)]

    def close(self) -> None:
        with self._lock:
            self._recorders.clear()
            while self._used:
                self._used.pop().finish(self._now())

    def _now(self) -> int:
        return round(time.time() * 1000) + self._skew

    def _log_of(self, document: Document, text: str, now: int) -> OpenLog | None:
        paired = self._workspace.paired(document.path)
        recorder = paired.session.keylog.recorder if paired else None
        if (known := self._recorders.get(document.uri)) is not recorder:
            if known:  # the configuration has changed
                self._recorders.pop(document.uri).leave(document.path, now)
            if recorder:
                self._recorders[document.uri] = recorder
                self._used.add(recorder)
                if self._paused:
                    recorder.pause(now)
        self._announce(document.uri, recorder)
        exact = self._client.reports_activity
        return recorder.log_of(document.path, text, now, exact) if recorder else None

    def _announce(self, uri: str, recorder: Recorder | None) -> None:
        state = (recorder.state, recorder.suggesting) if recorder else ("off", True)
        if self._client.reports_activity:
            if self._announced.get(uri) != (news := LogState(uri, *state)):
                self._announced[uri] = news
                self._protocol.notify(LOG_STATE, news)
        elif recorder and self._noticed.get(recorder) != state:
            self._noticed[recorder] = state
            if state in _NOTICES:
                self._notifier.message("info", _NOTICES[state])
