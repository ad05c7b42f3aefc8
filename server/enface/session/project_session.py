"""One project as the answering thread sees it. Each request is passed to the completion thread."""

import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from enface.align.focus import Focus
from enface.assets.snapshot import Assets
from enface.features.fragments.feature import Fragments
from enface.features.keylog.feature import TermWatch
from enface.features.keylog.recorder import Recording
from enface.features.matches.concordance import Concordancing
from enface.features.matches.feature import Matching
from enface.features.revision.feature import Revising
from enface.features.terms.feature import Terms
from enface.project.files import fingerprint
from enface.project.project import Project, Source
from enface.review.dismissing import Dismissing
from enface.review.feature import Feature
from enface.session.completion_thread import CompletionThread
from enface.session.drafting import Drafting
from enface.session.events import Listener
from enface.session.memory_writer import Keeping
from enface.session.neural_upkeep import NeuralUpkeep
from enface.session.pacing import Pacer
from enface.session.reviewer import Reviewer
from enface.session.upkeep import Upkeep
from enface.spans import Pair

if TYPE_CHECKING:
    from enface.memory.glossary import Glossary
    from enface.predict.completer import Alternative
    from enface.session.engine import Engine

_MOST_WRITTEN = 1000
# In the order in which their actions and their parts of the hover are shown.
_FEATURES = (
    Fragments,
    Revising,
    Terms,
    Matching,
    Drafting,
    Concordancing,
    Dismissing,
    Recording,
    TermWatch,
    Keeping,
)

_Feature = TypeVar("_Feature", bound=Feature)
_Result = TypeVar("_Result")


@dataclass
class _Written:
    pair: Pair
    document: Path
    saved: bool = False


class ProjectSession:
    def __init__(
        self,
        project: Project,
        listener: Listener,
        complain: Callable[[str], None],
        unsaved: Callable[[Path], str | None],
    ) -> None:
        """`unsaved` gives the text of a file that has been changed in the editor alone."""
        self.project, self.listener, self.complain = project, listener, complain
        self.unsaved = unsaved
        self.assets: Assets | None = None  # until the models have first been loaded
        self._glossary: Glossary | None = None
        self._thread = thread = CompletionThread()
        self._pacer = pacer = Pacer(thread)
        self._written: dict[str, _Written] = {}  # in this session, by source
        self._on_disk = fingerprint(project.learnt_files())
        self.reviewer = Reviewer(self)
        self.features = [feature(self) for feature in _FEATURES]
        self.upkeep = Upkeep(project, listener, complain, self._hand_over)
        self.neural = NeuralUpkeep(
            project, listener, complain, lambda new: thread.post(partial(pacer.use_neural, new))
        )

    @property
    def ready(self) -> bool:
        return self.upkeep.ready and self.neural.ready

    def feature(self, kind: type[_Feature]) -> _Feature:
        return next(feature for feature in self.features if isinstance(feature, kind))

    def source_of(self, target: Path) -> Source | None:
        source = self.project.source_of(target)
        text = self.unsaved(source.path) if source else None
        return source._replace(text=text) if source and text is not None else source

    def with_pacer(self, work: Callable[[Pacer], _Result]) -> Future[_Result]:
        """Runs on the completion thread, which alone may use the engine and the neural model."""
        return self._thread.submit(lambda: work(self._pacer))

    def suggest(self, path: Path, focus: Focus, insist: bool, upcoming: str) -> Future[str]:
        asked = time.monotonic()
        return self._completing(path, focus, lambda p: p.suggest(focus, insist, upcoming, asked))

    def alternatives(self, path: Path, focus: Focus) -> "Future[list[Alternative]]":
        asked = time.monotonic()
        return self._completing(path, focus, lambda pacer: pacer.alternatives(focus, asked))

    def draft(self, path: Path, focus: Focus) -> Future[str]:
        return self._completing(path, focus, lambda pacer: pacer.draft(focus))

    def translations(self, source_stem: str) -> Mapping[str, float]:
        engine = self._pacer.engine
        return engine.translations(source_stem) if engine else {}

    def learn(self, document: Path, pairs: Iterable[Pair]) -> None:
        revising = self.feature(Revising)
        pairs = [pair for pair in pairs if not revising.is_outdated(document, pair)]
        for pair in pairs:
            self._written.pop(pair.source, None)
            self._written[pair.source] = _Written(pair, document)
            if len(self._written) > _MOST_WRITTEN:
                del self._written[next(iter(self._written))]
            for feature in self.features:
                feature.written(pair)
        self._thread.post(lambda: self._pacer.learn(pairs))

    def withdrawn(self, pair: Pair, correction: str | None) -> None:
        """Any thread may call it, once the unit has left the memory."""

        def forget() -> None:
            if engine := self._pacer.engine:
                engine.completer.forget(pair)
                engine.learn([Pair(pair.source, correction)] if correction else [])

        if (written := self._written.get(pair.source)) and written.pair == pair:
            written.saved = True  # so no later engine learns it again
        self._thread.post(forget)
        self.reviewer.again()
        self.upkeep.request()

    def saved(self, document: Path) -> None:
        for written in self._written.values():
            written.saved |= written.document == document
        self.reviewer.saved(document)
        self.upkeep.request()

    def in_use(self) -> None:
        self.upkeep.last_activity = time.monotonic()

    def notice_commands(self) -> None:
        """`import` and `train` may run beside the editor, and not every editor watches files."""
        if (now := fingerprint(self.project.learnt_files())) != self._on_disk:
            self._on_disk = now
            self.upkeep.request()

    def status(self) -> dict[str, object]:
        return {
            "root": str(self.project.root),
            "sourceLanguage": self.project.source_language,
            "targetLanguage": self.project.target_language,
            "units": self.upkeep.units,
            "model": self.upkeep.state,
            "neural": self.neural.status(),
            "keylog": self.feature(Recording).status(),
            "assumption": self.project.assumption,
        }

    def close(self) -> None:
        for feature in self.features:
            self.reviewer.post(feature.close)
        self.reviewer.stop()
        self.upkeep.stop()
        self.neural.stop()
        self._thread.post(self._pacer.close)
        self._thread.stop()

    def _completing(
        self, path: Path, focus: Focus, work: Callable[[Pacer], _Result]
    ) -> Future[_Result]:
        earlier = self.feature(Revising).old_pair(path, focus.source)

        def guided(pacer: Pacer) -> _Result:
            if pacer.engine:
                pacer.engine.completer.guide(self._glossary, earlier)
            return work(pacer)

        return self.with_pacer(guided)

    def read_glossary(self) -> None:
        """In the background."""
        from enface.assets.glossaries import glossary_of

        self._glossary = glossary_of(self.project)

    def _hand_over(self, engine: "Engine") -> None:
        """Runs in the background. A saved pair that the memory lacks was since taken back."""
        self.read_glossary()
        seen = self._written.copy()
        engine.learn(w.pair for w in seen.values() if not w.saved or engine.remembers(w.pair))

        def adopt() -> None:
            meanwhile = self._written.copy().items()
            engine.learn(w.pair for source, w in meanwhile if seen.get(source) is not w)
            self._pacer.use_engine(engine)

        self._thread.post(adopt)
        # All that reviews have worked out is kept for as long as this object is.
        if not self.assets or self.assets.statistics is not engine.assets.statistics:
            self.assets = engine.assets
        self.reviewer.again()
