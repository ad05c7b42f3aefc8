"""Lets a key go before background work, which shares the interpreter's lock with it.

Every array operation of a suggestion gives that lock up, and a busy thread would then hold it for
a whole time slice. So long work stands still until the key has been answered. The lock belongs to
the process, and so does this state.
"""

import threading
import time

_LONGEST_HOLD_S = 0.15

_deadline = 0.0
_moved = threading.Condition()
_thread = threading.local()


def mark_background() -> None:
    """Makes `yield_to_keys` hold up the calling thread. On any other it does nothing."""
    _thread.yields = True


def hold_background(seconds: float = _LONGEST_HOLD_S) -> None:
    """For so long from now, or until the next call says otherwise."""
    global _deadline
    with _moved:
        _deadline = time.monotonic() + seconds
        _moved.notify_all()


def yield_to_keys() -> None:
    """Long loops call this at each turn, and so do the functions on text that most of them use."""
    if time.monotonic() < _deadline and getattr(_thread, "yields", False):
        with _moved:
            while (left := _deadline - time.monotonic()) > 0:
                _moved.wait(left)


def seconds_since_key() -> float:
    return time.monotonic() - _deadline
