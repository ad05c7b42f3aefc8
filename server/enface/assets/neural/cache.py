"""Converted models in the user's cache: swapped in whole, and checked when loaded."""

import hashlib
import os
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

from enface.assets.builds import Builds, DamagedBuildError, Record, Sealed, checksums_in
from enface.errors import EnfaceError
from enface.neural.checkpoint import Checkpoint
from enface.neural.layout import FORMAT_VERSION
from enface.neural.tasks import Tasks
from enface.project.locks import holding


@dataclass(frozen=True)
class Converted(Sealed):
    stamp: str  # the state of the files that it was made from
    tasks: Tasks

    def damaged_file(self) -> Path | None:
        try:
            self.verify()
        except DamagedBuildError as error:
            return error.path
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
        def parse(record: Record) -> Converted:
            tasks = Tasks(**record["tasks"])
            return Converted(*self._builds.located(record), record["stamp"], tasks)

        try:
            converted = self._builds.read(parse)
            return converted if converted and converted.folder.is_dir() else None
        except (DamagedBuildError, OSError):
            return None

    @contextmanager
    def locked(self, on_wait: Callable[[], None]) -> Iterator[None]:
        with ExitStack() as stack:
            try:
                stack.enter_context(holding(self.folder / "lock", on_wait))
            except OSError as error:
                raise self._unwritable(error) from error
            yield

    def fill(self, checkpoint: Checkpoint, stamp: str, progress: Callable[[float], None]) -> None:
        """The caller holds the lock."""
        from enface.neural.conversion import convert

        # What a killed process left may be what fills the disk.
        self._builds.remove_all_but(filter(None, [self.current()]))
        try:
            with self._builds.building() as folder:
                convert(checkpoint, folder, progress)
                build = Sealed(folder, checksums_in(folder))
                facts = {"stamp": stamp, "tasks": asdict(checkpoint.tasks())}
                self._builds.swap_in({**build.record(), **facts}, [build])
        except OSError as error:
            raise self._unwritable(error) from error

    def discard(self, converted: Converted) -> None:
        # Needs no lock: another process only ever adds a new folder, which this leaves alone.
        if self.current() == converted:
            self._builds.withdraw()
        shutil.rmtree(converted.folder, ignore_errors=True)

    @property
    def _builds(self) -> Builds:
        return Builds(self.folder, FORMAT_VERSION)

    def _unwritable(self, error: OSError) -> EnfaceError:
        return EnfaceError(
            f"Cannot write the neural model to {self.folder}: {error.strerror or error}. "
            "Make room there, or set ENFACE_CACHE to another folder."
        )
