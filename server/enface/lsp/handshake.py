"""Answers `initialize`, with the standard library alone.

Importing pygls and lsprotocol takes over half a second. It is done after this answer has gone,
while the editor prepares its next messages.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, BinaryIO, get_args

from enface import __version__
from enface.text.positions import Encoding

STATUS_COMMAND = "enface.status"
ACTION_COMMAND = "enface.takeAction"
CONCORDANCE_COMMAND = "enface.concordance"
PAUSE_COMMAND = "enface.pauseLog"
RESUME_COMMAND = "enface.resumeLog"
LOG_ACTION_KIND = "source.keylog"

_ACTION_KINDS = [
    "quickfix",
    *(f"refactor.rewrite.{kind}" for kind in ("translate", "match", "draft")),
    "refactor.memory",
    LOG_ACTION_KIND,
]
_COMMANDS = [STATUS_COMMAND, ACTION_COMMAND, CONCORDANCE_COMMAND, PAUSE_COMMAND, RESUME_COMMAND]
_INCREMENTAL = 2
_NOT_INITIALIZED = {"code": -32002, "message": "The first request must be `initialize`."}
_CAPABILITIES = {
    "textDocumentSync": {"openClose": True, "change": _INCREMENTAL, "save": True},
    "inlineCompletionProvider": {},
    # No trigger characters: a menu that opens by itself hides the ghost text and takes Tab.
    "completionProvider": {},
    "hoverProvider": True,
    "definitionProvider": True,
    "codeActionProvider": {"codeActionKinds": _ACTION_KINDS},
    "workspace": {"workspaceFolders": {"supported": True, "changeNotifications": True}},
    "executeCommandProvider": {"commands": _COMMANDS},
}


@dataclass(frozen=True)
class Client:
    """What the editor said of itself."""

    root_uris: list[str]
    encoding: Encoding
    markdown_hover: bool
    shows_progress: bool
    watches_files: bool
    versions_edits: bool
    applies_edits: bool
    shows_documents: bool
    reports_activity: bool = False  # it sends `enface/activity`, and shows the state of the log
    edits_by_command: bool = False  # it checks versions in `applyEdit`, but not in code actions

    @property
    def takes_edits_inline(self) -> bool:
        """Where the editor cannot tell that an action's edits are late, the server makes them."""
        return not self.applies_edits or (self.versions_edits and not self.edits_by_command)


def shake_hands(incoming: BinaryIO, write: Callable[[bytes], None]) -> Client | None:
    """None if the editor leaves first."""
    while (message := _read(incoming)) is not None and _at(message, "method") != "exit":
        if _at(message, "id") is None:
            continue
        if _at(message, "method") != "initialize":
            write(_framed(id=message["id"], error=_NOT_INITIALIZED))
            continue
        client = _client(_at(message, "params"))
        result = {
            "capabilities": {**_CAPABILITIES, "positionEncoding": client.encoding},
            "serverInfo": {"name": "enface", "version": __version__},
        }
        write(_framed(id=message["id"], result=result))
        return client
    return None


def _client(params: object) -> Client:
    can = _at(params, "capabilities")
    folders = [_at(folder, "uri") for folder in _at(params, "workspaceFolders") or ()]
    # Both lists are in the client's order of preference.
    encodings: list[Any] = [*(_at(can, "general.positionEncodings") or ()), "utf-16"]
    hover_formats = _at(can, "textDocument.hover.contentFormat") or ["plaintext"]
    return Client(
        root_uris=[uri for uri in folders or [_at(params, "rootUri")] if isinstance(uri, str)],
        encoding=next(name for name in encodings if name in get_args(Encoding)),
        markdown_hover=hover_formats[0] == "markdown",
        shows_progress=bool(_at(can, "window.workDoneProgress")),
        watches_files=bool(_at(can, "workspace.didChangeWatchedFiles.dynamicRegistration")),
        versions_edits=bool(_at(can, "workspace.workspaceEdit.documentChanges")),
        applies_edits=bool(_at(can, "workspace.applyEdit")),
        shows_documents=bool(_at(can, "window.showDocument.support")),
        reports_activity=bool(_at(params, "initializationOptions.reportsActivity")),
        edits_by_command=bool(_at(params, "initializationOptions.editsByCommand")),
    )


def _at(value: Any, path: str) -> Any:
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _read(incoming: BinaryIO) -> Any:
    """The next message; an empty one if it cannot be read, and None at the end of the input."""
    length = 0
    while header := incoming.readline():
        name, _, value = header.strip().partition(b":")
        if name.lower() == b"content-length" and value.strip().isdigit():
            length = int(value)
        elif not name and length:
            try:
                return json.loads(incoming.read(length)) or {}
            except ValueError:
                return {}
    return None


def _framed(**fields: object) -> bytes:
    body = json.dumps({"jsonrpc": "2.0", **fields}).encode()
    return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)
