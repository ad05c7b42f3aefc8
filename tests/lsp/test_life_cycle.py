import asyncio
import io
import json
import shutil
import subprocess
import sys
from subprocess import PIPE

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

import kettle as k
from enface import __version__
from enface.errors import EnfaceError
from enface.lsp.faults import Faults
from enface.lsp.handshake import Client, shake_hands
from enface.project.project import Project
from lsp.bakery import DOUGH, ENFACE, MEMORY


async def test_status_describes_the_project(editor):
    await editor.start()
    await editor.open("fr/bread.md")
    status = await editor.status()
    assert (status["version"], status["problems"]) == (__version__, [])
    (project,) = status["projects"]
    assert (project["sourceLanguage"], project["targetLanguage"]) == ("en", "fr")
    assert (project["units"], project["model"]) == (len(MEMORY), "ready")


@pytest.mark.parametrize("supported", [True, False])
async def test_training_shows_progress_where_the_client_can(editor, supported):
    shutil.rmtree(editor.root / ".enface", ignore_errors=True)
    await editor.start(window=types.WindowClientCapabilities(work_done_progress=supported))
    await editor.open("fr/bread.md")
    jobs = editor.client.progress_reports.values()
    async with asyncio.timeout(20):
        while not all(job and job[-1].kind == "end" for job in jobs):
            await asyncio.sleep(0.01)
    assert bool(jobs) == supported
    for job in jobs:
        assert [step.kind for step in job] == ["begin", *["report"] * (len(job) - 2), "end"]


async def test_a_wrong_configuration_gives_one_message_until_it_is_mended(editor):
    registrations = []

    @editor.client.feature(types.CLIENT_REGISTER_CAPABILITY)
    def register(params):
        registrations.extend(params.registrations)

    configuration = editor.root / "enface.toml"
    good = configuration.read_text()
    configuration.write_text("source-language = \n")
    watching = types.DidChangeWatchedFilesClientCapabilities(dynamic_registration=True)
    await editor.start(
        workspace=types.WorkspaceClientCapabilities(did_change_watched_files=watching)
    )
    await editor.open("fr/bread.md")
    for letter in "La p":
        editor.type(letter)
        assert await editor.accepted() is None
    (message,) = editor.client.messages
    assert message.type == types.MessageType.Error and "enface.toml" in message.message

    (registration,) = registrations
    assert {"globPattern": "**/enface.toml"} in registration.register_options["watchers"]
    configuration.write_text(good)
    event = types.FileEvent(configuration.as_uri(), types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    await editor.ready()
    assert await editor.accepted() == MEMORY[DOUGH]


async def test_a_malformed_request_is_answered_and_the_server_goes_on(editor):
    await editor.start()
    await editor.open("fr/bread.md")
    with pytest.raises(JsonRpcInvalidParams):
        await editor.source(position="nowhere")
    assert await editor.accepted() == MEMORY[DOUGH]
    assert editor.client.messages == []


def test_a_recurring_fault_is_told_and_logged_once(caplog):
    told = []
    faults = Faults(lambda _level, text: told.append(text))
    for error in [KeyError(1), KeyError(2), EnfaceError("No oven."), EnfaceError("No oven.")]:
        try:
            raise error
        except Exception as caught:
            faults.report("textDocument/hover", caught)
    assert told == [
        "enface met an internal error and carries on. Its log has the details.",
        "No oven.",
    ]
    assert caplog.messages == ["textDocument/hover failed"]


def framed(*messages):
    bodies = (json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages)
    return b"".join(b"Content-Length: %d\r\n\r\n%b" % (len(body), body) for body in bodies)


@pytest.mark.parametrize(
    ("ending", "status"),
    [
        ([], 0),
        ([{"id": 2, "method": "shutdown"}, {"method": "exit"}], 0),
        ([{"method": "exit"}], 1),
    ],
)
def test_the_server_leaves_with_its_editor(root, ending, status):
    params = {"capabilities": {}, "rootUri": root.as_uri(), "processId": None}
    start = [{"id": 1, "method": "initialize", "params": params}]
    start.append({"method": "initialized", "params": {}})
    result = subprocess.run(
        [ENFACE, "serve"], input=framed(*start, *ending), capture_output=True, timeout=30
    )
    assert (result.returncode, result.stderr) == (status, b"")
    assert b'"inlineCompletionProvider"' in result.stdout


def test_initialize_waits_for_no_library():
    heavy = "{'pygls', 'lsprotocol', 'numpy', 'enface.project'}"
    probe = f"import sys, enface.lsp.stdio; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True).strip() == "set()"


def test_what_comes_before_initialize_is_refused_or_dropped():
    general = {"positionEncodings": ["utf-7", "utf-32", "utf-8"]}
    params = {"capabilities": {"general": general, "window": None}, "workspaceFolders": None}
    messages = framed(
        {"id": 0, "method": "shutdown"},
        {"method": "initialized"},
        {"id": 1, "method": "initialize", "params": params},
    )
    written = []
    client = shake_hands(io.BytesIO(b"Content-Length: 1\r\n\r\n{" + messages), written.append)
    assert client == Client([], "utf-32", *[False] * 6)
    refusal, answer = (json.loads(message.partition(b"\r\n\r\n")[2]) for message in written)
    assert (refusal["id"], refusal["error"]["code"]) == (0, -32002)
    assert answer["result"]["capabilities"]["positionEncoding"] == "utf-32"


@pytest.mark.parametrize("ending", [[{"id": 2, "method": "shutdown"}, {"method": "exit"}], []])
@pytest.mark.parametrize("reviewed", [True, False])
def test_a_save_just_before_the_end_is_recorded_and_learnt(tmp_path, ending, reviewed):
    k.Tree(tmp_path, target="")
    document = {"uri": (tmp_path / "target/a.md").as_uri(), "version": 1}
    opened = {**document, "languageId": "markdown", "text": ""}
    start = framed(
        {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
        {"method": "textDocument/didOpen", "params": {"textDocument": opened}},
    )
    change = {"textDocument": document, "contentChanges": [{"text": k.TARGET}]}
    end = framed(
        {"method": "textDocument/didChange", "params": change},
        {"method": "textDocument/didSave", "params": {"textDocument": document}},
        *ending,
    )
    with subprocess.Popen([ENFACE, "serve"], stdin=PIPE, stdout=PIPE, bufsize=0) as server:
        server.stdin.write(start)
        while reviewed and b"publishDiagnostics" not in (chunk := server.stdout.read(1 << 16)):
            assert chunk
        (tmp_path / "target/a.md").write_text(k.TARGET, "utf-8")
        server.communicate(end, timeout=120)
    (record,) = tmp_path.glob(".enface/records/**/*.jsonl")
    assert k.CORDON in record.read_text("utf-8")
    with Project.find(tmp_path).open_store(read_only=True) as store:
        assert [unit.target for unit in store.exact(k.CORD)] == [k.CORDON]
