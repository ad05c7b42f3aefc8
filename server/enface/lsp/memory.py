"""The concordance command."""

from concurrent.futures import Future
from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from enface.futures import now
from enface.lsp.documents import path_of
from enface.lsp.handshake import CONCORDANCE_COMMAND
from enface.lsp.session import Session


def concordance(session: Session, arguments: Any) -> Future[None]:
    match arguments:
        case [str(uri), str(phrase)]:
            path = path_of(uri)
            return session.workspace.search(path, phrase) if phrase.strip() else now(None)
    raise JsonRpcInvalidParams(f"{CONCORDANCE_COMMAND} takes a document's URI and a phrase.")
