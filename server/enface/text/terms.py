"""An entry of a glossary."""

from typing import NamedTuple


class Term(NamedTuple):
    """A source term with one of its allowed translations."""

    source: str
    target: str
    note: str = ""
