"""Free writing in Spanish, with no source document."""

import asyncio
import shutil
import subprocess

import pytest
from lsprotocol import types

from lsp.bakery import ENFACE
from trees import plant

KIND = "refactor.rewrite.translate"
SETTINGS = """\
source-language = "en"
target-languages = ["es"]
memories = ["memory.tsv"]
[[documents]]
target = "diary/{path}"
[neural]
model = "off"
"""
# Model-written.
PLACES = {"swimming pool": "piscina", "beach": "playa", "house": "casa", "school": "escuela"}
FRAMES = {
    "The {} is open.": "La {} está abierta.",
    "I like the {}.": "Me gusta la {}.",
    "She walks to the {}.": "Ella camina a la {}.",
    "We saw a {}.": "Vimos una {}.",
}
MEMORY = "".join(
    f"{source.format(english)}\t{target.format(spanish)}\n"
    for source, target in FRAMES.items()
    for english, spanish in PLACES.items()
)


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    files = {"enface.toml": SETTINGS, "memory.tsv": MEMORY, "diary/today.md": ""}
    root = plant(tmp_path_factory.mktemp("diary"), files)
    subprocess.run([ENFACE, "train"], cwd=root, check=True)
    return root


@pytest.fixture
def root(trained, tmp_path):
    return shutil.copytree(trained, tmp_path / "diary")


async def actions(editor):
    """As plain data, since lsprotocol's client takes an action with a command for a command."""
    here = editor.position(editor.cursor)
    context = types.CodeActionContext([], only=[KIND])
    params = types.CodeActionParams(
        types.TextDocumentIdentifier(editor.uri), types.Range(here, here), context
    )
    protocol, request = editor.client.protocol, "actions"
    answer = protocol.send_request(types.TEXT_DOCUMENT_CODE_ACTION, params, msg_id=request)
    protocol._result_types[request] = types.ExecuteCommandResponse  # whose result is any JSON
    return await asyncio.wrap_future(answer)


def as_range(plain):
    return types.Range(*(types.Position(**plain[end]) for end in ("start", "end")))


async def test_the_fragment_is_hinted_and_replaced_in_this_version(editor, client):
    versioned = types.WorkspaceEditClientCapabilities(document_changes=True)
    await editor.start(workspace=types.WorkspaceClientCapabilities(True, versioned))
    await editor.open("diary/today.md", "😀 Hoy vamos a $0")
    editor.type("the swimming pool.")
    fragment = editor.range_of("the swimming pool", editor.text)

    best, *others = await actions(editor)
    assert (best["title"], best["isPreferred"]) == ("Translate as “la piscina”", True)
    (change,) = best["edit"]["documentChanges"]
    (edit,) = change["edits"]
    assert change["textDocument"]["version"] == editor.version
    assert (as_range(edit["range"]), edit["newText"]) == (fragment, "la piscina")
    assert not any(other.get("isPreferred") for other in others)

    async with asyncio.timeout(60):
        while not (hints := client.diagnostics.get(editor.uri)):
            await asyncio.sleep(0.02)
    assert [(d.code, d.range, d.severity) for d in hints] == [
        ("fragment", fragment, types.DiagnosticSeverity.Hint)
    ]


async def test_no_edit_is_made_to_text_that_has_changed(editor, client):
    edits = []

    @client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply(params):
        edits.extend(edit.new_text for edit in params.edit.changes[editor.uri])
        return types.ApplyWorkspaceEditResult(True)

    async def translate_all(typed_meanwhile):
        command = (await actions(editor))[-1]["command"]
        editor.type(typed_meanwhile)
        params = types.ExecuteCommandParams(command["command"], command["arguments"])
        await client.workspace_execute_command_async(params)
        await editor.status()

    await editor.start(workspace=types.WorkspaceClientCapabilities(True))
    await editor.open("diary/today.md", "Hoy vamos a the beach. Mañana vamos a the school$0")
    await translate_all(".")
    assert not edits
    assert "has changed" in client.messages[-1].message
    await translate_all("")
    assert edits == ["la playa", "la escuela"]
