"""An editor for the protocol tests. Texts mark the cursor with `$0`."""

import asyncio
import re
from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path
from pytest_lsp import LanguageClient

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Editor:
    """Has one current document, and counts positions independently of the server."""

    def __init__(self, client: LanguageClient, root: Path) -> None:
        self.client, self.root = client, root
        self.encoding = "utf-16"
        self.uri = self.text = ""
        self.cursor = self.version = 0

    async def start(self, **capabilities) -> types.ServerCapabilities:
        params = types.InitializeParams(
            types.ClientCapabilities(**capabilities), root_uri=self.root.as_uri()
        )
        announced = (await self.client.initialize_session(params)).capabilities
        self.encoding = announced.position_encoding
        return announced

    async def status(self) -> dict:
        params = types.ExecuteCommandParams("enface.status")
        return await self.client.workspace_execute_command_async(params)

    async def ready(self) -> dict:
        async with asyncio.timeout(90):
            while not (status := await self.status())["ready"]:
                await asyncio.sleep(0.02)
        return status

    async def open(self, name: str, marked: str = "$0") -> None:
        self.uri = name if ":" in name else (self.root / name).as_uri()
        self.text, self.cursor = marked.replace("$0", ""), marked.index("$0")
        item = types.TextDocumentItem(self.uri, "plaintext", self.version, self.text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        await self.ready()

    def position(self, offset: int, text: str | None = None) -> types.Position:
        lines = re.split(r"\r\n|\r|\n", (self.text if text is None else text)[:offset])
        codec, unit = CODECS[self.encoding]
        return types.Position(len(lines) - 1, len(lines[-1].encode(codec)) // unit)

    def range_of(self, part: str, text: str) -> types.Range:
        start = text.index(part)
        return types.Range(self.position(start, text), self.position(start + len(part), text))

    def type(self, new: str, erase: int = 0) -> None:
        start = self.cursor - erase
        span = types.Range(self.position(start), self.position(self.cursor))
        self.text = self.text[:start] + new + self.text[self.cursor :]
        self.cursor = start + len(new)
        self.send(types.TextDocumentContentChangePartial(span, new))

    def send(self, *changes: types.TextDocumentContentChangeEvent) -> None:
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, changes))

    def save(self) -> None:
        Path(to_fs_path(self.uri)).write_bytes(self.text.encode())
        document = types.TextDocumentIdentifier(self.uri)
        self.client.text_document_did_save(types.DidSaveTextDocumentParams(document))

    def _here(self) -> dict:
        document = types.TextDocumentIdentifier(self.uri)
        return {"text_document": document, "position": self.position(self.cursor)}

    def after(self, span: types.Range, new: str) -> str:
        """The text as it would be after an edit that the server proposes."""
        assert span.end == self.position(self.cursor)
        start = next(i for i in range(self.cursor, -1, -1) if self.position(i) == span.start)
        return self.text[:start] + new + self.text[self.cursor :]

    async def accepted(self) -> str | None:
        """The text as it would be after Tab."""
        context = types.InlineCompletionContext(types.InlineCompletionTriggerKind.Automatic)
        params = types.InlineCompletionParams(context, **self._here())
        answer = await self.client.text_document_inline_completion_async(params)
        return answer and self.after(answer.items[0].range, answer.items[0].insert_text)

    async def menu(self) -> types.CompletionList | None:
        params = types.CompletionParams(**self._here())
        return await self.client.text_document_completion_async(params)

    async def hover(self) -> types.MarkupContent | None:
        answer = await self.client.text_document_hover_async(types.HoverParams(**self._here()))
        return answer and answer.contents

    async def definition(self) -> types.Location | None:
        params = types.DefinitionParams(**self._here())
        return await self.client.text_document_definition_async(params)

    async def source(self, **more):
        here = self.position(self.cursor)
        position = {"line": here.line, "character": here.character}
        params = {"textDocument": {"uri": self.uri}, "position": position, **more}
        return await self.client.protocol.send_request_async("enface/source", params)
