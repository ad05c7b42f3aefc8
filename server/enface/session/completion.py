"""One project's completion: its jobs on the completion worker, and what it has been taught."""

import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from cachetools import FIFOCache

from enface.align.focus import Focus, Verbatim
from enface.features.revision.feature import RevisionFeature
from enface.scheduler import Worker
from enface.session.pacing import Pacer
from enface.session.translation import Translation
from enface.text.pairs import Pair

if TYPE_CHECKING:
    from enface.memory.glossary import Glossary
    from enface.session.decoder import Decoder
    from enface.session.engine import Engine

_MOST_WRITTEN = 1000

_Result = TypeVar("_Result")


@dataclass
class _Written:
    pair: Pair
    document: Path
    saved: bool = False


class Completion:
    """Any thread may call it. Only the worker uses the engine."""

    def __init__(
        self, worker: Worker, revision: RevisionFeature, written: Callable[[Pair], None]
    ) -> None:
        """`written` is told of each sentence that the translator finishes."""
        self._worker, self._revision, self._tell = worker, revision, written
        self._pacer = Pacer(worker)
        self.glossary: Glossary | None = None
        self._written: FIFOCache[str, _Written] = FIFOCache(_MOST_WRITTEN)  # by source
        self._all_written: tuple[_Written, ...] = ()  # a copy for other threads

    def translations(self, source_stem: str) -> Mapping[str, float]:
        engine = self._pacer.engine
        return engine.translations(source_stem) if engine else {}

    def edited(self, translation: Translation, cursor: int) -> None:
        self._worker.post(partial(self._write_at, translation, translation.text, cursor))

    def suggest(self, translation: Translation, cursor: int, insist: bool) -> Future[str]:
        asked, text = time.monotonic(), translation.text

        def in_prose(focus: Focus) -> str:
            return self._pacer.suggest(focus, insist, translation.upcoming(text, focus), asked)

        return self._at(translation, text, cursor, in_prose, str)

    def alternatives(self, translation: Translation, cursor: int) -> Future[list[tuple[str, str]]]:
        """Each with where it came from."""
        asked = time.monotonic()
        return self._at(
            translation,
            translation.text,
            cursor,
            lambda focus: list(self._pacer.alternatives(focus, asked)),
            lambda copied: [(copied, "as in the source")] if copied else [],
        )

    def draft(self, translation: Translation, text: str, cursor: int) -> Future[str]:
        return self._at(translation, text, cursor, self._pacer.draft, lambda _: "")

    def saved(self, translation: Translation) -> None:
        text = translation.text

        def learn() -> None:
            self._learn(translation.path, translation.last_written(text))
            for written in self._all_written:
                written.saved |= written.document == translation.path

        self._worker.post(learn)

    def withdraw(self, pair: Pair, correction: str | None) -> None:
        """The unit has left the memory."""

        def forget() -> None:
            if (written := self._written.get(pair.source)) and written.pair == pair:
                written.saved = True  # so no later engine learns it again
            if engine := self._pacer.engine:
                engine.completer.forget(pair)
                corrected = Pair(pair.source, correction or "").written_in(pair.syntax)
                engine.learn([corrected] if correction else [])

        self._worker.post(forget)

    def use_engine(self, engine: "Engine") -> None:
        """In the background. A saved pair that the memory lacks was since taken back."""
        seen = self._all_written
        engine.learn(w.pair for w in seen if not w.saved or engine.remembers(w.pair))

        def adopt() -> None:
            known = set(map(id, seen))
            engine.learn(w.pair for w in self._all_written if id(w) not in known)
            self._pacer.use_engine(engine)

        self._worker.post(adopt, essential=True)

    def use_decoder(self, decoder: "Decoder | None") -> None:
        self._worker.post(partial(self._pacer.use_decoder, decoder))

    def close(self) -> None:
        self._worker.post(self._pacer.close, essential=True)

    def _at(
        self,
        translation: Translation,
        text: str,
        cursor: int,
        in_prose: Callable[[Focus], _Result],
        in_copy: Callable[[str], _Result],
    ) -> Future[_Result]:
        def answer() -> _Result:
            found = translation.locate(text, cursor)
            if not isinstance(found, Focus):
                return in_copy(found.text if isinstance(found, Verbatim) else "")
            if engine := self._pacer.engine:
                earlier = self._revision.old_pair(translation.path, found.source)
                engine.completer.guide(self.glossary, earlier)
            return in_prose(found)

        # An editor asks where the translator is about to type, which no edit has shown yet.
        self._worker.post(partial(self._write_at, translation, text, cursor))
        return self._worker.submit(answer)

    def _write_at(self, translation: Translation, text: str, cursor: int) -> None:
        self._pacer.stop_working_ahead()
        self._learn(translation.path, translation.write_at(text, cursor))

    def _learn(self, document: Path, pairs: Iterable[Pair]) -> None:
        if sound := [pair for pair in pairs if not self._revision.is_outdated(document, pair)]:
            for pair in sound:
                self._written[pair.source] = _Written(pair, document)
                self._tell(pair)
            self._all_written = tuple(self._written.values())
            self._pacer.learn(sound)
