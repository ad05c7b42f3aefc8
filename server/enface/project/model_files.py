"""Trained models on disk: written beside the old ones, swapped in at once, checked when read."""

import secrets
import shutil
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import msgpack
import numpy as np

from enface.errors import EnfaceError
from enface.learn.statistics import Tables
from enface.project.files import checksum_of

# Raise this whenever tokens, keys or tables change their meaning: older models are then rebuilt.
FORMAT_VERSION = 3
_MANIFEST = "current.msgpack"
_FACTS = "facts.msgpack"
_NGRAMS = "target.arpa"


class DamagedModelError(EnfaceError):
    def __init__(self, path: Path, cause: object) -> None:
        super().__init__(f"The model file {path} is damaged: {cause}.")


@dataclass(frozen=True)
class Stamp:
    """The state of the memory that a model was trained on."""

    store: str
    last_id: int
    units: int


@dataclass(frozen=True)
class Build:
    folder: Path
    stamp: Stamp
    checksums: dict[str, int]

    @property
    def ngrams(self) -> Path:
        return self.folder / _NGRAMS

    def verify(self) -> None:
        for name, checksum in self.checksums.items():
            try:
                intact = checksum_of(self.folder / name) == checksum
            except OSError as error:
                raise DamagedModelError(self.folder / name, error.strerror) from error
            if not intact:
                raise DamagedModelError(self.folder / name, "its checksum is wrong")

    def read(self) -> Tables:
        self.verify()
        arrays = {
            # A plain view of the mapping: slicing numpy's memmap class is several times slower.
            name.removesuffix(".npy"): np.asarray(np.load(self.folder / name, mmap_mode="r"))
            for name in self.checksums
            if name.endswith(".npy")
        }
        return Tables(arrays, msgpack.unpackb((self.folder / _FACTS).read_bytes()))


def current_build(models: Path) -> Build | None:
    """None if there is none in today's format."""
    path = models / _MANIFEST
    try:
        manifest: dict[str, Any] = msgpack.unpackb(path.read_bytes())
        if manifest["version"] != FORMAT_VERSION:
            return None
        checksums = {Path(name).name: value for name, value in manifest["checksums"].items()}
        return Build(models / Path(manifest["folder"]).name, Stamp(**manifest["stamp"]), checksums)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise DamagedModelError(path, "it cannot be read") from error


def write_build(models: Path, stamp: Stamp, tables: Tables, arpa_lines: Iterable[str]) -> Build:
    """The caller holds the training lock."""
    folder = models / f"build-{secrets.token_hex(4)}"
    try:
        folder.mkdir(parents=True)
        for name, array in tables.arrays.items():
            np.save(folder / f"{name}.npy", array, allow_pickle=False)
        (folder / _FACTS).write_bytes(msgpack.packb(tables.facts))
        with (folder / _NGRAMS).open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(arpa_lines)
        checksums = {path.name: checksum_of(path) for path in folder.iterdir()}
        manifest = {
            "version": FORMAT_VERSION,
            "folder": folder.name,
            "stamp": asdict(stamp),
            "checksums": checksums,
        }
        (folder / _MANIFEST).write_bytes(msgpack.packb(manifest))
        (folder / _MANIFEST).replace(models / _MANIFEST)
    except OSError as error:
        shutil.rmtree(folder, ignore_errors=True)
        raise EnfaceError(
            f"Cannot write the models to {models}: {error.strerror or error}"
        ) from error
    _remove_builds(models, but=folder)
    return Build(folder, stamp, checksums)


def discard_builds(models: Path) -> None:
    (models / _MANIFEST).unlink(missing_ok=True)
    _remove_builds(models, but=None)


def _remove_builds(models: Path, but: Path | None) -> None:
    # Windows refuses while a server has the files mapped; the next build then removes them.
    for folder in models.glob("build-*"):
        if folder != but:
            shutil.rmtree(folder, ignore_errors=True)
