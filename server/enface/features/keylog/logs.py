"""A project's keystroke logs on disk."""

import re
import secrets
import time
from pathlib import Path

from enface.errors import EnfaceError
from enface.project.files import entries, fingerprint
from enface.project.project import Project
from enface.project.state import refuse_links

LOG_SUFFIX = ".msgpack"
_LONGEST_STEM = 40
_MOST_RECENT = 200
_DAY_S = 86_400


def any_project(folder: Path) -> Project:
    """All the languages of a project share one folder of logs."""
    return next(iter(Project.all_in(folder)), None) or Project.find(folder)


def logs_folder(project: Project) -> Path:
    folder = project.state / "logs"
    refuse_links(project.state, folder)
    return folder


def new_log_path(project: Project, document: Path, began: float) -> Path:
    """The random part keeps two editors apart."""
    moment = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime(began))
    stem = re.sub(r"[^\w-]+", "_", document.stem)[:_LONGEST_STEM]
    return logs_folder(project) / f"{moment}-{stem}-{secrets.token_hex(3)}{LOG_SUFFIX}"


def log_files(project: Project) -> list[Path]:
    """Those of all the project's languages, the oldest first."""
    return [
        Path(entry.path)
        for entry in entries(logs_folder(project))
        if entry.name.endswith(LOG_SUFFIX) and entry.is_file(follow_symlinks=False)
    ]


def recent_logs(project: Project) -> dict[str, int]:
    """The sizes of the newest logs by their names, the oldest first."""
    logs = log_files(project)[-_MOST_RECENT:]
    stamps = zip(logs, fingerprint(logs), strict=True)
    return {log.name: stamp[1] for log, stamp in stamps if stamp}


def logs_older_than(project: Project, days: int) -> list[Path]:
    """By the time when each was last written to."""
    now = time.time()
    return [log for log in log_files(project) if now - log.stat().st_mtime >= days * _DAY_S]


def delete_log(log: Path) -> None:
    try:
        log.unlink(missing_ok=True)
    except OSError as error:
        raise EnfaceError(f"{log} cannot be deleted: {error.strerror}") from None
