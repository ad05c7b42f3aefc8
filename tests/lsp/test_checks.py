import asyncio
import subprocess
from contextlib import asynccontextmanager

import pytest_lsp
from lsprotocol import types

from lsp.bakery import ENFACE
from lsp.test_drafting import run
from lsp.typing_client import Editor
from trees import FOLDERS, LANGUAGES, plant

SOURCE = "Bake it 😀 for 20 minutes.\n\nLet it rest for 5 hours.\n"
TARGET = "Cuisez-le 😀 pendant 30 minutes.\n\nLaissez-le reposer 6 heures.\n"


@asynccontextmanager
async def editing(root):
    client = await pytest_lsp.ClientServerConfig([ENFACE, "serve", "--stdio"]).start()
    editor = Editor(client, root)
    try:
        await editor.start()
        await editor.open("target/a.md", (root / "target/a.md").read_text(encoding="utf-8") + "$0")
        yield editor
    finally:
        await client.shutdown_session()
        await client.stop()


async def diagnostics(editor, count):
    async with asyncio.timeout(60):
        while len(shown := editor.client.diagnostics.get(editor.uri, ())) != count:
            await asyncio.sleep(0.02)
    return shown


async def actions(editor, diagnostic):
    context = types.CodeActionContext([diagnostic], only=["quickfix"])
    document = types.TextDocumentIdentifier(editor.uri)
    params = types.CodeActionParams(document, diagnostic.range, context)
    offered = await editor.client.text_document_code_action_async(params)
    return {action.title: action for action in offered}


async def test_a_finding_is_mended_or_dismissed_for_good(tmp_path):
    configuration = LANGUAGES + FOLDERS + '[neural]\nmodel = "off"\n'
    plant(tmp_path, {"enface.toml": configuration, "source/a.md": SOURCE, "target/a.md": TARGET})
    async with editing(tmp_path) as editor:
        first, second = await diagnostics(editor, 2)
        assert (first.code, first.range) == ("number", editor.range_of("30", TARGET))
        assert first.related_information[0].location.range == editor.range_of("20", SOURCE)

        await run(editor, (await actions(editor, second))["Dismiss this number finding"])
        assert list(await diagnostics(editor, 1)) == [first]

    checked = subprocess.run([ENFACE, "check"], cwd=tmp_path, capture_output=True, text=True)
    assert [line.split(":")[1] for line in checked.stdout.splitlines()] == ["1"]

    async with editing(tmp_path) as editor:
        assert list(await diagnostics(editor, 1)) == [first]
        (edit,) = (await actions(editor, first))["Change to 20"].edit.changes[editor.uri]
        editor.send(types.TextDocumentContentChangePartial(edit.range, edit.new_text))
        await diagnostics(editor, 0)
