"""The server's life after `initialize`, and the table of what answers each method."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, Any, BinaryIO

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams, JsonRpcInvalidRequest
from pygls.io_ import run
from pygls.protocol import default_converter
from pygls.server import JsonRPCServer

from enface.formats.memory_file import MEMORY_SUFFIXES
from enface.formats.table import all_suffixes
from enface.futures import after
from enface.lsp import actions, completion, hover, memory, source
from enface.lsp.faults import Faults
from enface.lsp.handshake import (
    ACTION_COMMAND,
    CONCORDANCE_COMMAND,
    PAUSE_COMMAND,
    RESUME_COMMAND,
    STATUS_COMMAND,
    Client,
)
from enface.lsp.messages import ACTIVITY, SOURCE
from enface.lsp.notifier import Notifier
from enface.lsp.protocol import Protocol
from enface.lsp.session import Session

if TYPE_CHECKING:
    from pygls.io_ import Writer

_Handler = Callable[[Session, Any], object]

# An editor may kill the server once `shutdown` is answered, so the writes come first. Any that
# take longer, as behind an import, are waited for at the exit.
_SHUTDOWN_S = 10
_SUFFIXES = ",".join(suffix[1:] for suffix in (*all_suffixes(), *MEMORY_SUFFIXES, ".gz"))
_WATCHED = ("**/enface.toml", f"**/*.{{{_SUFFIXES}}}")

# Each takes the command's arguments.
_COMMANDS: dict[str, _Handler] = {
    STATUS_COMMAND: lambda session, _: session.workspace.status(),
    ACTION_COMMAND: actions.take,
    CONCORDANCE_COMMAND: memory.concordance,
    PAUSE_COMMAND: lambda session, _: session.logbook.set_paused(True),
    RESUME_COMMAND: lambda session, _: session.logbook.set_paused(False),
}


def _execute_command(session: Session, params: types.ExecuteCommandParams) -> object:
    if params.command not in _COMMANDS:
        raise JsonRpcInvalidParams(f"There is no command {params.command}.")
    return _COMMANDS[params.command](session, params.arguments)


def _code_actions(session: Session, params: types.CodeActionParams) -> object:
    document = session.documents.get(params.text_document.uri)
    of_log = session.logbook.actions(document, params) if document else []
    return after(actions.code_actions(session, params), lambda others: others + of_log)


# `handshake` announces these to the client.
_HANDLERS: dict[str, _Handler] = {
    types.TEXT_DOCUMENT_DID_OPEN: Session.did_open,
    types.TEXT_DOCUMENT_DID_CHANGE: Session.did_change,
    types.TEXT_DOCUMENT_DID_SAVE: Session.did_save,
    types.TEXT_DOCUMENT_DID_CLOSE: Session.did_close,
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: Session.did_change_files,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: Session.did_change_folders,
    types.TEXT_DOCUMENT_INLINE_COMPLETION: completion.inline_completion,
    types.TEXT_DOCUMENT_COMPLETION: completion.menu,
    types.TEXT_DOCUMENT_HOVER: hover.hover,
    types.TEXT_DOCUMENT_DEFINITION: source.definition,
    types.TEXT_DOCUMENT_CODE_ACTION: _code_actions,
    types.WORKSPACE_EXECUTE_COMMAND: _execute_command,
    ACTIVITY: Session.did_act,
    SOURCE: source.source_view,
}


class Server(JsonRPCServer):
    def __init__(self, client: Client, writer: "Writer") -> None:
        super().__init__(Protocol, default_converter)
        self.protocol.set_writer(writer)
        notifier = Notifier(self.protocol, client)
        self._faults = Faults(notifier.message)
        self._session = Session(client, notifier, self.protocol)
        self._shut_down = False
        self._exited = threading.Event()
        life_cycle = {types.INITIALIZED: self._start, types.SHUTDOWN: self._stop}
        for method, handler in (_HANDLERS | life_cycle).items():
            self.feature(method)(self._guarded(method, handler))
        self.feature(types.EXIT)(lambda _params: self._exited.set())

    def answer(self, incoming: BinaryIO) -> int:
        """Answers until `exit` or the end of the input, and returns the exit status."""
        try:
            # pygls's usual loop hands each header line to another thread and back. This does not.
            run(self._exited, incoming, self.protocol, logging.getLogger("pygls"))
        finally:
            if not self._shut_down:
                self._session.close()
            self._session.workspace.drain()
        return 1 if self._exited.is_set() and not self._shut_down else 0

    def _start(self, session: Session, _params: object) -> None:
        if session.client.watches_files:
            watchers = [types.FileSystemWatcher(pattern) for pattern in _WATCHED]
            options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
            watch = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            params = types.RegistrationParams([watch])
            self.protocol.send_request(types.CLIENT_REGISTER_CAPABILITY, params)
        session.workspace.start()

    def _stop(self, session: Session, _params: object) -> None:
        self._shut_down = True
        session.close()
        session.workspace.drain(_SHUTDOWN_S)

    def _guarded(self, method: str, handler: _Handler) -> Callable[[Any], object]:
        def guarded(params: Any) -> object:
            if self._shut_down:
                raise JsonRpcInvalidRequest("The server has shut down.")
            try:
                answer = handler(self._session, params)
                return self._guard_later(method, answer) if isinstance(answer, Future) else answer
            except JsonRpcException:
                raise
            except Exception as error:
                # An empty answer, because editors show each error response to the user.
                self._faults.report(method, error)
                return None

        return guarded

    def _guard_later(self, method: str, answer: Future[object]) -> Future[object]:
        guarded: Future[object] = Future()

        def finish(_: object) -> None:
            if isinstance(error := answer.exception(), Exception):
                self._faults.report(method, error)
            guarded.set_result(None if error else answer.result())

        answer.add_done_callback(finish)
        return guarded
