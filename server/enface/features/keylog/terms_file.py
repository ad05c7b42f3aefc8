"""What a project's logs have shown about its terms: a cache, of which the logs are the source."""

import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import msgpack

from enface.errors import EnfaceError
from enface.features.keylog.core.terms import Choice, Offer
from enface.project.files import entries, read_bytes
from enface.project.project import Project
from enface.project.state import writing

_VERSION = 2
_PREFIX = "log-terms."
_FOR_THE_USER_ALONE = 0o600


class Studied(NamedTuple):
    """One log."""

    size: int  # a log only grows
    document: str
    choices: Sequence[Choice]


class LogTerms(NamedTuple):
    logs: Mapping[str, Studied]  # by file name
    offers: Sequence[Offer]


def log_terms_path(project: Project) -> Path:
    return project.state / f"{_PREFIX}{project.source_language}_{project.target_language}.msgpack"


def read_log_terms(project: Project) -> LogTerms:
    """A file that is missing, damaged or of another version is as good as empty."""
    try:
        version, checksum, body = msgpack.unpackb(read_bytes(log_terms_path(project)))
        if (version, checksum) == (_VERSION, zlib.crc32(body)):
            logs, offers = msgpack.unpackb(body)
            studied = {
                name: Studied(size, document, [Choice(*choice) for choice in choices])
                for name, (size, document, choices) in logs.items()
            }
            return LogTerms(studied, [Offer(*offer) for offer in offers])
    except (EnfaceError, ValueError, TypeError, AttributeError):
        pass
    return LogTerms({}, [])


def write_log_terms(project: Project, terms: LogTerms) -> None:
    body = msgpack.packb(terms)
    with writing(project.state, log_terms_path(project)) as file:
        Path(file.name).chmod(_FOR_THE_USER_ALONE)
        file.write(msgpack.packb([_VERSION, zlib.crc32(body), body]))


def log_terms_files(project: Project) -> list[Path]:
    """Those of all the project's languages."""
    return [Path(entry.path) for entry in entries(project.state) if entry.name.startswith(_PREFIX)]
