"""Keeps a fault that recurs on every key from becoming a message on every key."""

import logging
import traceback
from collections.abc import Callable

from enface.errors import CancelledError, EnfaceError
from enface.review.listener import Level

_log = logging.getLogger(__name__)


class Faults:
    def __init__(self, tell: Callable[[Level, str], None]) -> None:
        self._tell = tell
        self._told: set[str] = set()
        self._logged: set[tuple[str, int | None]] = set()

    def report(self, method: str, error: Exception) -> None:
        if isinstance(error, CancelledError):
            return
        if isinstance(error, EnfaceError):
            self._tell_once(str(error))
            return
        origin = traceback.extract_tb(error.__traceback__)[-1]
        if (origin.filename, origin.lineno) not in self._logged:
            self._logged.add((origin.filename, origin.lineno))
            _log.error("%s failed", method, exc_info=error)
        self._tell_once("enface met an internal error and carries on. Its log has the details.")

    def _tell_once(self, text: str) -> None:
        if text not in self._told:
            self._told.add(text)
            self._tell("error", text)
