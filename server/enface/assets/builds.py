"""A cache on disk: builds are written beside the old ones, swapped in at once, checked when read.

No file is ever written twice, since Windows can neither replace nor delete one that is mapped.
Each build has a folder of its own, and a small manifest names those in use.
"""

import secrets
import shutil
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import msgpack

from enface.errors import EnfaceError
from enface.project.files import checksum_of, move_over, read_bytes

Record = dict[str, Any]
_Parsed = TypeVar("_Parsed")


class DamagedBuildError(EnfaceError):
    def __init__(self, path: Path, cause: object) -> None:
        super().__init__(f"The model file {path} is damaged: {cause}.")
        self.path = path


@dataclass(frozen=True)
class Sealed:
    """A finished build."""

    folder: Path
    checksums: dict[str, int] = field(hash=False)

    def verify(self) -> None:
        for name, checksum in self.checksums.items():
            path = self.folder / name
            try:
                if not path.is_file():
                    raise DamagedBuildError(path, "it is missing")
                if checksum_of(path) != checksum:
                    raise DamagedBuildError(path, "its checksum is wrong")
            except OSError as error:
                raise DamagedBuildError(path, error.strerror) from error

    def record(self) -> Record:
        return {"folder": self.folder.name, "checksums": self.checksums}


def checksums_in(folder: Path) -> dict[str, int]:
    return {path.name: checksum_of(path) for path in folder.iterdir()}


@dataclass(frozen=True)
class Builds:
    """The folder of one cache. Whoever writes to it holds a lock, and handles `OSError`."""

    folder: Path
    version: int

    @property
    def manifest(self) -> Path:
        return self.folder / "current.msgpack"

    def read(self, parse: Callable[[Record], _Parsed]) -> _Parsed | None:
        """What was last swapped in. None if there is nothing in this version."""
        try:
            if not self.manifest.exists():
                return None
            envelope = msgpack.unpackb(read_bytes(self.manifest))
            if envelope["version"] != self.version:
                return None
            if zlib.crc32(envelope["body"]) != envelope["checksum"]:
                raise ValueError
            return parse(msgpack.unpackb(envelope["body"]))
        except (EnfaceError, OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise DamagedBuildError(self.manifest, "it cannot be read") from error

    def located(self, record: Record) -> tuple[Path, dict[str, int]]:
        """The fields of a `Sealed`. A cloned project's manifest cannot lead out of the cache."""
        checksums = {Path(name).name: value for name, value in record["checksums"].items()}
        return self.folder / Path(record["folder"]).name, checksums

    @contextmanager
    def building(self) -> Iterator[Path]:
        """A new, empty folder, which goes again if the block fails."""
        folder = self.folder / f"build-{secrets.token_hex(4)}"
        folder.mkdir(parents=True)
        try:
            yield folder
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise

    def swap_in(self, record: Record, builds: Iterable[Sealed]) -> None:
        """`record` names these builds. All others are removed."""
        body = msgpack.packb(record)
        envelope = {"version": self.version, "checksum": zlib.crc32(body), "body": body}
        with self.building() as drafts:
            draft = drafts / self.manifest.name
            draft.write_bytes(msgpack.packb(envelope))
            move_over(draft, self.manifest)
        self.remove_all_but(builds)

    def withdraw(self) -> None:
        with suppress(OSError):
            self.manifest.unlink()

    def remove_all_but(self, builds: Iterable[Sealed]) -> None:
        kept = {build.folder for build in builds}
        for folder in self.folder.glob("build-*"):
            if folder not in kept:
                # Windows refuses while a server has the files mapped; a later build removes them.
                shutil.rmtree(folder, ignore_errors=True)
