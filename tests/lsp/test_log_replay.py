"""Whatever an editor does, the log that the real server writes replays to the editor's text."""

import json
import re
import shutil
import subprocess
import time
from contextlib import contextmanager
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from editors.waiting import eventually
from enface.features.keylog.core.events import Change, Cursor, Saved
from enface.features.keylog.core.log_file import read_log
from enface.features.keylog.core.replay import moments, replayed
from lsp.bakery import ENFACE
from lsp.logged import log_keys, logs_in
from lsp.typing_client import CODECS

TEXTS = st.lists(st.sampled_from([*"ab é😀\u0301\u2028\f日", "\n", "\r\n"]), max_size=8).map(
    "".join
)
PLACES = st.integers(0, 40)
STEPS = st.one_of(
    st.tuples(st.just("paste"), PLACES, PLACES, TEXTS),
    st.tuples(st.just("cursors"), st.lists(PLACES, min_size=2, max_size=4), TEXTS),
    st.tuples(st.just("compose"), PLACES),
    st.tuples(st.sampled_from(["reload", "reopen"]), TEXTS),
    st.tuples(st.sampled_from(["undo", "save"])),
)
NUMBERS = count()


class Desk:
    """An editor with no protocol library, so that hypothesis can drive it."""

    def __init__(self, server, root, encoding, **options):
        self.server, self.root, self.encoding = server, root, encoding
        self.request(
            "initialize",
            rootUri=root.as_uri(),
            capabilities={"general": {"positionEncodings": [encoding]}},
            initializationOptions=options,
        )

    def send(self, method, request=None, **params):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **(request or {})})
        self.server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
        self.server.stdin.flush()

    def request(self, method, **params):
        self.send(method, {"id": 1}, **params)
        while True:
            length = int(self.server.stdout.readline().split(b":")[1])
            while self.server.stdout.readline().strip():
                pass
            if "result" in json.loads(self.server.stdout.read(length)):
                return

    def settle(self):
        self.request("workspace/executeCommand", command="enface.status")

    def open(self, name, text):
        self.path, self.text, self.version = self.root / name, text, 0
        self.history = [text]
        self.document = {"uri": self.path.as_uri()}
        item = {**self.document, "languageId": "", "version": 0, "text": text}
        self.send("textDocument/didOpen", textDocument=item)

    def place(self, number):
        offset = number % (len(self.text) + 1)
        return offset - (self.text[offset - 1 : offset + 1] == "\r\n")

    def position(self, offset):
        lines = re.split("\r\n|\n", self.text[:offset])
        codec, unit = CODECS[self.encoding]
        return {"line": len(lines) - 1, "character": len(lines[-1].encode(codec)) // unit}

    def splice(self, start, end, new):
        change = {"range": {"start": self.position(start), "end": self.position(end)}, "text": new}
        self.text = self.text[:start] + new + self.text[end:]
        return change

    def change(self, *changes):
        self.version += 1
        self.history.append(self.text)
        versioned = {**self.document, "version": self.version}
        self.send("textDocument/didChange", textDocument=versioned, contentChanges=changes)

    def paste(self, first, second, text):
        self.change(self.splice(*sorted((self.place(first), self.place(second))), text))

    def cursors(self, numbers, text):
        places = sorted(set(map(self.place, numbers)), reverse=True)
        self.change(*(self.splice(place, place, text) for place in places))

    def compose(self, number):
        start, composing = self.place(number), ""
        for stage in ("n", "に", "にh", "にほん", "日本"):
            self.change(self.splice(start, start + len(composing), stage))
            composing = stage

    def undo(self):
        self.text = self.history[-2:][0]
        self.change({"text": self.text})

    def save(self):
        self.path.write_bytes(self.text.encode())
        self.send("textDocument/didSave", textDocument=self.document)

    def reload(self, text):
        self.settle()
        self.path.write_bytes(text.encode())
        self.change(self.splice(0, len(self.text), text))
        self.settle()

    def reopen(self, text):
        history = self.history
        self.send("textDocument/didClose", textDocument=self.document)
        self.open(self.path, text)
        self.history = [*history, text]


@contextmanager
def desk_at(root, encoding="utf-16", **options):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([ENFACE, "serve"], **pipes) as server:
        try:
            yield Desk(server, root, encoding, **options)
        finally:
            server.kill()


@pytest.fixture(scope="module", params=["utf-16", "utf-8"])
def desk(request, trained_bakery, tmp_path_factory):
    root = shutil.copytree(trained_bakery, tmp_path_factory.mktemp("desk") / "bakery")
    with (root / "enface.toml").open("a") as configuration:
        configuration.write('[[documents]]\ntarget = "free/{path}"\n')
    (root / "free").mkdir()
    with desk_at(log_keys(root), request.param) as desk:
        yield desk


def finished_log(desk):
    """Waits for the log of the open document to hold a last key and a last save."""
    desk.paste(0, 0, "§")
    desk.save()
    desk.send("textDocument/didClose", textDocument=desk.document)
    desk.settle()  # which also reads the diagnostics that would fill the pipe

    def written():
        files = desk.root.glob(f".enface/logs/*-{desk.path.stem}-*")
        logs = [read_log(data, "log") for file in files if (data := file.read_bytes())]
        whole = [log for log in logs if not log.problems and "§" in replayed(log)]
        return whole[0] if whole and isinstance(whole[0].events[-1], Saved) else None

    eventually(lambda: bool(written()), True)
    return written()


@settings(max_examples=25)
@given(TEXTS, st.lists(STEPS, max_size=12))
def test_the_log_passes_through_every_text_of_the_editor(desk, start, steps):
    desk.open(f"free/page{next(NUMBERS)}.txt", start)
    for name, *arguments in steps:
        getattr(desk, name)(*arguments)
    log = finished_log(desk)
    assert replayed(log) == desk.text
    texts = [log.start_text, *(moment.text for moment in moments(log))]
    reached = 0
    for text in desk.history:
        reached = texts.index(text, reached)


def test_causes_are_inferred_without_a_plugin(desk):
    desk.open("free/causes.txt", "un deux")
    desk.cursors([2, 7], "s")
    desk.reload("uns trois")
    desk.reopen("uns quatre")
    changes = [event for event in finished_log(desk).events if isinstance(event, Change)]
    assert [(change.removed, change.inserted, change.cause) for change in changes] == [
        ("", "s", ""),
        ("", "s", "repeat"),
        ("deux", "troi", "reload"),
        ("trois", "quatre", "reload"),
        ("", "§", ""),
    ]


def test_the_times_are_the_plugins_even_if_its_clock_is_set_back(root):
    with desk_at(log_keys(root), reportsActivity=True) as desk:
        desk.open("fr/bread.md", "😀")
        for now, cause in [(9000, "paste"), (9250, "undo"), (10, "sneeze"), (75, "key")]:
            stamp = {"time": now, "version": desk.version + 1, "cause": cause}
            desk.send("enface/activity", textDocument=desk.document, **stamp)
            desk.paste(1, 1, "a")
        selection = {"cursor": desk.position(1), "anchor": desk.position(3)}
        desk.send("enface/activity", textDocument=desk.document, time=100, **selection)
        log = finished_log(desk)
    assert log.exact_times
    assert log.events[:5] == [
        *(Change(t, 1, "", "a", c) for t, c in [(0, "paste"), (250, "undo"), (250, ""), (315, "")]),
        Cursor(340, 1, 3),
    ]


def test_two_editors_keep_apart_and_a_crash_loses_under_a_second(root):
    with desk_at(log_keys(root)) as first, desk_at(root) as second:
        for desk, text in [(first, "La pâte"), (second, "Le four")]:
            desk.open("fr/bread.md", "")
            for place, letter in enumerate(text):
                desk.paste(place, place, letter)
            desk.settle()
        time.sleep(1)
    assert sorted(map(replayed, logs_in(root))) == ["La pâte", "Le four"]
