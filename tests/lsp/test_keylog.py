import asyncio
import os
import subprocess
import time

import pytest
from lsprotocol import types

from enface.features.keylog.core.events import (
    Accepted,
    Change,
    Cursor,
    Ignored,
    Paused,
    Resumed,
    Shown,
    Suggesting,
)
from enface.features.keylog.core.replay import replayed
from lsp.bakery import DOUGH, ENFACE, MEMORY, SOURCES
from lsp.logged import log_keys, logs_in


@pytest.fixture(autouse=True)
def logging_on(root):
    log_keys(root)


async def log_of(editor):
    """The one log, once it has caught up with the editor."""
    async with asyncio.timeout(20):
        while [replayed(log) for log in logs_in(editor.root)] != [editor.text]:
            await asyncio.sleep(0.05)
    (log,) = logs_in(editor.root)
    assert log.problems == []
    return log


async def command(editor, name):
    await editor.client.workspace_execute_command_async(types.ExecuteCommandParams(name))


def said(editor):
    return [message.message for message in editor.client.messages]


async def test_a_standard_client_is_logged_with_its_suggestions(editor):
    await editor.start()
    await editor.open("fr/bread.md")
    editor.type("L")
    assert (await editor.accepted()).rstrip() == MEMORY[DOUGH]
    editor.type("x")
    editor.type("", erase=1)
    await editor.accepted()
    editor.type("a")
    editor.type(" pâte")
    rest = (await editor.accepted()).removeprefix(editor.text)
    editor.type(rest)
    editor.cursor = 2
    await editor.accepted()
    editor.type("!")
    log = await log_of(editor)
    assert (log.document, log.source_text) == ("fr/bread.md", SOURCES["bread.md"])
    assert (log.source_language, log.target_language, log.exact_times) == ("en", "fr", False)
    assert [type(event) for event in log.events[:5]] == [Change, Shown, Change, Ignored, Change]
    accepted = [(e.text, e.whole) for e in log.events if isinstance(e, Accepted)]
    assert accepted == [(" pâte", False), (rest, True)]
    assert [event.dot for event in log.events if isinstance(event, Cursor)] == [2]
    assert sum("logs your edits" in text for text in said(editor)) == 1
    subprocess.run(["git", "init", "-q"], cwd=editor.root, check=True)
    assert b".enface" not in subprocess.check_output(["git", "status", "-s"], cwd=editor.root)


async def test_only_edited_translations_are_logged_and_only_if_asked(editor):
    await editor.start()
    for name in ("en/bread.md", "notes.txt"):
        await editor.open(name)
        editor.type("secret")
    await editor.open("fr/night.txt", "Only read.$0")
    await editor.accepted()
    await editor.open("fr/bread.md")
    editor.type("La")
    await log_of(editor)

    settings = editor.root / "enface.toml"
    settings.write_text(settings.read_text().replace("enabled = true", ""))
    changed = types.FileEvent(settings.as_uri(), types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([changed]))
    editor.type(" secret")
    await command(editor, "enface.pauseLog")
    await asyncio.sleep(0.5)
    assert [replayed(log) for log in logs_in(editor.root)] == ["La"]
    assert "No open document is logged" in said(editor)[-1]


async def test_a_pause_by_code_action_hides_the_keys(editor):
    async def take_the_action(title, name):
        here = editor.position(editor.cursor)
        params = types.CodeActionParams(
            types.TextDocumentIdentifier(editor.uri),
            types.Range(here, here),
            types.CodeActionContext([], only=["source"]),
        )
        (action,) = await editor.client.text_document_code_action_async(params)
        assert action.title == title
        assert name in str(action.command)
        await command(editor, name)

    await editor.start()
    await editor.open("fr/bread.md")
    editor.type("La ")
    await take_the_action("Pause the keystroke log", "enface.pauseLog")
    editor.type("hunter2")
    await editor.accepted()
    editor.save()
    editor.type("", erase=7)
    for letter in "pâte":
        editor.type(letter)
    assert (editor.root / ".enface/keylog-paused").exists()
    await take_the_action("Resume the keystroke log", "enface.resumeLog")
    editor.type(".")
    log = await log_of(editor)
    assert [type(event) for event in log.events] == [Change, Paused, Resumed, Change, Change]
    assert (log.events[3].inserted, log.events[3].cause) == ("pâte", "unlogged")
    assert b"hunter" not in (editor.root / ".enface/logs" / log.name).read_bytes()


async def test_a_pause_outlasts_the_server(editor):
    (editor.root / ".enface/keylog-paused").touch()
    await editor.start()
    await editor.open("fr/bread.md")
    editor.type("La ")
    await command(editor, "enface.resumeLog")
    editor.type("p")
    log = await log_of(editor)
    assert (log.start_text, len(log.events)) == ("La ", 1)
    assert "paused" in said(editor)[0]
    assert not (editor.root / ".enface/keylog-paused").exists()


@pytest.mark.parametrize("obstacle", ["file", "link"])
async def test_a_log_that_cannot_be_written_is_told_once(editor, tmp_path, obstacle):
    folder, elsewhere = editor.root / ".enface/logs", tmp_path / "elsewhere"
    elsewhere.mkdir()
    folder.touch() if obstacle == "file" else folder.symlink_to(elsewhere)
    await editor.start()
    await editor.open("fr/bread.md")
    for letter in "La pâte":
        editor.type(letter)
        await asyncio.sleep(0.05)
    assert (await editor.accepted()).rstrip() == MEMORY[DOUGH]
    (complaint,) = [text for text in said(editor) if "no longer logged" in text]
    assert str(folder) in complaint
    assert list(elsewhere.iterdir()) == []
    folder.unlink()
    await command(editor, "enface.resumeLog")
    editor.type(" ")
    await log_of(editor)


async def test_blocks_alternate(editor):
    with (editor.root / "enface.toml").open("a") as settings:
        settings.write("alternate-minutes = 0.001\n")
    await editor.start()
    await editor.open("fr/bread.md")
    offered = []
    for letter in MEMORY[DOUGH][:9]:
        await asyncio.sleep(0.1)
        editor.type(letter)
        offered.append(await editor.accepted() is not None)
        assert (await editor.menu() is not None) == offered[-1]
    log = await log_of(editor)
    blocks = [event.on for event in log.events if isinstance(event, Suggesting)]
    assert blocks[:8] == offered[:8]
    assert all(first != second for first, second in zip(blocks[:8:2], blocks[1:8:2], strict=True))


def test_old_logs_are_pruned(root):
    folder = root / ".enface/logs"
    folder.mkdir()
    for name, days in {"old.msgpack": 40, "new.msgpack": 2, "notes.txt": 40}.items():
        (folder / name).touch()
        os.utime(folder / name, (0, time.time() - days * 86_400))
    prune = [ENFACE, "log", "prune", "--older-than", "30"]
    for more, left in [(["--dry-run"], 3), ([], 2)]:
        printed = subprocess.check_output([*prune, *more], cwd=root / "fr", text=True)
        assert (printed, len([*folder.iterdir()])) == (".enface/logs/old.msgpack\n", left)
