"""Ghost text, and the alternatives in the completion menu."""

from lsprotocol import types

from enface.lsp.session import Session

_LONGEST_LABEL = 80


def inline_completion(
    session: Session, params: types.InlineCompletionParams
) -> types.InlineCompletionList | None:
    document = session.documents.get(params.text_document.uri)
    if document is None:
        return None
    cursor = document.offset(params.position)
    invoked = params.context.trigger_kind == types.InlineCompletionTriggerKind.Invoked
    suggestion = session.workspace.suggest(document.path, cursor, invoked)
    if suggestion is None:
        return None
    covered = document.range(suggestion.start, cursor)
    return types.InlineCompletionList([types.InlineCompletionItem(suggestion.text, range=covered)])


def menu(session: Session, params: types.CompletionParams) -> types.CompletionList | None:
    document = session.documents.get(params.text_document.uri)
    if document is None:
        return None
    cursor = document.offset(params.position)
    alternatives = session.workspace.alternatives(document.path, cursor)
    if not alternatives:
        return None
    # Editors rank items by how well they match the text that they replace. With one range and one
    # filter text for all, the ranks are equal and `sort_text` decides.
    start = min(alternative.start for alternative in alternatives)
    covered = document.range(start, cursor)
    items = [
        types.CompletionItem(
            label=_label(alternative.text),
            kind=types.CompletionItemKind.Text,
            detail=alternative.detail or None,
            sort_text=f"{rank:04}",
            filter_text=document.text[start:cursor] or None,
            insert_text_mode=types.InsertTextMode.AsIs,
            text_edit=types.TextEdit(
                covered, document.text[start : alternative.start] + alternative.text
            ),
        )
        for rank, alternative in enumerate(alternatives)
    ]
    return types.CompletionList(is_incomplete=True, items=items)


def _label(text: str) -> str:
    line = " ".join(text.split()) or "␣"
    return line if len(line) <= _LONGEST_LABEL else line[: _LONGEST_LABEL - 1] + "…"
