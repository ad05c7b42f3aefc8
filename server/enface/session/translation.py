"""An open target document, with its source and the place where it is being written."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from enface.align.focus import Focus, Locator, Translations, Verbatim
from enface.errors import EnfaceError
from enface.project.files import fingerprint
from enface.project.project import Project, Source
from enface.spans import Span
from enface.text.pairs import Pair


@dataclass(frozen=True)
class SourceView:
    """The source sentence under the cursor, and the text that holds it."""

    path: Path  # the open document itself for PO and comments; a read-only copy for a git ref
    text: str
    span: Span
    sentence: str  # running text; raw text when `verbatim`
    verbatim: bool


class Sources(Protocol):
    project: Project
    unsaved: Callable[[Path], str | None]

    def source_of(self, path: Path) -> Source | None: ...


class Translation:
    """The completion and requests workers take turns with it. The answering thread sets `text`."""

    def __init__(
        self,
        path: Path,
        text: str,
        sources: Sources,
        translations: Translations,
        refuse: Callable[[str], None],
    ) -> None:
        """`refuse` is told why the source cannot be read."""
        self.path, self.text = path, text
        self.problem: str | None = None
        self._sources, self._translations, self._refuse = sources, translations, refuse
        self._lock = threading.RLock()
        self._source: Source | None = None
        self._locator: Locator | None = None
        self._source_state: object = None
        self._doubted = self._changed = True
        self._last: tuple[str, int, Focus | Verbatim | None] | None = None
        self._upcoming = "", ""
        self._followed = text
        self._unlearnt: tuple[int, Span | None] | None = None  # where the last edit was

    def doubt_source(self, changed: bool = False) -> None:
        """The next use looks whether the source has changed; with `changed`, it reads it anyway."""
        self._changed |= changed
        self._doubted = True

    def is_made_from(self, path: Path) -> bool:
        source = self._source
        return source is not None and source.path == path

    def prepare(self) -> Locator | None:
        """None for free writing, and while the source cannot be read."""
        with self._lock:
            if self._doubted:
                changed, self._doubted, self._changed = self._changed, False, False
                try:
                    self._read_source(changed)
                    self.problem = None
                except EnfaceError as error:
                    self._source = self._locator = self._source_state = None
                    self.problem = str(error)
                    self._refuse(self.problem)
            return self._locator

    def locate(self, text: str, cursor: int) -> Focus | Verbatim | None:
        with self._lock:
            if not (locator := self.prepare()):
                return None
            if not self._last or self._last[0] is not text or self._last[1] != cursor:
                self._last = text, cursor, locator.locate(text, cursor)
            return self._last[2]

    def view(self, text: str, cursor: int) -> SourceView | None:
        with self._lock:
            found, source = self.locate(text, cursor), self._source
        if found is None:
            return None
        path, holder = (source.path, source.text) if source else (self.path, text)
        if isinstance(found, Focus):
            return SourceView(path, holder, found.source_span, found.source, verbatim=False)
        span = found.source_span
        return SourceView(path, holder, span, span.of(holder), verbatim=True)

    def upcoming(self, text: str, focus: Focus) -> str:
        """The source sentence that the translator will probably turn to next."""
        with self._lock:
            if self._locator and self._upcoming[0] != focus.source:
                self._upcoming = focus.source, self._locator.next_source(text, focus.source_span)
            return self._upcoming[1]

    def write_at(self, text: str, cursor: int) -> Iterable[Pair]:
        """The translator is writing here. Returns what is finished in the place that they left."""
        with self._lock:
            found, finished = self.locate(text, cursor), []
            place = found.source_span if found else None
            if self._unlearnt and self._unlearnt[1] != place:
                current = found.source if isinstance(found, Focus) else ""
                finished = [pair for pair in self.last_written(text) if pair.source != current]
                self._unlearnt = None
            if isinstance(found, Focus) and text is not self._followed:
                self._unlearnt = cursor, place
            self._followed = text
            return finished

    def last_written(self, text: str) -> Iterable[Pair]:
        """What is finished around the last edit, where the cursor may still be."""
        with self._lock:
            if not self._locator or not self._unlearnt:
                return ()
            return self._locator.pairs(text, min(self._unlearnt[0], len(text)))

    def _read_source(self, changed: bool) -> None:
        project = self._sources.project
        files = project.source_files(self.path)
        state = fingerprint(files), [self._sources.unsaved(file) for file in files]
        if changed or state != self._source_state:
            source = self._sources.source_of(self.path)
            if self._locator is None or source != self._source:
                self._locator = project.locator(self.path, source, self._translations)
                self._last = None
            self._source, self._source_state = source, state
