"""Revision in the editor: what a session has seen of each document, and recording on save."""

from pathlib import Path
from typing import TYPE_CHECKING

from enface.features.revision.staleness import Staleness, has_versions, outdated_in
from enface.formats.format import UnitFormat
from enface.review.feature import Feature, Host
from enface.review.snapshot import Snapshot
from enface.text.pairs import Pair
from enface.text.sentences import segmenter

if TYPE_CHECKING:
    from enface.features.revision.core.outdated import Outdated
    from enface.features.revision.open_document import OpenDocument
    from enface.features.revision.provenance import Examination


class RevisionFeature(Feature):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.inspector = Staleness(host.project, self._examine)
        self._documents: dict[Path, OpenDocument] = {}
        self._opened: dict[Path, str] = {}  # until a review or a save first sees the document
        self._outdated: dict[Path, Outdated] = {}
        # Never taken back: a sentence stops being stale as soon as its retyping begins.
        self._old_pairs: dict[Path, dict[str, Pair]] = {}

    def old_pair(self, path: Path, source_sentence: str) -> Pair | None:
        """What a changed sentence was, and its old translation. Any thread may ask."""
        if not (pairs := self._old_pairs.get(path)):
            return None
        from enface.features.revision.core.pieces import sentences_in

        syntax = next(iter(pairs.values())).syntax
        own = sentences_in(source_sentence, segmenter(self.project.source_language, syntax))
        return next((pairs[sentence] for sentence in reversed(own) if sentence in pairs), None)

    def outdated(self, path: Path) -> "Outdated":
        """As of the last review or save."""
        return self._outdated.get(path) or outdated_in(None)

    def is_outdated(self, path: Path, pair: Pair) -> bool:
        """Whether the last review found this translation stale. Any thread may ask."""
        outdated = self._outdated.get(path)
        return outdated is not None and outdated.has_translation(pair)

    def opened(self, path: Path, text: str) -> None:
        self._opened[path] = text

    def reviewing(self, snapshot: Snapshot) -> None:
        if isinstance(format := snapshot.format, UnitFormat):
            from enface.features.revision.core.fuzzy import fuzzy_messages
            from enface.features.revision.core.outdated import Outdated

            source, target = (segmenter(tag, format.inline) for tag in self.project.languages)
            fuzzy = fuzzy_messages(format, snapshot.text)
            self._remember(snapshot.path, Outdated(source, target, fuzzy))

    def saved(self, snapshot: Snapshot) -> None:
        if document := self._document(snapshot, self._opened.get(snapshot.path)):
            self._examined(snapshot.path, examination := document.examine_saved(snapshot))
            document.record(snapshot, examination)

    def left(self, path: Path) -> None:
        for kept in (self._documents, self._opened, self._outdated, self._old_pairs):
            kept.pop(path, None)

    def _examine(self, snapshot: Snapshot) -> "Examination | None":
        if not (document := self._document(snapshot)):
            return None
        document.notice_reload(snapshot)
        self._examined(snapshot.path, examination := document.examine(snapshot))
        return examination

    def _examined(self, path: Path, examination: "Examination") -> None:
        self._outdated[path] = outdated = outdated_in(examination)
        self._remember(path, outdated)

    def _remember(self, path: Path, outdated: "Outdated") -> None:
        known = self._old_pairs.get(path, {})
        new = {
            sentence: pair
            for sentence, pair in outdated.old_pairs.items()
            if sentence not in known or known[sentence].source != pair.source
        }
        self._old_pairs[path] = known | new

    def _document(self, snapshot: Snapshot, opened: str | None = None) -> "OpenDocument | None":
        from enface.features.revision.open_document import OpenDocument

        self._opened.pop(snapshot.path, None)
        if not has_versions(self.project, snapshot.path, snapshot.source):
            return None
        if snapshot.path not in self._documents:
            self._documents[snapshot.path] = OpenDocument(snapshot, opened)
        return self._documents[snapshot.path]
