"""Seeded edits and requests, against every feature at once."""

import asyncio
import random

import pytest
from lsprotocol import types

from enface.keylog.replay import replayed
from lsp.bakery import CATALOGUE, MEMORY, SOURCES
from lsp.logged import log_keys, logs_in
from trees import fork, plant

PIECES = [
    *MEMORY,
    *MEMORY.values(),
    *("the oven", "é", "e\u0301", "😀", "𠮷", "設定", " ", " ", ". ", "12", "1,5", "%s", "{a}"),
    *("\n", "\n\n", "\r\n", "> ", "- ", "# ", "|", "`", "```\n", "[a](b)", "<b>", "<!--", "-->"),
    *('"', "\\", 'msgstr "', "#, fuzzy\n", "\u2028", "\t"),
]
START = {
    "fr/bread.md": "\n\n".join(list(MEMORY.values())[:3]) + "\n",
    "fr/night.txt": SOURCES["night.txt"],
    "po/fr.po": CATALOGUE,
}


async def actions(editor, chance):
    end = min(editor.cursor + chance.choice([0, 0, 3, 12]), len(editor.text))
    selection = types.Range(editor.position(editor.cursor), editor.position(end))
    context = types.CodeActionContext([], only=chance.choice([None, None, ["quickfix"]]))
    params = types.CodeActionParams(types.TextDocumentIdentifier(editor.uri), selection, context)
    return await editor.client.text_document_code_action_async(params)


@pytest.mark.parametrize("name", START)
async def test_the_server_never_fails_and_never_drifts(editor, client, capfd, name):
    chance = random.Random(name)
    fork(log_keys(editor.root), START)
    await editor.start()
    await editor.open(name, START[name] + "$0")
    for _ in range(120):
        editor.cursor = chance.randint(0, len(editor.text))
        editor.cursor -= editor.text[editor.cursor - 1 : editor.cursor + 1] == "\r\n"
        step = chance.random()
        if step < 0.5:
            erase = min(chance.choice([0, 0, 1, 9]), editor.cursor)
            start = editor.cursor - erase
            editor.type(
                chance.choice(PIECES), erase + (editor.text[start - 1 : start + 1] == "\r\n")
            )
        elif step < 0.56:
            editor.save()
        elif step < 0.62:
            sentences = chance.sample(list(MEMORY), 3)
            plant(
                editor.root, dict.fromkeys(["en/bread.md", "en/night.txt"], "\n\n".join(sentences))
            )
        requests = editor.hover(), editor.menu(), editor.source(), actions(editor, chance)
        await asyncio.gather(*requests)
    await editor.status()
    client.text_document_did_close(
        types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(editor.uri))
    )
    async with asyncio.timeout(30):
        while [replayed(log) for log in logs_in(editor.root)] != [editor.text]:
            await asyncio.sleep(0.1)
    assert not [shown for shown in client.messages if shown.type == types.MessageType.Error]
    assert "Traceback" not in capfd.readouterr().err
