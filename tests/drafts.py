"""Makes keystroke logs from a script of what a translator does."""

from enface.features.keylog.core.events import Change, Log
from enface.features.keylog.core.replay import changed


class Draft:
    def __init__(self, text="", source=""):
        self.start_text = self.text = text
        self.source, self.cursor, self.time, self.events = source, len(text), 0, []

    def change(self, start, length, inserted, cause=""):
        self.time += 150
        event = Change(self.time, start, self.text[start : start + length], inserted, cause)
        self.events.append(event)
        self.text, self.cursor = changed(self.text, event), event.end
        return self

    def type(self, keys):
        """`<` is Backspace, and `~` a pause."""
        for key in keys:
            if key == "~":
                self.time += 3000
            elif key == "<":
                self.change(self.cursor - 1, 1, "")
            else:
                self.change(self.cursor, 0, key)
        return self

    def after(self, words):
        self.cursor = self.text.index(words) + len(words)
        return self

    def retype(self, old, new):
        return self.after(old).type("~" + "<" * len(old) + new)

    def log(self, language=""):
        return Log("draft", self.events, self.start_text, self.source, target_language=language)
