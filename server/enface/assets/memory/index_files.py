"""The saved index of one side of a memory: a cache of shards, each a file that is mapped."""

import mmap
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from math import prod
from pathlib import Path

import numpy as np

from enface.assets.builds import Builds, DamagedBuildError, Record, Sealed, checksums_in
from enface.memory.shard import Shard

# Raise this whenever tokens, wordings or shards change their meaning: indexes are then rebuilt.
FORMAT_VERSION = 6
# One file for all its arrays: each mapping takes a file descriptor, and macOS allows 256.
_ARRAYS = "arrays.shard"
_ALIGNMENT = 64


@dataclass(frozen=True)
class SavedShard(Sealed):
    """It holds the units that the memory had above `after` and up to `last`."""

    after: int
    last: int
    units: int
    full: bool
    # Each array's name, type, shape and offset.
    layout: Sequence[tuple[str, str, Sequence[int], int]] = field(compare=False)

    def read(self) -> Shard | None:
        """None if it is missing or damaged."""
        try:
            self.verify()
            with (self.folder / _ARRAYS).open("rb") as file:
                mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            return Shard(
                {
                    name: np.frombuffer(mapped, kind, prod(shape), offset).reshape(shape)
                    for name, kind, shape, offset in self.layout
                }
            )
        except (DamagedBuildError, OSError, ValueError, KeyError, TypeError):
            return None


class IndexFiles:
    """Whoever writes holds the index's lock, and handles `OSError`."""

    def __init__(self, folder: Path, edition: str) -> None:
        """`edition` is that of the reader which cuts the units into stems."""
        self._edition = edition
        self._builds = Builds(folder, FORMAT_VERSION)
        self.folder, self.manifest = folder, self._builds.manifest

    def shards(self, store: str) -> list[SavedShard]:
        """In order of id. None, unless they are of this store and in today's format."""

        def parse(record: Record) -> list[SavedShard]:
            shards = [
                SavedShard(**{**fields, "folder": folder, "checksums": checksums})
                for fields in record["shards"]
                for folder, checksums in [self._builds.located(fields)]
            ]
            ends = [0, *(int(shard.last) for shard in shards)]
            joined = [shard.after for shard in shards] == ends[:-1]
            return shards if joined and record["stamp"] == [self._edition, store] else []

        try:
            return self._builds.read(parse) or []
        except DamagedBuildError:
            return []

    def write(self, shard: Shard, after: int, last: int, full: bool) -> SavedShard:
        layout = []
        with self._builds.building() as folder:
            with (folder / _ARRAYS).open("wb") as file:
                for name, array in shard.arrays.items():
                    layout.append((name, array.dtype.str, array.shape, file.tell()))
                    file.write(array.tobytes())
                    file.write(bytes(-file.tell() % _ALIGNMENT))
            return SavedShard(folder, checksums_in(folder), after, last, len(shard), full, layout)

    def swap_in(self, store: str, shards: Sequence[SavedShard]) -> None:
        records = [{**asdict(shard), **shard.record()} for shard in shards]
        self._builds.swap_in({"stamp": [self._edition, store], "shards": records}, shards)
