"""The keystroke log in the editor: recording, and the glossary entries that the logs suggest."""

import time
from concurrent.futures import Future

from enface.errors import EnfaceError
from enface.features.keylog.logs import recent_logs
from enface.features.keylog.recorder import Recorder
from enface.features.keylog.term_offers import TermOffers
from enface.features.keylog.terms_file import read_log_terms
from enface.review.feature import Feature, Host
from enface.review.snapshot import Snapshot
from enface.scheduler import Job, Rank

_WRITING_S = 0.5  # by then the log holds the keys before a save
_REST = 4  # times as long as the last study took, so that frequent saves cost little


class KeylogFeature(Feature):
    """The logs are studied at the start and after saves, in a process of low priority."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.recorder, self.inspector = Recorder(host), TermOffers(host.project)
        self._job = Job(host.scheduler.background, self._study, Rank.SPARE)
        self._rested: float | None = None  # when the next study may begin; None before the first
        self._studying: Future[list[str]] | None = None

    def reviewing(self, snapshot: Snapshot) -> None:
        if self._rested is None:
            self.saved(snapshot)

    def saved(self, snapshot: Snapshot) -> None:
        if self.project.config.keylog_enabled:
            self._rested = self._rested or 0
            self._job.schedule_within(_WRITING_S)

    def _study(self) -> None:
        began = time.monotonic()
        if (self._studying and not self._studying.done()) or began < (self._rested or 0):
            self._job.schedule(_WRITING_S)
        elif self._has_news():

            def studied(outcome: Future[list[str]]) -> None:
                self._rested = (now := time.monotonic()) + _REST * (now - began)
                for problem in () if outcome.exception() else outcome.result():
                    self.host.complain(f"No glossary entries are offered. {problem}")

            self._studying = self.host.run_child("terms")
            self._studying.add_done_callback(studied)

    def _has_news(self) -> bool:
        studied = {name: log.size for name, log in read_log_terms(self.project).logs.items()}
        try:
            return studied != recent_logs(self.project)
        except EnfaceError:
            return False  # the log's writer says so
