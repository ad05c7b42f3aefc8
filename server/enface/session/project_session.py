"""One project in an editing session: its workers, its features, and the assets that they read."""

import logging
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from enface.assets.snapshot import Assets
from enface.errors import EnfaceError
from enface.features.checks.feature import ChecksFeature
from enface.features.fragments.feature import FragmentsFeature
from enface.features.keylog.feature import KeylogFeature
from enface.features.matches.concordance import Concordance
from enface.features.matches.feature import MatchesFeature
from enface.features.revision.feature import RevisionFeature
from enface.features.terms.feature import TermsFeature
from enface.futures import now
from enface.memory.store import Store
from enface.project.files import fingerprint
from enface.project.project import Project, Source
from enface.review.dismissing import Dismissing
from enface.review.feature import Feature
from enface.review.listener import Listener
from enface.review.snapshot import Snapshot
from enface.scheduler import Rank, Scheduler
from enface.session.children import run_child
from enface.session.completion import Completion
from enface.session.drafting import Drafting
from enface.session.memory_writer import MemoryWriter
from enface.session.neural_upkeep import NeuralUpkeep
from enface.session.reviewer import Reviewer
from enface.session.translation import Translation
from enface.session.upkeep import Upkeep
from enface.text.edits import Finding
from enface.text.pairs import Pair

if TYPE_CHECKING:
    from enface.assets.memory.lookup import Lookup
    from enface.neural.runtime import Translator
    from enface.session.engine import Engine

_log = logging.getLogger(__name__)


