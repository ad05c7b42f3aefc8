"""A project's models, memory and recent sentences, put together to complete text."""

from collections import deque
from collections.abc import Iterable, Sequence
from functools import lru_cache

from enface.assets.memory.lookup import Lookup
from enface.assets.models.loading import Models, load_ranker
from enface.assets.snapshot import Assets
from enface.jobs.training import MOST_UNTRAINED
from enface.languages.localisation import Localiser
from enface.learn.recent import Recent
from enface.memory.retrieval import Retriever
from enface.memory.store import Store
from enface.predict.completer import Completer
from enface.predict.policy import Prices
from enface.priority import yield_to_keys
from enface.project.project import Project
from enface.text.decoding import memory_text
from enface.text.inline import Syntax
from enface.text.pairs import Pair

_CLOSE_MATCHES = 3, 0.7  # how many, and their least score


class Engine:
    """Made in the background, then used by the completion thread; `translations` by any."""

    def __init__(
        self,
        project: Project,
        models: Models,
        store: Store | None,
        trained_until: int,
        lookup: Lookup | None = None,
    ) -> None:
        """`lookup` is for a memory of which the models, and so their index, know only a sample."""
        self._store, self._lookup = store, lookup
        self.assets = Assets(project, models.statistics)
        self._recent = recent = Recent(models.statistics)
        localiser = Localiser(project.source_language, project.target_language)
        retriever = Retriever(recent, models.index, self._fetch)
        self.completer = Completer(load_ranker(), localiser, recent, retriever)
        self.completer.prices = Prices.at(project.config.eagerness)
        self.translations = lru_cache(maxsize=1 << 14)(recent.translations)
        if store:
            untrained = deque(store.units(after=trained_until), maxlen=MOST_UNTRAINED)
            self.learn(unit.pair for unit in untrained)

    def learn(self, pairs: Iterable[Pair]) -> None:
        before = self._recent.clock
        for pair in pairs:
            yield_to_keys()
            self.completer.learn(pair)
        if self._recent.clock != before:
            self.translations.cache_clear()

    def remembers(self, pair: Pair) -> bool:
        same = self._store.exact(pair.source) if self._store else []
        return memory_text(pair.target) in (unit.target for unit in same)

    def close(self) -> None:
        if self._store:
            self._store.close()

    def _fetch(self, source: str, syntax: Syntax, ids: Sequence[int]) -> list[Pair]:
        if not self._store:
            return []
        exact = [
            Pair(source, unit.target).written_in(unit.syntax) for unit in self._store.exact(source)
        ]
        close = self._lookup.matches(source, *_CLOSE_MATCHES, syntax=syntax) if self._lookup else []
        units = [*(match.unit for match in close), *self._store.get(ids)]
        return exact + [unit.pair for unit in units]
