"""The saved index of one side of a memory: a cache of shards, each a file that is mapped."""

import mmap
import secrets
import zlib
from collections.abc import Sequence
from contextlib import suppress
from math import prod
from pathlib import Path
from typing import NamedTuple

import msgpack
import numpy as np
import Stemmer

from enface.errors import EnfaceError
from enface.memory.shard import Shard
from enface.project.files import checksum_of, read_bytes, replacing

# Raise this whenever tokens, wordings or shards change their meaning: indexes are then rebuilt.
FORMAT_VERSION = 2
MANIFEST = "current.msgpack"
_SUFFIX = ".shard"
_ALIGNMENT = 64


class SavedShard(NamedTuple):
    """It holds the units that the memory had above `after` and up to `last`."""

    file: str
    checksum: int
    after: int
    last: int
    units: int
    full: bool
    layout: Sequence[tuple[str, str, Sequence[int], int]]  # each array's name, type, shape, offset


def saved_shards(folder: Path, store: str) -> list[SavedShard]:
    """In order of id. None, unless they are of this store and in today's format."""
    try:
        manifest = msgpack.unpackb(read_bytes(folder / MANIFEST), use_list=False)
        if manifest["stamp"] != _stamp(store):
            return []
        shards = [SavedShard(*fields) for fields in manifest["shards"]]
        ends = [0, *(int(shard.last) for shard in shards)]
        return shards if [shard.after for shard in shards] == ends[:-1] else []
    except (EnfaceError, ValueError, KeyError, TypeError):
        return []


def read_shard(folder: Path, saved: SavedShard) -> Shard | None:
    """None if it is missing or damaged."""
    try:
        path = folder / Path(saved.file).name
        if not path.is_file() or _checksum(path, saved) != saved.checksum:
            return None
        with path.open("rb") as file:
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        return Shard(
            {
                name: np.frombuffer(mapped, kind, prod(shape), offset).reshape(shape)
                for name, kind, shape, offset in saved.layout
            }
        )
    except (OSError, ValueError, KeyError, TypeError):
        return None


def write_shard(folder: Path, shard: Shard, after: int, last: int, full: bool) -> SavedShard:
    path = folder / f"{secrets.token_hex(8)}{_SUFFIX}"
    layout = []
    with replacing(path) as file:
        for name, array in shard.arrays.items():
            layout.append((name, array.dtype.str, array.shape, file.tell()))
            file.write(array.tobytes())
            file.write(bytes(-file.tell() % _ALIGNMENT))
    saved = SavedShard(path.name, 0, after, last, len(shard), full, tuple(layout))
    return saved._replace(checksum=_checksum(path, saved))


def write_manifest(folder: Path, store: str, shards: Sequence[SavedShard]) -> None:
    """Swaps these shards in, and removes all others. The caller holds the index's lock."""
    with replacing(folder / MANIFEST) as file:
        file.write(msgpack.packb({"stamp": _stamp(store), "shards": shards}))
    kept = {shard.file for shard in shards}
    for path in folder.iterdir():
        if path.suffix in (_SUFFIX, ".part") and path.name not in kept:
            # Windows refuses while a server has the file mapped; the next build then removes it.
            with suppress(OSError):
                path.unlink()


def _stamp(store: str) -> tuple[int, str, str]:
    return FORMAT_VERSION, Stemmer.version(), store


def _checksum(path: Path, saved: SavedShard) -> int:
    """Of the file, and of what the manifest says about it."""
    return zlib.crc32(msgpack.packb(saved._replace(checksum=0)), checksum_of(path))
