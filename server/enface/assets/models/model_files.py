"""Trained models on disk: arrays that are mapped, facts, and the n-gram model."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TypeVar

import msgpack
import numpy as np

from enface.assets.builds import Builds, DamagedBuildError, Sealed, checksums_in
from enface.errors import EnfaceError
from enface.learn.statistics import Tables
from enface.project.files import read_bytes

# Raise this whenever tokens, keys or tables change their meaning: older models are then rebuilt.
FORMAT_VERSION = 5
_FACTS = "facts.msgpack"
_NGRAMS = "target.arpa"

_Loaded = TypeVar("_Loaded")
DamagedModelError = DamagedBuildError


@dataclass(frozen=True)
class Stamp:
    """The state of the memory that a model was trained on."""

    store: str
    last_id: int
    units: int


@dataclass(frozen=True)
class Build(Sealed):
    stamp: Stamp

    @property
    def ngrams(self) -> Path:
        return self.folder / _NGRAMS

    def read(self) -> Tables:
        self.verify()
        try:
            # A plain view of each mapping: slicing numpy's memmap class is several times slower.
            arrays = {
                name.removesuffix(".npy"): np.asarray(np.load(self.folder / name, mmap_mode="r"))
                for name in self.checksums
                if name.endswith(".npy")
            }
            return Tables(arrays, msgpack.unpackb(read_bytes(self.folder / _FACTS)))
        except OSError as error:
            raise DamagedModelError(self.folder, error.strerror) from error
        except (EnfaceError, ValueError, EOFError) as error:  # it came with a clone
            raise DamagedModelError(self.folder, "enface did not write it") from error


def current_build(models: Path) -> Build | None:
    """None if there is none in today's format."""
    builds = Builds(models, FORMAT_VERSION)
    return builds.read(lambda record: Build(*builds.located(record), Stamp(**record["stamp"])))


def with_current_build(models: Path, load: Callable[[Build | None], _Loaded]) -> _Loaded:
    """A training may end, and remove the build, while that is being read."""
    build = current_build(models)
    while True:
        try:
            return load(build)
        except EnfaceError:
            if build == (newer := current_build(models)):
                raise
            build = newer


def write_build(models: Path, stamp: Stamp, tables: Tables, arpa_lines: Iterable[str]) -> Build:
    """The caller holds the training lock."""
    builds = Builds(models, FORMAT_VERSION)
    try:
        with builds.building() as folder:
            for name, array in tables.arrays.items():
                np.save(folder / f"{name}.npy", array, allow_pickle=False)
            (folder / _FACTS).write_bytes(msgpack.packb(tables.facts))
            with (folder / _NGRAMS).open("w", encoding="utf-8", newline="\n") as file:
                file.writelines(arpa_lines)
            build = Build(folder, checksums_in(folder), stamp)
            builds.swap_in({**build.record(), "stamp": asdict(stamp)}, [build])
    except OSError as error:
        raise EnfaceError(
            f"Cannot write the models to {models}: {error.strerror or error}"
        ) from error
    return build


def discard_builds(models: Path) -> None:
    builds = Builds(models, FORMAT_VERSION)
    builds.withdraw()
    builds.remove_all_but([])
