import ast
import asyncio

import pytest
from lsprotocol import types

from lsp.bakery import MEMORY

DRAFT = "refactor.rewrite.draft"
SOURCE, TARGET = next(iter(MEMORY.items()))


@pytest.fixture
async def edits(editor, client):
    """The edits that the server asks for, with the editor halfway through a known sentence."""
    asked = asyncio.Queue()

    @client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply(params):
        asked.put_nowait(params.edit)
        return types.ApplyWorkspaceEditResult(applied=True)

    (editor.root / "en" / "one.txt").write_text(SOURCE, "utf-8")
    versioned = types.WorkspaceEditClientCapabilities(document_changes=True)
    await editor.start(workspace=types.WorkspaceClientCapabilities(True, versioned))
    await editor.open("fr/one.txt", TARGET[:2] + "$0")
    return asked


async def actions(editor, **context):
    here = editor.position(editor.cursor)
    params = types.CodeActionParams(
        types.TextDocumentIdentifier(editor.uri),
        types.Range(here, here),
        types.CodeActionContext([], **context),
    )
    return await editor.client.text_document_code_action_async(params)


async def run(editor, action):
    # lsprotocol's client side takes any action with a command for a bare command, as a string.
    command = ast.literal_eval(action.command)
    params = types.ExecuteCommandParams(command["command"], command["arguments"])
    await editor.client.workspace_execute_command_async(params)


async def test_the_action_drafts_the_rest_but_never_into_changed_text(editor, edits):
    (stale,) = await actions(editor, only=[DRAFT])
    editor.type(TARGET[2])
    await run(editor, stale)
    (fresh,) = await actions(editor, only=[DRAFT])
    await run(editor, fresh)
    (change,) = (await edits.get()).document_changes
    assert change.text_document.version == editor.version
    assert editor.after(change.edits[0].range, change.edits[0].new_text) == TARGET
    assert edits.empty()


async def test_the_action_is_listed_only_where_it_is_asked_for(editor, edits):
    assert not await actions(editor, trigger_kind=types.CodeActionTriggerKind.Automatic)
    assert not await actions(editor, only=["refactor.rewrite.translate"])
    assert any(one.title.startswith("Draft") for one in await actions(editor, only=["refactor"]))


@pytest.mark.parametrize(("width", "searches"), [(1, False), (2, True)])
async def test_a_block_cursor_is_no_selection(editor, edits, width, searches):
    selection = types.Range(editor.position(0), editor.position(width))
    document = types.TextDocumentIdentifier(editor.uri)
    params = types.CodeActionParams(document, selection, types.CodeActionContext([]))
    offered = await editor.client.text_document_code_action_async(params)
    assert any(action.title.startswith("Search") for action in offered) == searches
