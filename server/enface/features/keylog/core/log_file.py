"""The bytes of a keystroke log. docs/keylog.md describes them field by field."""

import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, get_args

import msgpack

from enface.errors import EnfaceError
from enface.features.keylog.core.events import Cause, Change, Cursor, Event, Log, Shown
from enface.features.keylog.core.replay import changed, fits

VERSION = 1


@dataclass(frozen=True, slots=True)
class Check:
    """The editor's own text, of which only a checksum is stored."""

    time: int
    text: str


_FORMAT = "enface-keylog"
_SIGNATURE = msgpack.packb({"format": _FORMAT, "version": VERSION})[:-1]
# A record is named after its class, so renaming an event would change the format.
_NAMES = {kind: kind.__name__.lower() for kind in get_args(Event)}
_KINDS = {name: kind for kind, name in _NAMES.items()}
_FIELDS = {kind: [field.name for field in fields(kind)] for kind in _NAMES}
_SHAPES = {
    name: [str if field.type == Cause else field.type for field in fields(kind)]
    for name, kind in _KINDS.items()
} | {"check": [int, int]}
_HEAD = {
    "document": str,
    "source_language": str,
    "target_language": str,
    "began": float,
    "exact_times": bool,
    "source_text": str,
    "start_text": str,
}
_SURROGATE = re.compile("[\ud800-\udfff]")
_MOST_ITEMS = 64  # in a map or an array; a damaged length must not take all the memory
_MOST_PROBLEMS = 20
_LATEST_MS = 1 << 42  # in 139 years


def head_bytes(log: Log) -> bytes:
    head = {key: _storable(getattr(log, key)) for key in _HEAD}
    return msgpack.packb({"format": _FORMAT, "version": VERSION}) + msgpack.packb(head)


def record_bytes(record: Event | Check) -> bytes:
    if isinstance(record, Check):
        return msgpack.packb(["check", record.time, _checksum(record.text)])
    values = (_storable(getattr(record, name)) for name in _FIELDS[type(record)])
    return msgpack.packb([_NAMES[type(record)], *values])


def is_log(data: bytes) -> bool:
    """Whether the data begins as a log of enface does, of any version and cut anywhere."""
    return bool(data) and _SIGNATURE.startswith(data[: len(_SIGNATURE)])


def read_log(data: bytes, name: str) -> Log:
    """As much as can be read. Raises only for a foreign or a newer file."""
    if not is_log(data):
        cause = "it does not begin as one does (byte 0)" if data else "it is empty"
        raise EnfaceError(f"{name} is not a keystroke log of enface: {cause}")
    reader = _Reader(data, name)
    try:
        reader.read()
    except _Damage as damage:
        reader.complain(f"{damage}; the {len(reader.events)} events before that were read")
    return replace(reader.log, events=reader.events, problems=reader.problems)


class _Damage(Exception):
    """Nothing after this place can be replayed."""


class _Reader:
    def __init__(self, data: bytes, name: str) -> None:
        self.log = Log(name)
        self.events: list[Event] = []
        self.problems: list[str] = []
        self._data = data
        self._place = self._time = 0
        self._text = ""
        self._astray = False

    def complain(self, cause: str) -> None:
        self.problems.append(f"{self.log.name}, byte {self._place}: {cause}")

    def read(self) -> None:
        objects = self._objects()
        self._read_version(next(objects))
        self._read_head(next(objects, None))
        for record in objects:
            if len(self.problems) >= _MOST_PROBLEMS:
                raise _Damage("too many records are damaged")
            self._read_record(record)

    def _objects(self) -> Iterator[Any]:
        limits: dict[str, Any] = {"max_array_len": _MOST_ITEMS, "max_map_len": _MOST_ITEMS}
        unpacker = msgpack.Unpacker(max_buffer_size=max(len(self._data), 1 << 20), **limits)
        unpacker.feed(self._data)
        while (place := unpacker.tell()) < len(self._data):
            self._place = place
            try:
                yield unpacker.unpack()
            except msgpack.OutOfData:
                raise _Damage("the log is cut off in the middle of a record") from None
            except UnicodeDecodeError:
                raise _Damage("a text is not valid UTF-8") from None
            except (ValueError, TypeError, OverflowError):
                raise _Damage("the record is not valid msgpack") from None
        self._place = place

    def _read_version(self, first: dict[str, Any]) -> None:
        version = first["version"]
        if type(version) is not int or version < 1:
            raise _Damage("the format's version is damaged")
        if version > VERSION:
            raise EnfaceError(
                f"{self.log.name} has the log format {version}, and this enface reads up to "
                f"{VERSION}. Upgrade enface."
            )

    def _read_head(self, head: object) -> None:
        if not isinstance(head, dict) or not isinstance(head.get("start_text"), str):
            raise _Damage("the head, with the starting text, is missing")
        sound = {key: head[key] for key, kind in _HEAD.items() if type(head.get(key)) is kind}
        if not 0 <= sound.get("began", 0) < _LATEST_MS / 1000:
            del sound["began"]
        if lacking := [key for key in _HEAD if key not in sound]:
            self.complain(f"the head lacks {', '.join(lacking)}")
        self.log = replace(self.log, **sound)
        self._text = self.log.start_text

    def _read_record(self, record: object) -> None:
        if not (isinstance(record, list) and record and isinstance(record[0], str)):
            raise _Damage("what stands here is no record")
        name, values = record[0], record[1:]
        if [type(value) for value in values] != _SHAPES.get(name):
            if name == "change":
                raise _Damage("a change has the wrong fields")
            return self.complain("a record of an unknown kind or shape was passed over")
        if not self._time <= values[0] < _LATEST_MS:
            self.complain("the time is out of order, so that of the record before was taken")
            values[0] = self._time
        self._time = values[0]
        if name == "check":
            return self._check(values[1])
        return self._take(_KINDS[name](*values))

    def _check(self, checksum: int) -> None:
        if not self._astray and checksum != _checksum(self._text):
            self._astray = True
            self.complain("the replayed text is not the editor's, so something before is damaged")

    def _take(self, event: Event) -> None:
        if isinstance(event, Change):
            if not fits(self._text, event):
                raise _Damage("a change does not fit the text")
            self._text = changed(self._text, event)
            if event.cause not in get_args(Cause):
                event = replace(event, cause="")
        places = (event.dot, event.mark) if isinstance(event, Cursor) else ()
        places = (event.start, event.start) if isinstance(event, Shown) else places
        if all(0 <= place <= len(self._text) for place in places):
            self.events.append(event)
        else:
            self.complain("a place outside the text was passed over")


def _storable(value: Any) -> Any:
    """Half a surrogate pair has no UTF-8. Editors save it as U+FFFD too."""
    return _SURROGATE.sub("\ufffd", value) if isinstance(value, str) else value


def _checksum(text: str) -> int:
    return zlib.crc32(_storable(text).encode())
