"""Every finding in a document: what the editor shows and `check` prints."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from enface.errors import EnfaceError
from enface.project.project import Project
from enface.review.dismissals import Dismissal, Dismissals, dismissal_of, pattern_of
from enface.review.inspector import Inspector
from enface.review.snapshot import Snapshot
from enface.spans import Span
from enface.text.edits import Finding

_NEVER_EXPLAINED = frozenset({"fragment", "syntax", "plural"})
_STALE = frozenset({"source-added", "source-changed", "source-removed"})


class Review:
    def __init__(
        self, project: Project, inspectors: Sequence[Inspector], complain: Callable[[str], None]
    ) -> None:
        """`complain` is told why some findings may be missing; the others are still given."""
        self._project, self._complain = project, complain
        self._inspectors = inspectors

    def findings(self, snapshot: Snapshot) -> list[Finding]:
        if snapshot.is_housekeeping:
            return []
        found: list[Finding] = []
        off = self._project.config.checks_off
        for inspector in self._inspectors:
            with self._going_on():
                for finding in inspector.findings(snapshot):
                    if finding.code not in off and finding.rule not in off:
                        found.append(finding)
        dismissed = self._dismissed(snapshot.path) if found else set()
        patterns = self._dismissed(None) if any(one.pattern for one in found) else set()

        def standing(findings: Iterable[Finding]) -> list[Finding]:
            own = (f for f in findings if not f.subject or dismissal_of(f) not in dismissed)
            return [f for f in own if not f.pattern or pattern_of(f) not in patterns]

        # A fault shows again once the change that explained it is dismissed. A hint does not.
        stale = standing(finding for finding in found if finding.code in _STALE)
        others = _without_doubles([finding for finding in found if finding.code not in _STALE])
        changes = [one for one in stale if one.severity == "warning"]  # a retouch explains nothing
        kept = [*stale, *standing(_unexplained(others, changes))]
        return sorted(kept, key=lambda finding: finding.span)

    def inputs(self, target: Path) -> list[Path]:
        both = (Dismissals(self._project, one) for one in (target, None))
        paths = [path for one in both for path in (one.folder, *one.files())]
        for inspector in self._inspectors:
            with self._going_on():
                paths += inspector.inputs(target)
        return paths

    def _dismissed(self, target: Path | None) -> set[Dismissal]:
        dismissals, found = Dismissals(self._project, target), set()
        for file in dismissals.files():
            with self._going_on():
                found.add(dismissals.read(file))
        return found

    @contextmanager
    def _going_on(self) -> Iterator[None]:
        try:
            yield
        except EnfaceError as error:
            self._complain(str(error))


class _Cover:
    """Tells quickly whether a span overlaps any of many."""

    def __init__(self, spans: Iterable[Span | None]) -> None:
        ordered = sorted(span for span in spans if span and span.start < span.end)
        self._starts = [span.start for span in ordered]
        self._reach = [0, *accumulate((span.end for span in ordered), max)]

    def __contains__(self, span: Span | None) -> bool:
        return span is not None and self._reach[bisect_left(self._starts, span.end)] > span.start


def _unexplained(findings: Iterable[Finding], stale: Sequence[Finding]) -> Iterator[Finding]:
    """A translation that is out of date is bound to differ from its source in other ways too."""
    in_source = _Cover(one.source_span for one in stale if one.code != "source-removed")
    in_target = _Cover(one.span for one in stale if one.code != "source-added")
    for finding in findings:
        # Text that is missing has no place of its own in the translation.
        there = finding.span.start < finding.span.end and finding.span in in_target
        if finding.code in _NEVER_EXPLAINED or not (there or finding.source_span in in_source):
            yield finding


def _without_doubles(findings: Sequence[Finding]) -> list[Finding]:
    """Source text that is left is `untranslated`, which takes over the fixes of a `fragment`."""
    left = _Cover(one.span for one in findings if one.code == "untranslated")
    doubles = [one for one in findings if one.code == "fragment" and one.span in left]
    taken, kept = _Cover(one.span for one in doubles), []
    for one in findings:
        if one.code == "untranslated" and one.span in taken:
            own = _Cover([one.span])
            fixes = [fix for hint in doubles if hint.span in own for fix in hint.fixes]
            kept.append(replace(one, fixes=[*one.fixes, *fixes]))
        elif one.code != "fragment" or one.span not in left:
            kept.append(one)
    return kept
