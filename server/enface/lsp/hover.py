"""The hover: the source sentence, matches, terms and examples."""

from collections.abc import Sequence
from concurrent.futures import Future

from lsprotocol import types

from enface.futures import after, now
from enface.lsp.session import Session
from enface.text.markup import as_markdown
from enface.text.notes import Note, plain


def hover(session: Session, params: types.HoverParams) -> Future[types.Hover | None]:
    if (document := session.documents.get(params.text_document.uri)) is None:
        return now(None)

    def written(notes: Sequence[Note]) -> types.Hover | None:
        if not notes:
            return None
        if session.client.markdown_hover:
            return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, as_markdown(notes)))
        text = "\n\n".join("\n".join(map(plain, note)) for note in notes)
        return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, text))

    return after(session.workspace.notes(document.path, document.offset(params.position)), written)
