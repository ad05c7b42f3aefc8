"""Brings the saved index of one side of a memory up to date."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from enface.assets.memory.index_files import IndexFiles, SavedShard
from enface.errors import EnfaceError
from enface.memory.concordance import Side, text_of
from enface.memory.shard import Shard, ShardBuilder
from enface.memory.store import Store, Unit
from enface.memory.wording import Wording, reader
from enface.progress import Report
from enface.project.project import Project
from enface.project.state import locked

# So many units are indexed in memory in a moment, and are not worth saving.
MOST_UNSAVED = 2_000
_MOST_DELETED = 0.25  # of the units in the saved index
_PROBED = 64


@dataclass(frozen=True)
class IndexedSide:
    project: Project
    side: Side

    @property
    def language(self) -> str:
        project = self.project
        return project.source_language if self.side == "source" else project.target_language

    @cached_property
    def files(self) -> IndexFiles:
        project = self.project
        languages = f"{project.source_language}_{project.target_language}"
        folder = project.state / "index" / languages / self.side
        return IndexFiles(folder, reader(self.language).edition())

    def wording(self, unit: Unit) -> Wording:
        return reader(self.language, unit.syntax)(text_of(unit, self.side))

    def load(self, store: Store, known: dict[SavedShard, Shard]) -> dict[SavedShard, Shard]:
        """The saved shards up to the first that is unsound. Those `known` are not read again."""
        sound = {}
        for saved in self.files.shards(store.identity()):
            shard = known.get(saved) or saved.read()
            if shard is None or not self._is_of(store, saved, shard):
                break
            sound[saved] = shard
        return sound

    def refresh(self, store: Store, report: Report) -> None:
        """Does nothing until enough has changed. Full shards are kept."""
        if self._kept(store) is None:
            return
        folder = self.files.folder
        state, lock = self.project.state, folder / "lock"
        try:
            with locked(state, lock, lambda: report("Waiting for another process to index", 0)):
                if (kept := self._kept(store)) is not None:
                    identity = store.identity()
                    built = self._build(store, kept[-1].last if kept else 0, report)
                    self.files.swap_in(identity, [*kept, *built])
        except OSError as error:
            raise EnfaceError(f"The index {folder} cannot be written: {error.strerror}") from None

    def _kept(self, store: Store) -> list[SavedShard] | None:
        """The shards to build on, or None if the index is good enough as it is."""
        shards = list(self.load(store, {}))
        unsaved = store.count(after=shards[-1].last if shards else 0)
        indexed = sum(shard.units for shard in shards)
        if indexed - (store.count() - unsaved) > indexed * _MOST_DELETED:
            return []
        return [shard for shard in shards if shard.full] if unsaved > MOST_UNSAVED else None

    def _build(self, store: Store, after: int, report: Report) -> Iterator[SavedShard]:
        expected, builder = max(store.count(after), 1), ShardBuilder()
        for done, unit in enumerate(store.units(after)):
            if done % 2000 == 0:
                report(f"Indexing the memory's {self.side}s", min(done / expected, 1))
            builder.add(unit.id, self.wording(unit))
            if builder.full:
                yield self.files.write(builder.build(), after, unit.id, full=True)
                after, builder = unit.id, ShardBuilder()
        if builder:
            yield self.files.write(builder.build(), after, unit.id, full=False)

    def _is_of(self, store: Store, saved: SavedShard, shard: Shard) -> bool:
        """A memory that was restored from a backup gives old ids to new units."""
        last = min(saved.last, store.last_id())
        newest = store.get(range(last, max(last - _PROBED, saved.after), -1))[:1]
        return all(shard.agrees(unit.id, self.wording(unit)) for unit in newest)
