"""What `check` found last time, kept for as long as nothing that it depends on changes."""

import hashlib
import json
import os
import stat
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple, get_args

import enface
from enface.errors import EnfaceError
from enface.project.files import entries, read_bytes, relative_name, walk
from enface.project.pairing import pairing_of
from enface.project.project import Project
from enface.project.review import Review
from enface.project.state import writing
from enface.shipped import shipped
from enface.text.edits import Severity

_LARGEST_READ = 32 << 20  # bytes; a larger file is known by its size and times


class Remark(NamedTuple):
    """A finding at its line and column, which count from 1."""

    file: str
    line: int
    column: int
    code: str
    severity: Severity
    message: str


class Keys:
    """Sums up all that a document's findings depend on. Each file is looked at only once."""

    def __init__(self, project: Project, memories: Iterable[Path]) -> None:
        self._project, self._digest = project, cache(_digest)
        self._troubled = False
        self._review = Review(project, lambda _: setattr(self, "_troubled", True))
        settings = repr((project.config, project.target_language))
        self._shared = [_program(), settings, *self._digests([*project.learnt_files(), *memories])]

    def of(self, target: Path) -> str | None:
        """None if that cannot be known."""
        project, self._troubled = self._project, False
        try:
            paths = [target, *project.source_files(target), *self._review.inputs(target)]
            pairing = pairing_of(project.root, project.config, target)
            at_ref = pairing and pairing.rule.source_ref and project.source_of(target, copy=False)
        except EnfaceError:
            return None
        parts = [*self._shared, *self._digests(paths), at_ref.text if at_ref else ""]
        return None if self._troubled else hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    def _digests(self, paths: Iterable[Path]) -> list[str]:
        return [f"{path.name} {self._digest(path)}" for path in paths]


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
    """One that cannot be read is empty, and one that cannot be written is done without."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._file = project.state / "cache" / f"check-{project.target_language}.json"
        self._documents: dict[str, object] = {}
        self._changed = False
        with suppress(EnfaceError, ValueError, TypeError, RecursionError):
            self._documents = dict(json.loads(read_bytes(self._file)))

    def get(self, target: Path, key: str | None) -> list[Remark] | None:
        match self._documents.get(relative_name(target, self._project.root)):
            case [str(kept), list(rows)] if kept == key and all(map(_is_remark, rows)):
                return [Remark(*row) for row in rows]
        return None

    def put(self, target: Path, key: str, remarks: Sequence[Remark]) -> None:
        self._documents[relative_name(target, self._project.root)] = [key, remarks]
        self._changed = True

    def save(self) -> None:
        if not self._changed:
            return
        with suppress(EnfaceError, OSError):
            root = self._project.root
            kept = {name: kept for name, kept in self._documents.items() if (root / name).exists()}
            with writing(self._project.state, self._file) as file:
                file.write(json.dumps(kept).encode())


def _is_remark(row: object) -> bool:
    match row:
        case [str(), int(), int(), str(), str(severity), str()]:
            return severity in get_args(Severity)
    return False
