"""A segment and its translation."""

from typing import NamedTuple

from enface.text.inline import COMMON, Syntax


class _Texts(NamedTuple):
    source: str
    target: str


class Pair(_Texts):
    """As running text. The syntax says how to read it, and is no part of what it equals."""

    syntax: Syntax = COMMON

    def written_in(self, syntax: Syntax) -> "Pair":
        pair = Pair(*self)
        pair.syntax = syntax
        return pair
