import asyncio
from ast import literal_eval

import pytest
from lsprotocol import types

import kettle as k
from trees import plant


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
    kinds = types.ClientCodeActionLiteralOptions(types.ClientCodeActionKindOptions(["quickfix"]))
    literals = types.CodeActionClientCapabilities(code_action_literal_support=kinds)
    await editor.start(
        workspace=types.WorkspaceClientCapabilities(True, versioned),
        text_document=types.TextDocumentClientCapabilities(code_action=literals),
    )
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


async def fixes(editor, found):
    params = types.CodeActionParams(
        types.TextDocumentIdentifier(editor.uri), found.range, types.CodeActionContext([found])
    )
    return {one.title: one for one in await editor.client.text_document_code_action_async(params)}


async def take(editor, action):
    if isinstance(action, types.Command):  # as lsprotocol reads any action that has a command
        command = literal_eval(action.command)
        params = types.ExecuteCommandParams(command["command"], command["arguments"])
        await editor.client.workspace_execute_command_async(params)
        return
    offsets = {str(editor.position(n)): n for n in range(len(editor.text) + 1)}
    for edit in action.edit.document_changes[0].edits[::-1]:
        start, editor.cursor = (offsets[str(end)] for end in (edit.range.start, edit.range.end))
        editor.type(edit.new_text, erase=editor.cursor - start)


async def test_every_quick_fix_clears_its_diagnostic(editor, source):
    before = editor.text
    new = k.BLUE.replace("## Care\n\n", "").replace("scale.md", "lime.md") + f"\n{k.STORE}\n"
    source.write_text(new, "utf-8")
    due = {
        "Mark as up to date": "source-changed",
        "Remove the obsolete text": "source-removed",
        "Carry the change into the translation": "source-changed",
        "Insert the new text": "source-added",
    }
    for done, title in enumerate(due):
        found = await shown(editor, *list(due.values())[done:])
        await take(editor, (await fixes(editor, found[0]))[title])
    await shown(editor)
    expected = before.replace("## Entretien\n\n", "").replace("scale.md", "lime.md")
    assert editor.text == f"{expected}\n{k.STORE}\n"


async def test_comments_are_measured_against_the_source_file(editor):
    rule = (
        '[[documents]]\ntarget = "quoted/{path}"\nsource = "en/{path}"\nsource-in-comments = true\n'
    )
    configuration = (editor.root / "enface.toml").read_text("utf-8")
    text = f"<!--\n{k.LAMP}\n-->\n{k.VOYANT}\n\n<!--\n{k.CORD}\n-->\n{k.CORDON}\n"
    original = f"{k.LAMP.replace('red', 'blue')}\n\n{k.CORD}\n"
    files = {"enface.toml": configuration + rule, "quoted/a.md": text, "en/a.md": original}
    plant(editor.root, files)
    await editor.start()
    await editor.open("quoted/a.md", f"{text}$0")
    (found,) = await shown(editor, "source-changed")
    place = found.related_information[0].location
    assert (place.uri, place.range.start.line) == ((editor.root / "en/a.md").as_uri(), 0)
    plant(editor.root, {"en/a.md": original.replace("blue", "red")})
    await shown(editor)
