"""What a revised source has made stale."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from enface.align.focus import Translations
from enface.features.revision.history import History
from enface.features.revision.originals import original_of, original_path
from enface.features.revision.records import Records
from enface.formats.document import line_at
from enface.formats.format import UnitFormat
from enface.languages.tags import UNDETERMINED
from enface.project.project import Project, Source
from enface.review.inspector import Inspector
from enface.review.snapshot import Snapshot
from enface.spans import Span
from enface.text.edits import Finding
from enface.text.sentences import segmenter

if TYPE_CHECKING:
    from enface.features.revision.core.outdated import Outdated
    from enface.features.revision.provenance import Examination

Examiner = Callable[[Snapshot], "Examination | None"]


def examination_of(snapshot: Snapshot) -> "Examination | None":
    """By what is on disk. An editing session has seen more, and is its own `Examiner`."""
    project, translations = snapshot.project, snapshot.assets.translations
    return examine(project, snapshot.path, snapshot.text, snapshot.source, translations)


class Staleness(Inspector):
    def __init__(self, project: Project, examiner: Examiner = examination_of) -> None:
        super().__init__(project)
        self._examiner = examiner

    def findings(self, snapshot: Snapshot) -> Iterable[Finding]:
        if isinstance(format := snapshot.format, UnitFormat):
            from enface.features.revision.core.fuzzy import fuzzy_findings

            return fuzzy_findings(format, snapshot.text, self.project.languages)
        from enface.features.revision.stale_findings import stale_findings

        examination = self._examiner(snapshot)
        found = list(stale_findings(examination)) if examination else []
        if examination and (original := examination.source) and snapshot.source is None:
            found = [_pointing_at(original, finding) for finding in found]
        # A source that was rewritten since is not strange; the other findings explain it.
        if examination and not examination.stale and snapshot.is_stranger:
            name, first_line = snapshot.source_name, Span(0, line_at(snapshot.text, 0)[0])
            text = f"This does not look like a translation of {name}. Nothing is learnt from it."
            found.append(Finding("untranslated", "warning", first_line, text, subject=name))
        return found

    def inputs(self, target: Path) -> Iterable[Path]:
        if self.project.format_of(target).pairing != "aligned":
            return ()
        records = Records(self.project, target)
        history, original = History(self.project, target), original_path(self.project, target)
        return [records.folder, *records.files(), *history.inputs(), *filter(None, [original])]


def _pointing_at(original: Source, finding: Finding) -> Finding:
    """To the rest of enface, the source of such a document is its comments."""
    if (span := finding.source_span) is None:
        return finding
    return replace(finding, source_span=None, elsewhere=(original.path, original.text, span))


def has_versions(project: Project, path: Path, source: Source | None) -> bool:
    """A catalogue says itself what is stale, and free writing has no source."""
    is_aligned = project.format_of(path).pairing == "aligned"
    return is_aligned and (source is not None or not project.is_free_writing(path))


def examine(
    project: Project, path: Path, text: str, source: Source | None, translations: Translations
) -> "Examination | None":
    from enface.features.revision.provenance import Provenance

    if not has_versions(project, path, source):
        return None
    source = source or original_of(project, path)
    return Provenance(project, path, source, translations).examine(text, source)


def outdated_in(examination: "Examination | None") -> "Outdated":
    """The pairs of a document that must not be learnt. Cheap where its source has not changed."""
    from enface.features.revision.core.outdated import Outdated

    if examination is None:
        return Outdated(segmenter(UNDETERMINED), segmenter(UNDETERMINED))
    setting = examination.present.setting
    changes = [stale.change for stale in examination.stale]
    marks = [placed.mark for placed, span in examination.marked if span]
    return Outdated(setting.source_sentences, setting.target_sentences, [*changes, *marks])


def records_state(project: Project, path: Path) -> str:
    """Changes whenever something is recorded about the document, which may clear its pairs."""
    return " ".join(file.name for file in Records(project, path).files())
