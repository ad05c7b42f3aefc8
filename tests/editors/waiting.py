"""Waiting for an editor to reach a state."""

import time
from collections.abc import Callable

PATIENCE_S = 90  # a busy machine is no failure


def eventually(read: Callable[[], object], expected: object, patience: float = PATIENCE_S) -> None:
    """Reads until the value is the expected one, and fails with the last value otherwise."""
    __tracebackhide__ = True
    deadline = time.monotonic() + patience
    while (value := read()) != expected:
        if time.monotonic() > deadline:
            raise AssertionError(f"waited for {expected!r}, but it stayed {value!r}")
        time.sleep(0.01)
