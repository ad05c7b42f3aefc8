import asyncio

import pytest
from lsprotocol import types

import kettle as k


async def shown(editor, *codes):
    """The revision diagnostics of the current document, once they have these codes."""
    async with asyncio.timeout(60):
        while True:
            every = editor.client.diagnostics.get(editor.uri)
            own = [one for one in every or () if one.code.startswith("source-")]
            if every is not None and [one.code for one in own] == list(codes):
                return own
            await asyncio.sleep(0.02)


@pytest.fixture
async def source(editor):
    path = editor.root / "en" / "kettle.md"
    path.write_text(k.SOURCE, "utf-8")
    (editor.root / "fr" / "kettle.md").write_text(k.TARGET, "utf-8")
    versioned = types.WorkspaceEditClientCapabilities(document_changes=True)
    await editor.start(workspace=types.WorkspaceClientCapabilities(True, versioned))
    # The copied sentence gives a diagnostic, which shows that the first review is over.
    await editor.open("fr/kettle.md", k.TARGET.replace(k.CORDON, f"{k.CORD}$0"))
    await shown(editor)
    return path


async def test_a_source_that_changes_on_disk_is_followed_and_can_be_repaired(editor, source):
    source.write_text(k.SOURCE.replace("3 months", "12 months"), "utf-8")
    (found,) = await shown(editor, "source-changed")
    assert "[-3-]{+12+}" in found.message
    assert found.range == editor.range_of(k.TARTRE, editor.text)
    assert found.related_information[0].location.uri == source.as_uri()
    params = types.CodeActionParams(
        types.TextDocumentIdentifier(editor.uri), found.range, types.CodeActionContext([found])
    )
    repair = (await editor.client.text_document_code_action_async(params))[0]
    assert repair.title == "Carry the change into the translation"
    editor.cursor = editor.text.index("3") + 1
    editor.type("12", erase=1)
    await shown(editor)


async def test_a_source_that_changes_in_another_tab_is_followed(editor, source):
    item = types.TextDocumentItem(source.as_uri(), "markdown", 0, k.SOURCE)
    editor.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    tab = types.VersionedTextDocumentIdentifier(1, source.as_uri())
    change = types.TextDocumentContentChangeWholeDocument(f"{k.BLUE}\n{k.STORE}\n")
    editor.client.text_document_did_change(types.DidChangeTextDocumentParams(tab, [change]))
    await shown(editor, "source-changed", "source-added")
    closed = types.TextDocumentIdentifier(source.as_uri())
    editor.client.text_document_did_close(types.DidCloseTextDocumentParams(closed))
    await shown(editor)
