"""The categories of a combinatory categorial grammar."""

import re
from dataclasses import dataclass
from functools import cache

_ARGUMENT = re.compile(r"(.+)([/\\])(\w+|\([^()]+\))(?::(\w+))?")


@dataclass(frozen=True, eq=False)
class Category:
    """`result/argument`, `result\\argument`, or an atom. There is one object for each name."""

    name: str
    shape: str  # the name without its roles: what an argument must match
    slash: str = ""
    result: "Category | None" = None
    argument: str = ""  # a shape
    role: str = ""  # of the argument in the meaning; with none, the two meanings are joined

    def __repr__(self) -> str:
        return self.name


@cache
def category(name: str) -> Category:
    """From a name such as `(S\\NP:Actor)/NP:Goal`."""
    if name.isalnum():
        return Category(name, name)
    for found in (_ARGUMENT.fullmatch(name), re.fullmatch(r"\((.+)\)", name)):
        if found and found[1].count("(") == found[1].count(")"):
            if found.re is not _ARGUMENT:
                return category(found[1])
            shape, argument = re.sub(r":\w+", "", name), category(found[3]).shape
            return Category(name, shape, found[2], category(found[1]), argument, found[4] or "")
    raise ValueError(f"{name} is not a category")
