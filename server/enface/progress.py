"""How long work says where it has got to."""

from collections.abc import Callable

Report = Callable[[str, float], None]  # a step, and how much is done, from 0 to 1
