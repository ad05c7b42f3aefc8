"""Code actions. No edit is made to a text that has changed since the edit was worked out."""

from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from enface.futures import after, now
from enface.languages.words import is_alphabetic, is_unspaced
from enface.lsp.diagnostics import SOURCE_NAME, diagnostic
from enface.lsp.documents import Document
from enface.lsp.handshake import ACTION_COMMAND
from enface.lsp.offers import OfferedAction
from enface.lsp.session import Session
from enface.spans import Span
from enface.text.edits import Action, Edit, Finding

_TOO_LATE = "The text has changed since that action was offered, so nothing was done."


def code_actions(
    session: Session, params: types.CodeActionParams
) -> Future[list[types.CodeAction]]:
    if (document := session.documents.get(params.text_document.uri)) is None:
        return now([])
    context, client = params.context, session.client
    selection = Span(*sorted(map(document.offset, (params.range.start, params.range.end))))
    if _is_block_cursor(document.text, selection):
        selection = Span(selection.start, selection.start)
    asked = context.trigger_kind != types.CodeActionTriggerKind.Automatic
    at_finding = any(shown.source == SOURCE_NAME for shown in context.diagnostics)
    kinds = [str(getattr(kind, "value", kind)) for kind in context.only or ()]
    frozen = document.frozen()

    def written(action: Action, finding: Finding | None) -> types.CodeAction:
        offered = types.CodeAction(action.title, kind=action.kind)
        offered.is_preferred = action.preferred or None
        offered.diagnostics = [diagnostic(frozen, finding)] if finding else None
        if action.edits and client.takes_edits_inline:
            offered.edit = _workspace_edit(session, frozen, action.edits)
        if action.effect or offered.edit is None:
            offer = OfferedAction(frozen.uri, frozen.text, action, bool(offered.edit))
            number = session.offers.keep(offer)
            offered.command = types.Command(action.title, ACTION_COMMAND, arguments=[number])
        return offered

    offers = session.workspace.actions(document.path, selection, asked, kinds, at_finding)
    return after(offers, lambda all_: [written(*offer) for offer in all_])


def _is_block_cursor(text: str, selection: Span) -> bool:
    """In Helix and Kakoune the cursor is a selection of one character."""
    around = text[max(selection.start - 1, 0) : selection.end + 1]
    if selection.end - selection.start != 1 or any(map(is_unspaced, around)):
        return False
    is_word = is_alphabetic(selection.of(text)) and sum(map(is_alphabetic, around)) == 1
    return not is_word


def take(session: Session, arguments: Any) -> Future[None]:
    match arguments:
        case [int(number)]:
            offer = session.offers.get(number)
        case _:
            raise JsonRpcInvalidParams(f"{ACTION_COMMAND} takes the arguments of its code action.")
    document = session.documents.get(offer.uri) if offer else None
    if not offer or not document or not (offer.edited or document.text == offer.text):
        session.notifier.message("info", _TOO_LATE)
        return now(None)
    action, frozen = offer.action, document.frozen()

    def follow_up(applied: bool) -> None:
        if applied:
            session.workspace.take(document.path, action)

    def make(edits: Sequence[Edit]) -> None:
        if document.text != frozen.text:
            session.notifier.message("info", _TOO_LATE)
        elif edits:
            made = session.notifier.apply(action.title, _workspace_edit(session, frozen, edits))
            # An editor may hold back its answer until the command has been answered.
            after(made, follow_up)

    if action.later:
        return after(action.later(), make)
    if action.edits and not offer.edited:
        make(action.edits)
    else:
        session.workspace.take(document.path, action)
    return now(None)


def _workspace_edit(
    session: Session, document: Document, edits: Sequence[Edit]
) -> types.WorkspaceEdit:
    changes = [types.TextEdit(document.range(*edit.span), edit.text) for edit in edits]
    if not session.client.versions_edits:
        return types.WorkspaceEdit(changes={document.uri: changes})
    versioned = types.OptionalVersionedTextDocumentIdentifier(document.uri, document.version)
    return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(versioned, changes)])
