"""An open target document, with its source and the place where it is being written."""

from pathlib import Path

from enface.align.focus import Focus, Locator, Verbatim
from enface.project.files import fingerprint
from enface.project.project import Source
from enface.session.events import SourceView
from enface.session.project_session import ProjectSession
from enface.spans import Span


class Translation:
    def __init__(self, path: Path, assistant: ProjectSession) -> None:
        self.path, self.assistant = path, assistant
        self._source: Source | None = None
        self._locator: Locator | None = None
        self._source_on_disk: object = None
        self._last: tuple[str, int, Focus | Verbatim | None] | None = None
        self._upcoming = "", ""
        self._unlearnt: tuple[int, Span | None] | None = None  # where the last edit was

    def read_source(self, again: bool = False) -> None:
        """Reads it if it has changed or was missing; with `again`, in any case."""
        watched = [self._source.path] if self._source else []
        if not again and self._source_on_disk == self._source_state(watched):
            return
        previous, locator = self._source, self._locator
        self._source = self._locator = self._source_on_disk = None
        project = self.assistant.project
        self._source = source = self.assistant.source_of(self.path)
        self._source_on_disk = self._source_state([source.path] if source else [])
        if locator is None or source != previous:
            locator = project.locator(self.path, source, self.assistant.translations)
            self._last = None
        self._locator = locator

    def _source_state(self, files: list[Path]) -> object:
        return fingerprint(files), [self.assistant.unsaved(path) for path in files]

    def is_made_from(self, path: Path) -> bool:
        return self._source is not None and self._source.path == path

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        """Learns the sentence last written, once the cursor has left it."""
        if self._locator is None:
            return None
        if self._last and self._last[0] is text and self._last[1] == cursor:
            return self._last[2]
        found = self._locator.locate(text, cursor)
        place = found.source_span if found else None
        if self._unlearnt and self._unlearnt[1] != place:
            self._learn(text, but=found.source if isinstance(found, Focus) else "")
        if isinstance(found, Focus) and (self._last is None or self._last[0] is not text):
            self._unlearnt = cursor, place
        self._last = text, cursor, found
        return found

    def upcoming(self, text: str, focus: Focus) -> str:
        """The source sentence that the translator will probably turn to next."""
        if self._locator and self._upcoming[0] != focus.source:
            self._upcoming = focus.source, self._locator.next_source(text, focus.source_span)
        return self._upcoming[1]

    def view(self, text: str, cursor: int) -> SourceView | None:
        found = self.locate(text, cursor)
        if found is None:
            return None
        path, holder = (self._source.path, self._source.text) if self._source else (self.path, text)
        if isinstance(found, Focus):
            return SourceView(path, holder, found.source_span, found.source, verbatim=False)
        return SourceView(
            path, holder, found.source_span, found.source_span.of(holder), verbatim=True
        )

    def leave(self, text: str) -> None:
        """The document is saved or closed, perhaps with the cursor still on the last sentence."""
        if unlearnt := self._unlearnt:
            self._learn(text)
            self._unlearnt = unlearnt

    def _learn(self, text: str, but: str = "") -> None:
        if self._locator and self._unlearnt:
            pairs = self._locator.pairs(text, min(self._unlearnt[0], len(text)))
            self.assistant.learn(self.path, (pair for pair in pairs if pair.source != but))
        self._unlearnt = None
