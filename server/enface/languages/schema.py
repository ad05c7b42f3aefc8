"""Reads a table of a language's file into a dataclass, and says what is wrong with it."""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from types import NoneType
from typing import Any, NewType, get_args, get_origin

import regex

Words = frozenset[str]  # written as one string, with spaces between them
WordList = tuple[str, ...]  # the same, in order
Pattern = NewType("Pattern", str)
Letters = NewType("Letters", str)  # what stands between the brackets of a pattern's set

_NAMES = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text in quotation marks",
    list: "a list",
    dict: "a table",
}


class SchemaError(Exception):
    """Names the key and the fault, but not the file."""


def converted(value: Any, kind: Any, key: str = "") -> Any:
    """A value of TOML as the type `kind`. Hyphens in a key stand for a field's underscores."""
    origin, arguments = get_origin(kind), get_args(kind)
    if NoneType in arguments:  # None is for a key that is left out
        return converted(value, arguments[0], key)
    if kind in (Words, WordList):
        return kind(_checked(value, str, key).split())
    if kind in (Pattern, Letters):
        try:
            regex.compile(("{}" if kind is Pattern else "[{}]").format(_checked(value, str, key)))
        except regex.error as error:
            raise SchemaError(f"`{key}` has a bad pattern, {value}: {error}") from None
        return value
    if origin is Mapping:
        items = _checked(value, dict, key).items()
        return {name: converted(item, arguments[1], f"{key}.{name}") for name, item in items}
    if is_dataclass(kind):
        return _record(value, kind, key)
    if origin is not None:
        return [converted(item, arguments[0], key) for item in _checked(value, list, key)]
    return _checked(value, kind, key)


def _record(value: Any, kind: Any, key: str) -> Any:
    known = {field.name.replace("_", "-"): field for field in fields(kind)}
    required = [n for n, f in known.items() if f.default is f.default_factory is MISSING]
    if isinstance(value, list) and hasattr(kind, "ROW"):
        if not len(required) <= len(value) <= len(known):
            raise SchemaError(f"`{key}` has the row {value}, where {kind.ROW} is expected")
        value = dict(zip(known, value, strict=False))
    table, prefix = _checked(value, dict, key), f"{key}." if key else ""
    if unknown := sorted(table.keys() - known.keys()):
        raise SchemaError(f"there is no key `{prefix}{unknown[0]}`")
    if missing := [name for name in required if name not in table]:
        raise SchemaError(f"`{prefix}{missing[0]}` is missing")
    return kind(
        **{known[n].name: converted(item, known[n].type, prefix + n) for n, item in table.items()}
    )


def _checked(value: Any, kind: type, key: str) -> Any:
    if type(value) is not kind and (type(value), kind) != (int, float):
        raise SchemaError(f"`{key}` must be {_NAMES[kind]}")
    return value
