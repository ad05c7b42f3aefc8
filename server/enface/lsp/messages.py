"""The messages that enface adds to the protocol. docs/protocol.md describes them."""

import attrs
from lsprotocol import types

SOURCE = "enface/source"
ACTIVITY = "enface/activity"
LOG_STATE = "enface/logState"


@attrs.define
class SourceParams:
    text_document: types.TextDocumentIdentifier
    position: types.Position
    revision: str | None = None  # of the source text that the client holds


@attrs.define
class SourceRequest:
    id: int | str
    params: SourceParams
    method: str = SOURCE
    jsonrpc: str = "2.0"


@attrs.define
class Source:
    uri: str
    range: types.Range
    # Both are left out where the source stands in the translation itself.
    revision: str | None = None
    text: str | None = None  # also left out where the client holds this revision


@attrs.define
class SourceResult:
    is_target: bool
    source: Source | None = None


@attrs.define
class ActivityParams:
    text_document: types.TextDocumentIdentifier
    time: int  # milliseconds since 1970
    # Either of the change that is sent next,
    version: int | None = None
    cause: str = ""
    # or of the cursor.
    cursor: types.Position | None = None
    anchor: types.Position | None = None
    shown: str | None = None
    accepted: str | None = None


@attrs.define
class ActivityNotification:
    params: ActivityParams
    method: str = ACTIVITY
    jsonrpc: str = "2.0"


@attrs.define
class LogState:
    uri: str
    state: str
    suggesting: bool
