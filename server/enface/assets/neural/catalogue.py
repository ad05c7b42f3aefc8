"""The pretrained models that enface knows of, from `models/catalogue.toml`."""

import tomllib
from dataclasses import dataclass
from functools import cache

from enface.languages.tags import primary
from enface.shipped import shipped


@dataclass(frozen=True)
class Entry:
    name: str
    pairs: tuple[str, ...]
    size_mb: int
    approximate: bool
    licence: str
    family: bool  # translates more pairs than those it is picked for

    def translates(self, source: str, target: str) -> bool:
        return f"{primary(source)}-{primary(target)}" in self.pairs


@cache
def entries() -> tuple[Entry, ...]:
    """In order of preference."""
    tables = tomllib.loads(shipped("models/catalogue.toml").read_text("utf-8"))["models"]
    return tuple(
        Entry(
            name=name,
            pairs=tuple(table["pairs"]),
            size_mb=table["size-mb"],
            approximate=table.get("approximate", False),
            licence=table["licence"],
            family=table.get("family", False),
        )
        for name, table in tables.items()
    )


def best_for(source: str, target: str) -> Entry | None:
    return next((entry for entry in entries() if entry.translates(source, target)), None)


def named(name: str) -> Entry | None:
    """With or without its owner: `t5-small` is `google-t5/t5-small`."""
    return next((e for e in entries() if name in (e.name, e.name.partition("/")[2])), None)
