"""Seeded edits and requests, against every feature at once.

ENFACE_RANDOM_SESSIONS=30 runs more sessions than the usual three.
"""

import asyncio
import os
import random
from pathlib import Path

import pytest
from lsprotocol import types

import kettle as k
from enface.features.keylog.core.replay import replayed
from lsp.bakery import CATALOGUE, DOOR, DOUGH, LOAF, MEMORY, SOURCES, write_project
from lsp.logged import log_keys, logs_in
from lsp.test_drafting import run
from lsp.typing_client import CODECS, Editor
from trees import fork, plant

STEPS = 150
SENTENCES = [*MEMORY, k.FILL, k.LAMP, k.SCALE, k.SCALE.replace("3", "4"), k.CORD]
PIECES = [
    *(*SENTENCES, *MEMORY.values(), k.TARTRE, k.VOYANT, " the oven door ", " cold water ", "four"),
    *(
        "é",
        "e\u0301",
        "😀",
        "𠮷",
        "設定",
        "שלום",
        "İ",
        "ß",
        " ",
        " ",
        ". ",
        "12",
        "1,5",
        "%s",
        "{a}",
    ),
    *("\n", "\n\n", "\r\n", "\r", "> ", "- ", "# ", "|", "`", "```\n", "[a](b)", "<b>", "*"),
    *("<!--", "-->", "---\n", '"', "\\", 'msgstr "', "#, fuzzy\n", "\u2028", "\t", "\ufeff", "\0"),
]
MORE_SETTINGS = """
[[documents]]
target = "comments/{path}"
source-in-comments = true
[[documents]]
target = "fork/{path}"
source-ref = "upstream/main"
[[documents]]
target = "diary/{path}"
"""
START = {
    "fr/kettle.md": k.TARGET,
    "fr/night.txt": SOURCES["night.txt"],
    "po/fr.po": CATALOGUE.replace('msgstr ""\n\nmsgid', f'msgstr "{MEMORY[DOOR]}"\n\nmsgid'),
    "comments/a.md": f"<!--\n{DOUGH}\n-->\n{MEMORY[DOUGH]}\n\n<!-- {LOAF} -->\n",
    "fork/a.md": k.SOURCE,
    "diary/a.md": "Ce matin, the baker allume le four.\n",
}
KINDS = [None, None, ["quickfix"], ["refactor.rewrite.translate"], ["refactor"]]
# With these, every action comes as a command, and the server then sends its edits.
CAPABILITIES = {
    "workspace": types.WorkspaceClientCapabilities(apply_edit=True),
    "window": types.WindowClientCapabilities(
        work_done_progress=True, show_document=types.ShowDocumentClientCapabilities(True)
    ),
}


