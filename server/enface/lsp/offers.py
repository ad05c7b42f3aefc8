"""The actions that were lately offered to the editor, which names one by its number."""

import threading
from itertools import count
from typing import NamedTuple

from enface.text.edits import Action

_MOST_KEPT = 200  # editors list actions at every move of the cursor, also while a menu is open


class OfferedAction(NamedTuple):
    uri: str
    text: str  # of the document, when the action was worked out
    action: Action
    edited: bool  # the editor was given the edits, and makes them by itself


class Offers:
    """Any thread may call it."""

    def __init__(self) -> None:
        self._offers: dict[int, OfferedAction] = {}
        self._numbers = count(1)
        self._lock = threading.Lock()

    def keep(self, offer: OfferedAction) -> int:
        with self._lock:
            number = next(self._numbers)
            self._offers[number] = offer
            self._offers.pop(number - _MOST_KEPT, None)
            return number

    def get(self, number: int) -> OfferedAction | None:
        return self._offers.get(number)