class ProjectSession:
    """The features' `Host`."""

    def __init__(
        self,
        project: Project,
        listener: Listener,
        complain: Callable[[str], None],
        unsaved: Callable[[Path], str | None],
    ) -> None:
        """`unsaved` gives the text of a file that has been changed in the editor alone."""
        self.project, self.listener, self.unsaved = project, listener, unsaved
        self._complain = complain
        self.scheduler = scheduler = Scheduler(self._report)
        self.translations: dict[Path, Translation] = {}
        self._assets: Assets | None = None  # only the background replaces them
        self._translator: Translator | None = None
        self._on_disk = fingerprint(project.learnt_files())
        self._copies: dict[Path, Future[None]] = {}
        self._memory = MemoryWriter(project, scheduler.writer, complain)
        self.revision, self.keylog = RevisionFeature(self), KeylogFeature(self)
        self.concordance = Concordance(self)
        self.completion = Completion(scheduler.completion, self.revision, self._written)
        # In the order in which their actions and their parts of the hover are shown.
        self.features: Sequence[Feature] = (
            self.revision,
            ChecksFeature(self),
            FragmentsFeature(self),
            TermsFeature(self),
            MatchesFeature(self),
            Drafting(self, self._draft),
            self.concordance,
            Dismissing(self),
            self.keylog,
        )
        self.reviewer = Reviewer(self, self.features, self._current_assets, self._harvest)
        self.upkeep = Upkeep(self, self._use_engine)
        self.neural = NeuralUpkeep(self, self._use_neural)

    @property
    def ready(self) -> bool:
        return self.upkeep.ready and self.neural.ready

    def assets(self) -> Future[Assets]:
        """At once, unless they are being loaded for the first time."""
        if assets := self._assets:
            return now(assets)
        return self.scheduler.background.submit(self._current_assets, Rank.URGENT)

    @cached_property
    def lookup(self) -> "Lookup":
        from enface.assets.memory.lookup import Lookup

        return Lookup(self.project, may_build=False)

    def complain(self, problem: str) -> None:
        self._complain(problem)

    def open(self, path: Path, text: str, refuse: Callable[[str], None]) -> Translation:
        translation = Translation(path, text, self, self.completion.translations, refuse)
        self.translations[path] = translation
        for feature in self.features:
            feature.opened(path, text)
        self.neural.document_opened()
        self.reviewer.watch(path, text)
        return translation

    def change(self, translation: Translation, text: str, cursor: int | None) -> None:
        translation.text = text
        self.reviewer.watch(translation.path, text)
        if cursor is not None:
            self.completion.edited(translation, cursor)

    def save(self, translation: Translation) -> None:
        self.completion.saved(translation)
        self.reviewer.saved(translation.path)
        self.upkeep.request()

    def forget(self, path: Path) -> None:
        self.translations.pop(path, None)
        self.reviewer.forget(path)

    def text_of(self, path: Path) -> str | None:
        translation = self.translations.get(path)
        return translation.text if translation else None

    def source_of(self, path: Path) -> Source | None:
        """A source at a git ref is given as a read-only copy, which the editor can open."""
        source = self.project.source_of(path)
        if source and source.ref:
            copy = self.project.copy_path(source)
            self._copies[copy] = self.scheduler.write(partial(self.project.keep_copy, source))
            return source._replace(path=copy)
        text = self.unsaved(source.path) if source else None
        return source._replace(text=text) if source and text is not None else source

    def copying(self, path: Path) -> Future[None] | None:
        """The writing of this file, if it is such a copy."""
        return self._copies.get(path)

    def review_now(self, path: Path) -> Future[Sequence[Finding]]:
        return self.reviewer.hurry(path)

    def change_memory(self, change: Callable[[Store], object]) -> None:
        self._memory.write(change)

    def withdraw(self, pair: Pair, correction: str | None) -> None:
        def follow(_: object) -> None:
            self.completion.withdraw(pair, correction)
            self.reviewer.again()
            self.upkeep.request()

        self._memory.write(lambda store: store.withdraw(pair, correction)).add_done_callback(follow)

    def run_child(self, task: str) -> Future[list[str]]:
        return run_child(self.scheduler.background, self.project, task, lambda step, done: None)

    def notice_commands(self) -> None:
        """`import` and `train` may run beside the editor, and not every editor watches files."""
        if (stamp := fingerprint(self.project.learnt_files())) != self._on_disk:
            self._on_disk = stamp
            self.upkeep.request()

    def status(self) -> dict[str, object]:
        return {
            "root": str(self.project.root),
            "sourceLanguage": self.project.source_language,
            "targetLanguage": self.project.target_language,
            "units": self.upkeep.units,
            "model": self.upkeep.state,
            "neural": self.neural.status(),
            "keylog": self.keylog.recorder.status(),
            "assumption": self.project.assumption,
        }

    def close(self) -> None:
        """It does not wait. `scheduler.drain` does, for what is still to be written."""

        def release() -> None:
            for feature in self.features:
                feature.close()
            if "lookup" in vars(self):
                self.lookup.close()

        self.scheduler.stop()
        self.scheduler.requests.post(release, essential=True)
        self.completion.close()

    def _draft(self, path: Path, text: str, cursor: int) -> Future[str]:
        return self.completion.draft(self.translations[path], text, cursor)

    def _written(self, pair: Pair) -> None:
        for feature in self.features:
            feature.written(pair)

    def _harvest(self, snapshot: Snapshot) -> None:
        from enface.jobs.harvest import writing_of

        self._memory.write(writing_of(snapshot, self.revision.outdated(snapshot.path)))

    def _current_assets(self) -> Assets:
        """In the background. A save may come, and the session end, before the engine is loaded."""
        return self._publish(self._assets or Assets.load(self.project))

    def _publish(self, assets: Assets) -> Assets:
        self._assets = assets = assets.refreshed(self._translator)
        self.completion.glossary = assets.glossary
        return assets

    def _use_engine(self, engine: "Engine | None") -> None:
        known = self._assets
        if engine:
            self.completion.use_engine(engine)
            # All that reviews have worked out is kept for as long as the statistics are.
            if not known or known.statistics is not engine.assets.statistics:
                known = engine.assets
        self._publish(known or Assets.load(self.project))
        self.reviewer.again()

    def _use_neural(self, translator: "Translator | None") -> None:
        from enface.session.decoder import Decoder

        self._translator = translator
        worker, fail = self.scheduler.decoder, self.neural.fail
        self.completion.use_decoder(Decoder(worker, translator, fail) if translator else None)
        self.scheduler.background.post(self._current_assets, Rank.URGENT)

    def _report(self, error: Exception) -> None:
        if isinstance(error, EnfaceError):
            self._complain(str(error))
        else:
            _log.error("background work failed", exc_info=error)
