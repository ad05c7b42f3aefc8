"""One editor's session: its open documents, kept in step with the workspace."""

from lsprotocol import types
from pygls.protocol import JsonRPCProtocol

from enface.lsp.documents import Document, path_of
from enface.lsp.handshake import Client
from enface.lsp.logbook import Logbook
from enface.lsp.messages import ActivityParams
from enface.lsp.notifier import Notifier
from enface.lsp.offers import Offers
from enface.project.config import FILE_NAME
from enface.session.workspace import Workspace


class Session:
    def __init__(self, client: Client, notifier: Notifier, protocol: JsonRPCProtocol) -> None:
        self.notifier = notifier
        self.client = client
        roots = [path for uri in client.root_uris if (path := path_of(uri))]
        self.workspace = Workspace(roots, notifier)
        self.documents = notifier.documents  # by URI; files only
        self.offers = Offers()
        self.logbook = Logbook(client, self.workspace, notifier, protocol)

    def close(self) -> None:
        self.logbook.close()
        self.workspace.close()

    def did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        uri, text = params.text_document.uri, params.text_document.text
        if path := path_of(uri):
            self.documents[uri] = Document(
                uri, path, text, self.client.encoding, params.text_document.version
            )
            self.workspace.open(path, text)
            self.logbook.follow(self.documents[uri])

    def did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        if document := self.documents.get(params.text_document.uri):
            before = document.text
            splices = [document.apply(change) for change in params.content_changes]
            document.version = params.text_document.version
            # A client that sends the whole text does not say where the edit was.
            is_one = len(splices) == 1 and len(splices[0].removed) < len(before)
            cursor = splices[0].start + len(splices[0].inserted) if is_one else None
            self.workspace.change(document.path, document.text, cursor)
            self.logbook.changed(document, before, splices)

    def did_act(self, params: ActivityParams) -> None:
        if document := self.documents.get(params.text_document.uri):
            self.logbook.activity(document, params)

    def did_save(self, params: types.DidSaveTextDocumentParams) -> None:
        if document := self.documents.get(params.text_document.uri):
            self.workspace.save(document.path)
            self.logbook.saved(document)

    def did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        if document := self.documents.pop(params.text_document.uri, None):
            if self.workspace.paired(document.path):
                self.notifier.withdraw(document.uri)
            self.workspace.close_document(document.path)
            self.logbook.left(document)

    def did_change_folders(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        added, removed = (
            [path for folder in folders if (path := path_of(folder.uri))]
            for folders in (params.event.added, params.event.removed)
        )
        paired = [one for one in self.documents.values() if self.workspace.paired(one.path)]
        self.workspace.change_roots(added, removed)
        for document in paired:
            if not self.workspace.paired(document.path):
                self.notifier.withdraw(document.uri)
        for document in self.documents.values():
            self.logbook.follow(document)

    def did_change_files(self, params: types.DidChangeWatchedFilesParams) -> None:
        paths = [path for change in params.changes if (path := path_of(change.uri))]
        self.workspace.files_changed(paths)
        if any(path.name == FILE_NAME for path in paths):
            for document in self.documents.values():
                self.logbook.follow(document)
