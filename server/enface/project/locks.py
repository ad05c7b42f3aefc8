"""Lets one process at a time do a long job."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def holding(path: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """Calls `on_wait` each second until the lock is free."""
    from filelock import FileLock, Timeout  # slow to import, and the server starts without it

    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(path)
    while not lock.is_locked:
        try:
            lock.acquire(timeout=1)
        except Timeout:
            on_wait()
    try:
        yield
    finally:
        lock.release()