class Typist(Editor):
    """One open document, and the things that someone does in it by chance."""

    chance: random.Random

    def whole(self, offset):
        """No editor has a position inside CRLF."""
        offset = min(max(offset, 0), len(self.text))
        return offset - (offset > 0 and self.text[offset - 1 : offset + 1] == "\r\n")

    def offset(self, position):
        places = range(len(self.text) + 1)
        return next(place for place in places if self.position(place) == position)

    def apply(self, edits):
        """Fails if an edit is at a place that the text does not have."""
        spans = [(self.offset(e.range.start), self.offset(e.range.end), e.new_text) for e in edits]
        changes = []
        for start, end, new in sorted(spans, key=lambda span: span[:2])[::-1]:
            span = types.Range(self.position(start), self.position(end))
            changes.append(types.TextDocumentContentChangePartial(span, new))
            self.text = self.text[:start] + new + self.text[end:]
        self.cursor = self.whole(self.cursor)
        self.send(*changes)

    async def command(self, name, *arguments):
        params = types.ExecuteCommandParams(name, arguments)
        await self.client.workspace_execute_command_async(params)

    async def actions(self):
        end = self.whole(self.cursor + self.chance.choice([0, 0, 3, 12, 200]))
        selection = types.Range(self.position(self.cursor), self.position(end))
        context = types.CodeActionContext([], only=self.chance.choice(KINDS))
        params = types.CodeActionParams(types.TextDocumentIdentifier(self.uri), selection, context)
        return await self.client.text_document_code_action_async(params)

    async def edit(self):
        erase = self.cursor - self.whole(self.cursor - self.chance.choice([0, 0, 0, 1, 9, 40]))
        self.type(self.chance.choice(PIECES), erase)
        self.cursor = self.whole(self.cursor)

    async def accept(self):
        if (text := await self.accepted()) is not None:
            assert text.startswith(self.text[: self.cursor])
            self.type(text[self.cursor : self.cursor + len(text) - len(self.text)])
            self.cursor = self.whole(self.cursor)

    async def act(self):
        offered = [one for one in await self.actions() or () if "keystroke" not in one.title]
        if action := offered and self.chance.choice(offered):
            await run(self, action)

    async def reload(self):
        self.text, self.cursor = self.chance.choice(["", *START.values()]), 0
        self.send(types.TextDocumentContentChangeWholeDocument(self.text))

    async def keep(self):
        self.save()

    async def search(self):
        await self.command("enface.concordance", self.uri, self.chance.choice(PIECES))

    async def pause(self):
        await self.command("enface.pauseLog")
        await self.edit()
        await self.command("enface.resumeLog")

    async def revise_source(self):
        name = self.chance.choice(["en/kettle.md", "en/night.txt"])
        blocks = (self.root / name).read_text("utf-8").split("\n\n")
        at = self.chance.randrange(len(blocks))
        blocks[at : at + self.chance.randint(0, 1)] = self.chance.sample(SENTENCES, 1)
        plant(self.root, {name: "\n\n".join(blocks)})
        changed = types.FileEvent((self.root / name).as_uri(), types.FileChangeType.Changed)
        self.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([changed]))

    async def move_folder(self):
        folders = [types.WorkspaceFolder(self.root.as_uri(), "site")], []
        event = types.WorkspaceFoldersChangeEvent(*self.chance.sample(folders, 2))
        params = types.DidChangeWorkspaceFoldersParams(event)
        self.client.workspace_did_change_workspace_folders(params)

    async def step(self):
        if self.chance.random() < 0.6:
            self.cursor = self.whole(self.chance.randint(0, len(self.text)))
        common = [self.edit] * 8 + [self.act] * 6 + [self.accept] * 3 + [self.revise_source] * 2
        rare = [self.keep, self.reload, self.search, self.pause, self.move_folder]
        await self.chance.choice(common + rare)()
        requests = [self.hover, self.menu, self.source, self.definition, self.actions]
        await asyncio.gather(*(request() for request in self.chance.sample(requests, 2)))


@pytest.mark.parametrize("seed", range(int(os.environ.get("ENFACE_RANDOM_SESSIONS", 3))))
async def test_the_server_never_fails_and_never_drifts(root, client, capfd, seed):
    chance, encoding = random.Random(seed), list(CODECS)[seed % len(CODECS)]
    settings = (log_keys(root) / "enface.toml").read_text()
    files = {"enface.toml": f'glossaries = ["terms.tsv"]\n{settings}{MORE_SETTINGS}'}
    fork(root, files | START | {"en/kettle.md": k.SOURCE, "terms.tsv": "oven\tfour\n"})
    typists = {name: Typist(client, root) for name in START}

    @client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply(params):
        for typist in typists.values():
            if edits := params.edit.changes.get(typist.uri):
                typist.apply(edits)
        return types.ApplyWorkspaceEditResult(True)

    @client.feature(types.WINDOW_SHOW_MESSAGE_REQUEST)
    def answer(params):
        return params.actions[seed % len(params.actions)]

    general = types.GeneralClientCapabilities(position_encodings=[encoding])
    await Editor(client, root).start(general=general, **CAPABILITIES)
    for name, typist in typists.items():
        typist.chance, typist.encoding = chance, encoding
        await typist.open(name, START[name] + "$0")
    for _ in range(STEPS // 5):
        typist = chance.choice(list(typists.values()))
        for _ in range(5):
            await typist.step()
    for typist in typists.values():
        await typist.edit()
        await typist.actions()
    # The keystroke log is the server's own account of each text.
    texts = {(name, typist.text) for name, typist in typists.items()}
    async with asyncio.timeout(60):
        while not texts <= {(log.document, replayed(log)) for log in logs_in(root)}:
            await asyncio.sleep(0.1)
    assert [
        shown.message for shown in client.messages if shown.type == types.MessageType.Error
    ] == []
    assert capfd.readouterr().err == ""


async def test_the_editor_adds_and_removes_a_folder(editor, client, tmp_path):
    async def roots(added, removed):
        event = types.WorkspaceFoldersChangeEvent(
            *([types.WorkspaceFolder(folder.as_uri(), "site")] for folder in (added, removed))
        )
        client.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(event))
        return [Path(project["root"]) for project in (await editor.status())["projects"]]

    other = write_project(tmp_path / "other")
    assert (await editor.start()).workspace.workspace_folders.change_notifications
    assert await roots(other, editor.root) == [other]
    assert await roots(editor.root, other) == [editor.root]
