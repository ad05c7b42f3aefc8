"""Moves full garbage collections into pauses. One stops every thread, long with a large page."""

import gc

from enface.priority import seconds_since_key

_PAUSE_S = 2.0
_COLLECTIONS_OWED = 100  # of the middle generation, since the last full one


def put_off_collections() -> None:
    young, middle, _ = gc.get_threshold()
    gc.set_threshold(young, middle, 4 * _COLLECTIONS_OWED)


def collect_in_a_pause() -> None:
    if gc.get_count()[2] > _COLLECTIONS_OWED and seconds_since_key() > _PAUSE_S:
        gc.collect()
