"""The index of one side of a memory as it is now: the saved shards, and the units after them."""

from contextlib import suppress

from enface.assets.memory.index_files import SavedShard
from enface.assets.memory.indexing import MOST_UNSAVED, IndexedSide
from enface.errors import EnfaceError
from enface.memory.shard import Shard, ShardBuilder
from enface.memory.store import Store
from enface.progress import Report
from enface.project.files import fingerprint

# What a lookup that may not build will index in memory at one go: about a third of a second.
_MOST_AT_ONCE = 10_000


class LiveIndex:
    """Not for two threads at once, though the shards that it gives are."""

    def __init__(self, side: IndexedSide, store: Store, may_build: bool) -> None:
        self._side, self._store, self._may_build = side, store, may_build
        self._stamp: object = None
        self._saved: dict[SavedShard, Shard] = {}
        self._restart(0)

    @property
    def complete(self) -> bool:
        return not self._gaps

    def shards(self, report: Report) -> list[Shard]:
        """They may hold units that have since been deleted."""
        last = self._store.last_id()
        self._follow_files(last)
        if last > self._seen:
            if self._may_build and self._store.count(self._seen) > MOST_UNSAVED:
                # In a read-only project, the whole index is held in memory instead.
                with suppress(EnfaceError):
                    self._side.refresh(self._store, report)
                self._follow_files(last)
            self._catch_up(last, report)
        return [*self._saved.values(), *self._sealed, *self._open]

    def _restart(self, seen: int) -> None:
        self._seen = seen
        self._gaps = False
        self._sealed: list[Shard] = []
        self._builder = ShardBuilder()
        self._open: list[Shard] = []  # the builder's shard, if it has any unit

    def _follow_files(self, last: int) -> None:
        stamp = (self._store.identity(), fingerprint([self._side.files.manifest]))
        if stamp != self._stamp:
            self._saved = self._side.load(self._store, self._saved)
            self._restart(max((saved.last for saved in self._saved), default=0))
            self._stamp = stamp
        # Only a memory that was restored from a backup will use the ids above `last` again.
        self._seen = min(self._seen, last)

    def _catch_up(self, last: int, report: Report) -> None:
        if last <= self._seen:
            return
        if not self._may_build and self._store.count(self._seen) > _MOST_AT_ONCE:
            self._seen, self._gaps = last - _MOST_AT_ONCE, True
        expected = max(last - self._seen, 1)
        for done, unit in enumerate(self._store.units(self._seen), 1):
            if done % 2000 == 0:
                report(f"Indexing the memory's {self._side.side}s", done / expected)
            self._builder.add(unit.id, self._side.wording(unit))
            self._seen = unit.id
            if self._builder.full:
                self._seal()
        if len(self._builder) > MOST_UNSAVED:
            self._seal()
        self._open = [self._builder.build()] if self._builder else []

    def _seal(self) -> None:
        self._sealed.append(self._builder.build())
        self._builder = ShardBuilder()
