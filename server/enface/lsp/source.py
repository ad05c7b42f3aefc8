"""Two ways to the source sentence under the cursor: definition and the source view."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types

from enface.lsp.documents import Document
from enface.lsp.messages import Source, SourceParams, SourceResult
from enface.lsp.session import Session
from enface.session.events import SourceView
from enface.text.positions import Encoding


class _Found(NamedTuple):
    view: SourceView
    translation: Document


def definition(session: Session, params: types.DefinitionParams) -> types.Location | None:
    found = _find(session, params)
    if found is None:
        return None
    holder = _holder(session, found)
    return types.Location(holder.uri, holder.range(*found.view.span))


def source_view(session: Session, params: SourceParams) -> SourceResult:
    document = session.documents.get(params.text_document.uri)
    if document is None or not session.workspace.translation(document.path):
        return SourceResult(is_target=False)
    found = _find(session, params)
    if found is None:
        return SourceResult(is_target=True)
    holder = _holder(session, found)
    source = Source(holder.uri, holder.range(*found.view.span))
    if holder is not document:
        # A string remembers its hash, so this costs nothing while the source stays the same.
        source.revision = f"{hash((holder.uri, holder.text)):x}"
        if source.revision != params.revision:
            source.text = holder.text
    return SourceResult(is_target=True, source=source)


def _find(session: Session, params: types.DefinitionParams | SourceParams) -> _Found | None:
    document = session.documents.get(params.text_document.uri)
    if document is None:
        return None
    view = session.workspace.source_at(document.path, document.offset(params.position))
    return _Found(view, document) if view else None


def _holder(session: Session, found: _Found) -> Document:
    """The document that the source sentence stands in."""
    if found.view.path == found.translation.path:
        return found.translation
    return _indexed(found.view.path, found.view.text, session.client.encoding)


@lru_cache(maxsize=4)
def _indexed(path: Path, text: str, encoding: Encoding) -> Document:
    return Document(path.as_uri(), path, text, encoding)
