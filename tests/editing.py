"""An editing session on `target/a.md`, without the protocol."""

import time

from enface.session.workspace import Workspace
from enface.spans import Span
from enface.text.edits import edited
from enface.text.notes import plain
from trees import plant


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Session:
    def __init__(self, root, path=None):
        self.path, self.messages, self.questions = path or root / "target" / "a.md", [], []
        self.reviews, self.pages = {}, []
        self.workspace = Workspace([root], self)
        self.workspace.start()
        self.workspace.open(self.path, "")
        eventually(lambda: self.workspace.status()["ready"])

    @property
    def project(self):
        return self.workspace.paired(self.path).session

    def settle(self):
        """Waits until all that was saved or chosen is written."""
        assert self.project.scheduler.drain(120)

    def message(self, level, text):
        self.messages.append(text)

    def progress(self, *_):
        pass

    finished = progress

    def reviewed(self, snapshot, findings):
        self.reviews[snapshot.path] = snapshot.text, findings

    def show(self, page):
        self.pages.append(page)

    def findings(self, text):
        """Of this text, once it has been reviewed."""
        self.reviews.pop(self.path, None)
        self.workspace.change(self.path, text)
        self.workspace.actions(self.path, Span(0, 0), True, ["quickfix"], True).result()
        eventually(lambda: self.reviews.get(self.path, [None])[0] == text)
        return self.reviews[self.path][1]

    def actions(self, text, *kinds):
        """By title, at `$0`, or between two of them."""
        start, end = text.index("$0"), text.replace("$0", "", text.count("$0") - 1).index("$0")
        self.workspace.change(self.path, text.replace("$0", ""))
        offers = self.workspace.actions(self.path, Span(start, end), True, kinds, True).result()
        return {action.title: action for action, _ in offers}

    def take(self, text, action):
        """The text after the action, whose effect is over by then."""
        edits = action.later().result() if action.later else action.edits
        text = edited(text.replace("$0", ""), edits)
        self.workspace.change(self.path, text)
        self.workspace.take(self.path, action)
        self.settle()
        return text

    def hover(self, text):
        self.workspace.change(self.path, text.replace("$0", ""))
        notes = self.workspace.notes(self.path, text.index("$0")).result()
        return "\n\n".join("\n".join(map(plain, note)) for note in notes)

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
