"""One editor's session: its open documents, kept in step with the workspace."""

from lsprotocol import types

from enface.lsp.documents import Document, path_of
from enface.lsp.handshake import Client
from enface.lsp.notifier import Notifier
from enface.project.workspace import Workspace


class Session:
    def __init__(self, client: Client, notifier: Notifier) -> None:
        self.notifier = notifier
        self.client = client
        roots = [path for uri in client.root_uris if (path := path_of(uri))]
        self.workspace = Workspace(roots, notifier)
        self.documents: dict[str, Document] = {}  # by URI; files only

    def did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        uri, text = params.text_document.uri, params.text_document.text
        if path := path_of(uri):
            self.documents[uri] = Document(
                uri, path, text, self.client.encoding, params.text_document.version
            )
            self.workspace.open(path, text)

    def did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        if document := self.documents.get(params.text_document.uri):
            document.version = params.text_document.version
            for change in params.content_changes:
                document.apply(change)
            self.workspace.change(document.path, document.text)

    def did_save(self, params: types.DidSaveTextDocumentParams) -> None:
        if document := self.documents.get(params.text_document.uri):
            self.workspace.save(document.path)

    def did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        if document := self.documents.pop(params.text_document.uri, None):
            self.workspace.close_document(document.path)

    def did_change_files(self, params: types.DidChangeWatchedFilesParams) -> None:
        paths = [path for change in params.changes if (path := path_of(change.uri))]
        self.workspace.files_changed(paths)
