"""One project as the answering thread sees it: an engine that is replaced as better ones come."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from enface.project.events import Listener
from enface.project.files import fingerprint
from enface.project.project import Project
from enface.project.upkeep import Upkeep
from enface.text.spans import Pair

if TYPE_CHECKING:
    from enface.project.engine import Engine

_MOST_WRITTEN = 1000


@dataclass
class _Written:
    pair: Pair
    document: Path
    saved: bool = False


class Assistant:
    def __init__(
        self, project: Project, listener: Listener, complain: Callable[[str], None]
    ) -> None:
        self.project = project
        self._engine: Engine | None = None
        self._delivered: deque[tuple[Engine, dict[str, _Written]]] = deque()
        self._written: dict[str, _Written] = {}  # in this session, by source
        self._on_disk = self._look_at_disk()
        self.upkeep = Upkeep(project, listener, complain, self._prepare)

    @property
    def engine(self) -> "Engine | None":
        """None for the first moments."""
        while self._delivered:
            engine, seen = self._delivered.popleft()
            engine.learn(w.pair for source, w in self._written.items() if seen.get(source) is not w)
            if self._engine:
                engine.completer.habits = self._engine.completer.habits
                self._engine.close()
            self._engine = engine
        return self._engine

    def translations(self, source_stem: str) -> Mapping[str, float]:
        return self._engine.translations(source_stem) if self._engine else {}

    def learn(self, document: Path, pairs: Iterable[Pair]) -> None:
        for pair in pairs:
            self._written.pop(pair.source, None)
            self._written[pair.source] = _Written(pair, document)
            if len(self._written) > _MOST_WRITTEN:
                del self._written[next(iter(self._written))]
            if engine := self.engine:
                engine.learn([pair])

    def saved(self, document: Path) -> None:
        for written in self._written.values():
            written.saved |= written.document == document
        self.upkeep.request()

    def in_use(self) -> None:
        self.upkeep.last_activity = time.monotonic()

    def notice_commands(self) -> None:
        """`import` and `train` may run beside the editor, and not every editor watches files."""
        if (now := self._look_at_disk()) != self._on_disk:
            self._on_disk = now
            self.upkeep.request()

    def status(self) -> dict[str, object]:
        return {
            "root": str(self.project.root),
            "sourceLanguage": self.project.source_language,
            "targetLanguage": self.project.target_language,
            "units": self.upkeep.units,
            "model": self.upkeep.state,
            "assumption": self.project.assumption,
        }

    def close(self) -> None:
        self.upkeep.stop()
        if engine := self.engine:
            engine.close()

    def _prepare(self, engine: "Engine") -> None:
        """Runs in the background. A saved pair that the memory lacks was since taken back."""
        seen = self._written.copy()
        engine.learn(w.pair for w in seen.values() if not w.saved or engine.remembers(w.pair))
        self._delivered.append((engine, seen))

    def _look_at_disk(self) -> object:
        return fingerprint(self.project.learnt_files())
