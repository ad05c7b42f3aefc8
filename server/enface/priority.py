"""Lets a key go before background work, which shares the interpreter's lock with it.

Every array operation of a suggestion gives that lock up, and a busy thread would then hold it for
a whole time slice. So long work stands still until the key has been answered.
"""

import gc
import threading
import time

_LONGEST_HOLD_S = 0.15
_PAUSE_S = 2.0
_COLLECTIONS_OWED = 100  # of the middle generation, since the last full one

_deadline = 0.0
_moved = threading.Condition()
_thread = threading.local()


def mark_background() -> None:
    """Makes `yield_to_keys` hold up the calling thread. On any other it does nothing."""
    _thread.patient = True


def hold_background(seconds: float = _LONGEST_HOLD_S) -> None:
    """For so long from now, or until the next call says otherwise."""
    global _deadline
    with _moved:
        _deadline = time.monotonic() + seconds
        _moved.notify_all()


def yield_to_keys() -> None:
    """Long loops call this at each turn, and so do the functions on text that most of them use."""
    if time.monotonic() < _deadline and getattr(_thread, "patient", False):
        with _moved:
            while (left := _deadline - time.monotonic()) > 0:
                _moved.wait(left)


def put_off_collections() -> None:
    """A search of all objects for garbage stops every thread, and long with a large document."""
    young, middle, _ = gc.get_threshold()
    gc.set_threshold(young, middle, 4 * _COLLECTIONS_OWED)


def collect_in_a_pause() -> None:
    if gc.get_count()[2] > _COLLECTIONS_OWED and time.monotonic() > _deadline + _PAUSE_S:
        gc.collect()
