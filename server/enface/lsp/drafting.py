"""The action that drafts the rest of the sentence."""

import re
from concurrent.futures import Future
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from enface.lsp.handshake import DRAFT_COMMAND, DRAFT_KIND
from enface.lsp.session import Session
from enface.project.futures import now, then

_TITLE = "Draft the rest of the sentence"
# Outside Insert mode, Neovim's cursor is on the last character typed and not after it.
_UNDER_CURSOR = re.compile(r"""[\w ,'’](?="?\r?$)""", re.MULTILINE)


def code_actions(session: Session, params: types.CodeActionParams) -> list[types.CodeAction]:
    uri, context = params.text_document.uri, params.context
    document = session.documents.get(uri)
    # Offered on request only: it applies everywhere, and would put a light bulb on every line.
    unasked = context.trigger_kind == types.CodeActionTriggerKind.Automatic
    wanted = not context.only or any(f"{DRAFT_KIND}.".startswith(f"{k}.") for k in context.only)
    if document is None or unasked or not wanted:
        return []
    cursor = document.offset(params.range.end)
    if last := _UNDER_CURSOR.match(document.text, cursor):
        cursor = last.end()
    if not session.workspace.can_draft(document.path, cursor):
        return []
    place = document.range(cursor, cursor).end
    arguments = [uri, document.version, place.line, place.character]
    command = types.Command(_TITLE, DRAFT_COMMAND, arguments=arguments)
    return [types.CodeAction(_TITLE, kind=DRAFT_KIND, command=command)]


def draft(session: Session, arguments: Any) -> Future[None]:
    match arguments:
        case [str(uri), int(version), int(line), int(character)]:
            place = types.Position(line, character)
        case _:
            raise JsonRpcInvalidParams(f"{DRAFT_COMMAND} takes the arguments of its code action.")
    document = session.documents.get(uri)
    if document is None or document.version != version:
        return now(None)

    def insert(text: str) -> None:
        if not text:
            session.notifier.message("info", "enface has nothing to add to this sentence.")
        elif document.version == version:
            edit = types.TextEdit(types.Range(place, place), text)
            session.notifier.apply(_TITLE, uri, version, edit)

    return then(session.workspace.draft(document.path, document.offset(place)), insert)
