"""Revision in the editor: what a session has seen of each document, and recording on save."""

from pathlib import Path
from typing import TYPE_CHECKING

from enface.project.files import is_catalogue
from enface.project.review.sheet import Sheet
from enface.project.revision.staleness import EXAMINED, has_versions, outdated_in
from enface.project.session.feature import Feature
from enface.text.spans import Pair

if TYPE_CHECKING:
    from enface.project.revision.sitting import Sitting
    from enface.project.session.assistant import Assistant
    from enface.revision.outdated import Outdated


class Revising(Feature):
    def __init__(self, assistant: "Assistant") -> None:
        super().__init__(assistant)
        self._sittings: dict[Path, Sitting] = {}
        self._outdated: dict[Path, Outdated] = {}
        # Never taken back: a sentence stops being stale as soon as its retyping begins.
        self._old_pairs: dict[Path, dict[str, Pair]] = {}

    def old_pair(self, path: Path, source_sentence: str) -> Pair | None:
        """What a changed sentence was, and its old translation. Any thread may ask."""
        if not (pairs := self._old_pairs.get(path)):
            return None
        from enface.revision.pieces import sentences_in

        own = sentences_in(source_sentence, self.project.source_language)
        return next((pairs[sentence] for sentence in reversed(own) if sentence in pairs), None)

    def is_outdated(self, path: Path, pair: Pair) -> bool:
        """Whether the last review found this translation stale. Any thread may ask."""
        outdated = self._outdated.get(path)
        return outdated is not None and outdated.has_translation(pair)

    def reviewing(self, sheet: Sheet) -> None:
        if is_catalogue(sheet.path):
            from enface.revision.outdated import Outdated
            from enface.revision.po.fuzzy import fuzzy_messages

            languages = self.project.source_language, self.project.target_language
            self._remember(sheet.path, Outdated(*languages, list(fuzzy_messages(sheet.text))))
        elif sitting := self._sitting(sheet):
            sitting.notice_reload(sheet)
            EXAMINED[sheet] = examination = sitting.examine(sheet)
            self._outdated[sheet.path] = outdated = outdated_in(examination)
            self._remember(sheet.path, outdated)

    def saved(self, sheet: Sheet) -> None:
        if sitting := self._sitting(sheet):
            EXAMINED[sheet] = sitting.record(sheet)

    def left(self, path: Path) -> None:
        for kept in (self._sittings, self._outdated, self._old_pairs):
            kept.pop(path, None)

    def _remember(self, path: Path, outdated: "Outdated") -> None:
        known = self._old_pairs.get(path, {})
        new = {
            sentence: pair
            for sentence, pair in outdated.old_pairs.items()
            if sentence not in known or known[sentence].source != pair.source
        }
        self._old_pairs[path] = known | new

    def _sitting(self, sheet: Sheet) -> "Sitting | None":
        from enface.project.revision.sitting import Sitting

        if not has_versions(self.project, sheet.path, sheet.source):
            return None
        if sheet.path not in self._sittings:
            self._sittings[sheet.path] = Sitting(sheet)
        return self._sittings[sheet.path]
