"""Reviews a project's open documents in the background, in the pauses of the typing."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from enface.align.focus import Locator
from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.futures import now
from enface.project.files import fingerprint
from enface.project.project import Source
from enface.review.feature import Feature, Host
from enface.review.findings import Review
from enface.review.snapshot import Snapshot
from enface.scheduler import Job, Rank
from enface.session.garbage import collect_in_a_pause
from enface.text.edits import Finding

_PAUSE_S = 0.4
_LONGEST_PAUSE_S = 1.5
_GLANCE_S = 1.0  # how often files are looked at, since not every editor watches them


class _Watched:
    def __init__(self, path: Path, text: str, job: Callable[["_Watched"], Job]) -> None:
        self.path, self.text, self.review = path, text, job(self)
        self.pause = _PAUSE_S  # a long review would seldom end within a short pause
        self.findings: tuple[str, Sequence[Finding]] | None = None
        self.inputs: Sequence[Path] = ()
        self.on_disk: object = None
        self.aligned: tuple[Source | None, object, Locator | None] | None = None


class Reviewer:
    """Any thread may call it."""

    def __init__(
        self,
        host: Host,
        features: Sequence[Feature],
        assets: Callable[[], Assets],
        saved: Callable[[Snapshot], None],
    ) -> None:
        """`saved` sees each saved text once the features have."""
        self._host, self._features, self._assets = host, features, assets
        self._savers = [*(feature.saved for feature in features), saved]
        self._worker = host.scheduler.background
        self._documents: dict[Path, _Watched] = {}
        inspectors = [feature.inspector for feature in features if feature.inspector]
        self._review = Review(host.project, inspectors, host.complain)
        self._glance = Job(self._worker, self._look_at_inputs, Rank.SPARE)

    def watch(self, path: Path, text: str) -> None:
        """The document is new, or has changed."""
        if document := self._documents.get(path):
            document.text = text
            document.review.schedule(document.pause)
        else:
            self._documents[path] = document = _Watched(
                path, text, lambda new: Job(self._worker, partial(self._inspect, new))
            )
            document.review.schedule()
            self._glance.schedule_within(_GLANCE_S)

    def saved(self, path: Path) -> None:
        if document := self._documents.get(path):
            save = partial(self._report_save, document, document.text)
            self._worker.post(save, Rank.URGENT, essential=True)
            document.review.schedule()

    def forget(self, path: Path) -> None:
        if document := self._documents.pop(path, None):
            document.review.cancel()
            self._worker.post(partial(self._leave, document), Rank.URGENT)

    def again(self) -> None:
        """Something that every document depends on has changed."""
        for document in list(self._documents.values()):
            if not document.review.is_scheduled:
                document.review.schedule(_PAUSE_S / 4)

    def latest(self, path: Path, text: str) -> Sequence[Finding] | None:
        """None unless this very text has been reviewed."""
        document = self._documents.get(path)
        findings = document.findings if document else None
        return findings[1] if findings and findings[0] == text else None

    def hurry(self, path: Path) -> Future[Sequence[Finding]]:
        """The findings of the present text; none if it changes first."""
        if not (document := self._documents.get(path)):
            return now(())
        if self.latest(path, document.text) is None or document.review.is_scheduled:
            document.review.schedule()
        # It is queued after the review, and so runs after it.
        return self._worker.submit(lambda: self.latest(path, document.text) or ())

    def _look_at_inputs(self) -> None:
        collect_in_a_pause()
        for document in list(self._documents.values()):
            is_idle = not document.review.is_scheduled
            if is_idle and fingerprint(document.inputs) != document.on_disk:
                document.review.schedule()
        if self._documents:
            self._glance.schedule(_GLANCE_S)

    def _leave(self, document: _Watched) -> None:
        document.aligned = document.findings = None  # its job refers to it, so it outlives this
        for feature in self._features:
            feature.left(document.path)

    def _report_save(self, document: _Watched, text: str) -> None:
        if snapshot := self._snapshot(document, text, lambda: False):
            self._each(self._savers, snapshot)

    def _inspect(self, document: _Watched) -> None:
        path, text, began = document.path, document.text, time.thread_time()
        host = self._host

        def is_cancelled() -> bool:
            is_closed = host.scheduler.stopped or self._documents.get(path) is not document
            return is_closed or document.text is not text

        document.inputs = [*self._review.inputs(path), *host.project.source_files(path)]
        document.on_disk = fingerprint(document.inputs)
        if is_cancelled() or not (snapshot := self._snapshot(document, text, is_cancelled)):
            return
        self._each([feature.reviewing for feature in self._features], snapshot)
        findings = self._review.findings(snapshot)
        document.findings = text, findings
        document.pause = min(max(time.thread_time() - began, _PAUSE_S), _LONGEST_PAUSE_S)
        if self._documents.get(path) is document:
            host.listener.reviewed(snapshot, findings)

    def _each(self, steps: Sequence[Callable[[Snapshot], None]], snapshot: Snapshot) -> None:
        for step in steps:
            try:
                step(snapshot)
            except EnfaceError as error:
                self._host.complain(str(error))

    def _snapshot(
        self, document: _Watched, text: str, is_cancelled: Callable[[], bool]
    ) -> Snapshot | None:
        assets = self._assets()
        try:
            source = self._host.source_of(document.path)
        except EnfaceError:
            return None  # the document's `Translation` tells the user
        # A locator remembers its scores, which makes the next review of the document quick.
        aligned, key = document.aligned, (source, assets.translations)
        kept = aligned[2] if aligned and aligned[:2] == key else None
        snapshot = Snapshot(assets, document.path, text, source, kept, is_cancelled)
        document.aligned = *key, snapshot.locator
        return snapshot
