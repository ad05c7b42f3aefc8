"""Converted models in the user's cache: swapped in whole, and checked when loaded."""

import hashlib
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import msgpack

from enface.errors import EnfaceError
from enface.learn.neural.checkpoint import Checkpoint
from enface.learn.neural.layout import FORMAT_VERSION
from enface.learn.neural.tasks import Tasks
from enface.project.files import checksum_of

_MANIFEST = "current.msgpack"


@dataclass(frozen=True)
class Converted:
    folder: Path
    stamp: str  # the state of the files that it was made from
    tasks: Tasks
    checksums: dict[str, int]

    def damaged_file(self) -> Path | None:
        for name, checksum in self.checksums.items():
            try:
                if checksum_of(self.folder / name) != checksum:
                    return self.folder / name
            except OSError:
                return self.folder / name
        return None


def cache_folder() -> Path:
    if folder := os.environ.get("ENFACE_CACHE"):
        return Path(folder).absolute()
    from platformdirs import user_cache_path

    return user_cache_path("enface", appauthor=False)


@dataclass(frozen=True)
class Slot:
    """The place of one model in the cache."""

    folder: Path

    @classmethod
    def of(cls, origin: str) -> "Slot":
        # The origin may come from a stranger's enface.toml: only plain letters reach the path.
        label = re.sub(r"[^A-Za-z0-9]+", "-", origin)[-32:].strip("-")
        digest = hashlib.sha256(origin.encode(errors="replace")).hexdigest()[:12]
        return cls(cache_folder() / f"neural-{FORMAT_VERSION}" / f"{label}_{digest}")

    def current(self) -> Converted | None:
        try:
            manifest = msgpack.unpackb((self.folder / _MANIFEST).read_bytes())
            checksum, body = manifest["checksum"], manifest["body"]
            if manifest["version"] != FORMAT_VERSION or zlib.crc32(body) != checksum:
                return None
            values = msgpack.unpackb(body)
            folder = self.folder / Path(values["folder"]).name
            converted = Converted(
                folder, values["stamp"], Tasks(**values["tasks"]), values["checksums"]
            )
            return converted if folder.is_dir() else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    @contextmanager
    def locked(self, on_wait: Callable[[], None]) -> Iterator[None]:
        from filelock import FileLock, Timeout

        lock = FileLock(self.folder / "lock")
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire(blocking=False)
            except Timeout:
                on_wait()
                lock.acquire()
        except OSError as error:
            raise self._unwritable(error) from error
        try:
            yield
        finally:
            lock.release()

    def fill(self, checkpoint: Checkpoint, stamp: str, progress: Callable[[float], None]) -> None:
        """The caller holds the lock."""
        from enface.learn.neural.conversion import convert

        self._remove_unused()  # what a killed process left may be what fills the disk
        folder = self.folder / f"build-{secrets.token_hex(4)}"
        try:
            folder.mkdir()
            convert(checkpoint, folder, progress)
            checksums = {path.name: checksum_of(path) for path in folder.iterdir()}
            tasks = asdict(checkpoint.tasks())
            body = msgpack.packb(
                {"folder": folder.name, "stamp": stamp, "tasks": tasks, "checksums": checksums}
            )
            manifest = {"version": FORMAT_VERSION, "checksum": zlib.crc32(body), "body": body}
            (folder / _MANIFEST).write_bytes(msgpack.packb(manifest))
            (folder / _MANIFEST).replace(self.folder / _MANIFEST)
        except OSError as error:
            raise self._unwritable(error) from error
        finally:
            self._remove_unused()

    def discard(self, converted: Converted) -> None:
        # Needs no lock: another process only ever adds a new folder, which this leaves alone.
        if self.current() == converted:
            with suppress(OSError):
                (self.folder / _MANIFEST).unlink()
        shutil.rmtree(converted.folder, ignore_errors=True)

    def _remove_unused(self) -> None:
        current = self.current()
        for folder in self.folder.glob("build-*"):
            if current is None or folder != current.folder:
                # Windows refuses while a server has the files mapped; a later build removes them.
                shutil.rmtree(folder, ignore_errors=True)

    def _unwritable(self, error: OSError) -> EnfaceError:
        return EnfaceError(
            f"Cannot write the neural model to {self.folder}: {error.strerror or error}. "
            "Make room there, or set ENFACE_CACHE to another folder."
        )
