"""What `check` and `status` found, kept for as long as nothing that it depends on changes."""

import hashlib
import json
import os
import stat
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import enface
from enface.errors import EnfaceError
from enface.features.revision.core.stamps import stamp_of
from enface.features.revision.history import History
from enface.features.table import review_of
from enface.project.files import entries, opening_of, read_bytes, walk
from enface.project.pairing import pairing_of
from enface.project.project import Project
from enface.project.state import writing
from enface.shipped import shipped

_LARGEST_READ = 32 << 20  # bytes; a larger file is known by its size and times


class Keys:
    """Sums up all that findings depend on. Each file is looked at only once."""

    def __init__(self, project: Project, memories: Iterable[Path]) -> None:
        self._project, self._digest = project, cache(_digest)
        self._troubled = False
        self._review = review_of(project, lambda _: setattr(self, "_troubled", True))
        settings = repr((project.config, project.target_language))
        models = project.models_folder()
        self._shared = [_program(), settings, *self._digests([models])]
        # Apart from the rest, since it changes at each save, and no count of words depends on it.
        stores = [path for path in project.learnt_files() if path != models]
        self.memory = _summed(self._digests([*stores, *memories]))

    def of(self, target: Path) -> str | None:
        """None if that cannot be known."""
        project, self._troubled = self._project, False
        try:
            paths = [target, *project.source_files(target), *self._review.inputs(target)]
            past = None
            if project.format_of(target).pairing == "aligned":
                history, stamp = History(project, target), stamp_of(opening_of(target))
                # It stands for git's own files, which change with every commit to any page.
                if (past := history.summary(stamp and stamp.commit)) is not None:
                    moving = set(history.inputs())
                    paths = [path for path in paths if path not in moving]
            pairing = None if past else pairing_of(project.root, project.config, target)
            at_ref = pairing and pairing.rule.source_ref and project.source_of(target)
        except EnfaceError:
            return None
        parts = [*self._shared, *self._digests(paths), past, at_ref.text if at_ref else ""]
        return None if self._troubled else _summed(parts)

    def of_quote(self, owed: object, glossaries: Iterable[Path]) -> str:
        return _summed([*self._shared, self.memory, *self._digests(glossaries), owed])

    def _digests(self, paths: Iterable[Path]) -> list[str]:
        return [f"{path.name} {self._digest(path)}" for path in paths]


def _summed(parts: Sequence[object]) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _digest(path: Path, inside: bool = True) -> str:
    """Of the content, since a file can change and keep its size and its time."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            found = entries(path) if inside else []
            return " ".join(f"{e.name} {_digest(Path(e.path), inside=False)}" for e in found)
        if not stat.S_ISREG(status.st_mode) or status.st_size > _LARGEST_READ:
            return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
        if path.name.endswith("-wal") and not status.st_size:
            return ""  # merely reading a database leaves one
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except FileNotFoundError:
        return ""
    except OSError as error:
        return f"error {error.errno}"


@cache
def _program() -> str:
    """The version, and the files too, since a working copy changes under one version."""
    files = (*walk(Path(enface.__file__).parent), *walk(shipped("models")))
    times = [(status.st_size, status.st_mtime_ns) for status in map(os.stat, files)]
    return hashlib.sha256(repr((enface.__version__, times)).encode()).hexdigest()


class Cache:
    """JSON values, by their file's name in the project.

    One that cannot be read is empty, and one that cannot be written is done without.
    """

    def __init__(self, project: Project, kind: str) -> None:
        self._project = project
        self._file = project.state / "cache" / f"{kind}-{project.target_language}.json"
        self._kept: dict[str, object] = {}
        self._asked: set[str] = set()
        self._changed = False
        with suppress(EnfaceError, ValueError, TypeError, RecursionError):
            self._kept = dict(json.loads(read_bytes(self._file)))

    def get(self, name: str, key: str | None) -> object:
        self._asked.add(name)
        match self._kept.get(name):
            case [str(kept), value] if kept == key:
                return value
        return None

    def put(self, name: str, key: str, value: object) -> None:
        self._kept[name], self._changed = [key, value], True

    def save(self) -> None:
        if not self._changed:
            return
        with suppress(EnfaceError, OSError):
            root, asked = self._project.root, self._asked
            kept = {n: one for n, one in self._kept.items() if n in asked or (root / n).exists()}
            with writing(self._project.state, self._file) as file:
                file.write(json.dumps(kept).encode())
