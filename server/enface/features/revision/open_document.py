"""One document through an editing session: its earlier states, and the record of the work on it."""

import time
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import fuzz, process

from enface.errors import EnfaceError
from enface.features.revision.core.bitext import Origin
from enface.features.revision.core.facts import Facts
from enface.features.revision.core.retouching import is_slight
from enface.features.revision.history import Moment
from enface.features.revision.originals import original_of
from enface.features.revision.provenance import Examination, Provenance
from enface.project.files import fingerprint, read_text
from enface.project.project import Source
from enface.review.snapshot import Snapshot

_SAVE_DELAY_S = 2.0  # an editor reports a save within this time of writing the file


class _Written(NamedTuple):
    """The session's latest record. Until it is committed, the next one takes its place."""

    path: Path
    facts: Facts
    repository: object


class OpenDocument:
    """For the background worker."""

    def __init__(self, snapshot: Snapshot, opened: str | None = None) -> None:
        """`opened` is the text that was on disk, where a save has since overwritten that."""
        self._assets = snapshot.assets
        self._source = _source_of(snapshot)
        self._provenance = self._new_provenance(snapshot)
        self._on_disk = fingerprint([snapshot.path])
        self._saved = _text_on_disk(snapshot) if opened is None else opened
        self._seen = [self._moment(self._saved)]
        self._last = self._seen[0]
        self._before_reload: tuple[float, str, list[Moment], Moment] | None = None
        self._written: _Written | None = None

    def notice_reload(self, snapshot: Snapshot) -> None:
        """What git or another program wrote into the file is not this translator's work."""
        if (state := fingerprint([snapshot.path])) == self._on_disk:
            return
        self._on_disk = state
        if (text := _text_on_disk(snapshot)) != self._saved:
            self._before_reload = time.monotonic(), self._saved, self._seen, self._last
            self._source = _source_of(snapshot)
            self._saved, self._last = text, self._moment(text)
            self._seen = [self._last]

    def examine(self, snapshot: Snapshot) -> Examination:
        self._source = _source_of(snapshot)
        if come_or_gone := self._provenance.in_comments != (self._source is None):
            self._last = self._moment(self._saved)
            self._seen = [self._last]
        if come_or_gone or snapshot.assets is not self._assets:
            self._assets, self._provenance = snapshot.assets, self._new_provenance(snapshot)
        self._provenance.setting.check_cancelled = snapshot.check_cancelled
        now, edition = self._moment(snapshot.text), self._provenance.edition
        if edition(now) != edition(self._last) and self._last.target != self._seen[-1].target:
            self._seen.append(self._last)
        self._last = now
        return self._provenance.examine(snapshot.text, self._source, tuple(self._seen))

    def examine_saved(self, snapshot: Snapshot) -> Examination:
        if self._before_reload and snapshot.text == self._saved:
            when = self._before_reload[0]
            if time.monotonic() - when < _SAVE_DELAY_S:  # it was this very save
                _, self._saved, self._seen, self._last = self._before_reload
        self._before_reload = None
        return self.examine(snapshot)

    def record(self, snapshot: Snapshot, examination: Examination) -> None:
        """Records what was translated or revised since the last save, and nothing else."""
        if snapshot.text != self._saved and (work := self._work(examination)):
            revision = examination.revision
            self._write(examination, Facts.of([*work, *revision.omissions(revision.left_out)]))
        self._saved, self._on_disk = snapshot.text, fingerprint([snapshot.path])

    def _work(self, examination: Examination) -> list[Origin]:
        before = set(self._provenance.setting.version(self._saved).pieces)
        gone = [piece.text for piece in before.difference(examination.present.target.pieces)]
        # With nothing else to go by, mending a typo would vouch for a paragraph that nobody read.
        suspicious = examination.basis in ("none", "record")

        def is_retouched(text: str) -> bool:
            akin = process.extractOne(text, gone, scorer=fuzz.ratio) if suspicious else None
            return akin is not None and is_slight(akin[0], text)

        return [
            origin
            for _, origin, new in examination.revision.parts
            if origin.source
            and new
            and any(p not in before and not is_retouched(p.text) for p in origin.target)
        ]

    def _write(self, examination: Examination, facts: Facts) -> None:
        records = self._provenance.records
        if (facts := facts.beyond(examination.facts)).is_empty:
            return
        repository = fingerprint(self._provenance.history.inputs())
        last = self._written
        if last and (last.repository != repository or not last.path.exists()):
            last = None
        if last:
            standing = set(examination.present.target.pieces)
            done = {origin.source for origin in facts.origins}
            earlier = [
                origin
                for origin in last.facts.origins
                if standing.issuperset(origin.target)
                and (origin.target or origin.source not in done)
            ]
            facts = Facts.of([*earlier, *facts.origins])
        if path := records.write(facts):
            self._written = _Written(path, facts, repository)
            if last and last.path != path:
                records.remove(last.path)

    def _new_provenance(self, snapshot: Snapshot) -> Provenance:
        return Provenance(
            snapshot.project, snapshot.path, self._source, snapshot.assets.translations
        )

    def _moment(self, target: str) -> Moment:
        return Moment(self._source.text if self._source else target, target)


def _source_of(snapshot: Snapshot) -> Source | None:
    return snapshot.source or original_of(snapshot.project, snapshot.path)


def _text_on_disk(snapshot: Snapshot) -> str:
    try:
        return read_text(
            snapshot.path, (snapshot.project.source_language, snapshot.project.target_language)
        )
    except EnfaceError:
        return ""
