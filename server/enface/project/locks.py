"""Lets one process at a time do a long job."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from enface.progress import Report


@contextmanager
def holding(path: Path, report: Report, waiting: str) -> Iterator[None]:
    """Reports `waiting` each second until the lock is free."""
    lock = FileLock(path)
    while not lock.is_locked:
        try:
            lock.acquire(timeout=1)
        except Timeout:
            report(waiting, 0)
    try:
        yield
    finally:
        lock.release()
