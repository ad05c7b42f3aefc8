"""Two ways to the source sentence under the cursor: definition and the source view."""

from concurrent.futures import Future
from functools import lru_cache
from pathlib import Path

from lsprotocol import types

from enface.futures import Answer, after
from enface.lsp.documents import Document
from enface.lsp.messages import Source, SourceParams, SourceResult
from enface.lsp.session import Session
from enface.session.translation import SourceView
from enface.text.positions import Encoding


def definition(session: Session, params: types.DefinitionParams) -> Answer[types.Location | None]:
    def located(source: Source | None) -> types.Location | None:
        return types.Location(source.uri, source.range) if source else None

    document = session.documents.get(params.text_document.uri)
    return after(_find(session, document, params.position), located) if document else None


def source_view(session: Session, params: SourceParams) -> Answer[SourceResult]:
    def shown(source: Source | None) -> SourceResult:
        if source and source.revision == params.revision:
            source.text = None
        return SourceResult(is_target=True, source=source)

    document = session.documents.get(params.text_document.uri)
    if document is None or not session.workspace.paired(document.path):
        return SourceResult(is_target=False)
    return after(_find(session, document, params.position), shown)


def _find(session: Session, document: Document, position: types.Position) -> Future[Source | None]:
    frozen = document.frozen()

    def written(view: SourceView | None) -> Source | None:
        if view is None:
            return None
        if view.path == frozen.path:
            return Source(frozen.uri, frozen.range(*view.span))
        holder = _indexed(view.path, view.text, session.client.encoding)
        # A string remembers its hash, so this costs nothing while the source stays the same.
        revision = f"{hash((holder.uri, holder.text)):x}"
        return Source(holder.uri, holder.range(*view.span), revision, holder.text)

    return after(session.workspace.source_at(document.path, document.offset(position)), written)


@lru_cache(maxsize=4)
def _indexed(path: Path, text: str, encoding: Encoding) -> Document:
    return Document(path.as_uri(), path, text, encoding)
