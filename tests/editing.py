"""An editing session on `target/a.md`, without the protocol."""

import time

from enface.project.workspace import Workspace
from trees import plant


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Session:
    def __init__(self, root):
        self.path, self.messages, self.questions = root / "target" / "a.md", [], []
        self.workspace = Workspace([root], self)
        self.workspace.start()
        self.workspace.open(self.path, "")
        eventually(lambda: self.workspace.status()["ready"])

    def message(self, level, text):
        self.messages.append(text)

    def progress(self, *_):
        pass

    finished = progress

    def ask(self, question, answers, answered):
        self.questions.append((question, answered))

    def ghost(self, text):
        self.workspace.change(self.path, text)
        found = self.workspace.suggest(self.path, len(text)).result()
        return found.text[len(text) - found.start :] if found else ""

    def type(self, text):
        for end in range(len(text)):
            self.ghost(text[:end])
        return self.ghost(text)

    def save(self, text):
        self.workspace.change(self.path, text)
        plant(self.path.parent, {self.path.name: text})
        self.workspace.save(self.path)

    def units(self):
        return self.workspace.status()["projects"][0]["units"]
