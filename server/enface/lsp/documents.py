"""The documents that the editor has open, and the conversion of their addresses and positions."""

import re
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types
from pygls.uris import to_fs_path

from enface.features.keylog.core.log_journal import Splice
from enface.text.positions import Encoding, IndexedText


def path_of(uri: str) -> Path | None:
    """None for what is no file, such as an unsaved buffer or one side of a diff."""
    path = to_fs_path(re.sub(r"(?i)^file://localhost/", "file:///", uri))
    return Path(path) if path else None


class LineUntilCursor(NamedTuple):
    """The document as it was at a request, for an answer that comes after it has changed."""

    text: str
    cursor: int
    position: types.Position
    encoding: Encoding

    def range_from(self, start: int) -> types.Range:
        covered = IndexedText(self.text[start : self.cursor], self.encoding)
        _, width = covered.position(self.cursor - start)
        end = self.position
        return types.Range(types.Position(end.line, end.character - width), end)


class Document:
    def __init__(
        self, uri: str, path: Path, text: str, encoding: Encoding, version: int = 0
    ) -> None:
        self.version = version
        self._encoding = encoding
        self.uri = uri
        self.path = path
        self.text = text

    @cached_property
    def _lines(self) -> IndexedText:
        return IndexedText(self.text, self._encoding)

    def frozen(self) -> "Document":
        """A copy that later edits leave alone, for an answer that comes from another thread."""
        frozen = Document(self.uri, self.path, self.text, self._encoding, self.version)
        frozen._lines = self._lines.copy()
        return frozen

    def offset(self, position: types.Position) -> int:
        return self._lines.offset(position.line, position.character)

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(
            types.Position(*self._lines.position(start)), types.Position(*self._lines.position(end))
        )

    def line_until(self, cursor: int) -> LineUntilCursor:
        position = types.Position(*self._lines.position(cursor))
        return LineUntilCursor(self.text, cursor, position, self._encoding)

    def apply(self, change: types.TextDocumentContentChangeEvent) -> Splice:
        if isinstance(change, types.TextDocumentContentChangePartial):
            start, end = sorted((self.offset(change.range.start), self.offset(change.range.end)))
        else:
            start, end = 0, len(self.text)
        splice = Splice(start, self.text[start:end], change.text)
        self._lines.replace(start, end, change.text)
        self.text = self._lines.text
        return splice
