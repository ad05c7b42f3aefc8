"""Ghost text, and the alternatives in the completion menu."""

from concurrent.futures import Future

from lsprotocol import types

from enface.futures import after
from enface.lsp.documents import Document, LineUntilCursor
from enface.lsp.session import Session
from enface.session.workspace import Suggestion

_LONGEST_LABEL = 80


def _asked(
    session: Session, params: types.InlineCompletionParams | types.CompletionParams
) -> tuple[Document, int] | None:
    """The document and the cursor, unless this is a block of work without suggestions."""
    if (document := session.documents.get(params.text_document.uri)) is None:
        return None
    cursor = document.offset(params.position)
    session.logbook.asked_at(document, cursor, cursor)
    return (document, cursor) if session.logbook.is_suggesting(document) else None


def inline_completion(
    session: Session, params: types.InlineCompletionParams
) -> Future[types.InlineCompletionList | None] | None:
    if not (asked := _asked(session, params)):
        return None
    document, cursor = asked
    invoked = params.context.trigger_kind == types.InlineCompletionTriggerKind.Invoked
    line = document.line_until(cursor)

    def item(suggestion: Suggestion | None) -> types.InlineCompletionList | None:
        if suggestion is None:
            return None
        session.logbook.answered(document, line, [suggestion], in_menu=False)
        covered = line.range_from(suggestion.start)
        return types.InlineCompletionList(
            [types.InlineCompletionItem(suggestion.text, range=covered)]
        )

    return after(session.workspace.suggest(document.path, cursor, invoked), item)


def menu(
    session: Session, params: types.CompletionParams
) -> Future[types.CompletionList | None] | None:
    if not (asked := _asked(session, params)):
        return None
    document, cursor = asked
    line = document.line_until(cursor)

    def listed(alternatives: list[Suggestion]) -> types.CompletionList | None:
        session.logbook.answered(document, line, alternatives, in_menu=True)
        return _menu_of(line, alternatives) if alternatives else None

    return after(session.workspace.alternatives(document.path, cursor), listed)


def _menu_of(line: LineUntilCursor, alternatives: list[Suggestion]) -> types.CompletionList:
    # Editors rank items by how well they match the text that they replace. With one range and one
    # filter text for all, the ranks are equal and `sort_text` decides.
    start = min(alternative.start for alternative in alternatives)
    covered = line.range_from(start)
    items = [
        types.CompletionItem(
            label=_label(alternative.text),
            kind=types.CompletionItemKind.Text,
            detail=alternative.detail or None,
            sort_text=f"{rank:04}",
            filter_text=line.text[start : line.cursor] or None,
            insert_text_mode=types.InsertTextMode.AsIs,
            text_edit=types.TextEdit(
                covered, line.text[start : alternative.start] + alternative.text
            ),
        )
        for rank, alternative in enumerate(alternatives)
    ]
    return types.CompletionList(is_incomplete=True, items=items)


def _label(text: str) -> str:
    line = " ".join(text.split()) or "␣"
    return line if len(line) <= _LONGEST_LABEL else line[: _LONGEST_LABEL - 1] + "…"
