"""Reads the XML logs of Translog-II."""

import os
import unicodedata
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import get_args

from enface.errors import EnfaceError
from enface.features.keylog.core.events import Cause, Change, Cursor, Event, Log
from enface.features.keylog.core.lenient_xml import Element, elements, first_fault
from enface.features.keylog.core.replay import changed
from enface.languages.tags import normalize_tag
from enface.text.decoding import Decoder

_MOST_PROBLEMS = 10
_LARGEST_NUMBER = 1 << 53
_KEY_CAUSES: dict[str, Cause] = {"[Ctrl+V]": "paste", "[Ctrl+X]": "cut"}
# Our own exports name the causes that Translog has no key for.
_OWN_CAUSES: tuple[Cause, ...] = get_args(Cause)


def read_translog(data: bytes, name: str) -> Log:
    """Whatever can be read. What could not is told in `problems`."""
    problems = []
    try:
        xml = "".join(Decoder(name).stream([data]))  # it may be larger than any document
    except EnfaceError as error:
        xml = data.decode("utf-16" if data[:2] == b"\xff\xfe" else "utf-8", errors="replace")
        problems.append(str(error))
    if "<LogFile" not in xml[:4096]:
        raise EnfaceError(
            f"{name}, line 1: this is neither a log of enface nor one of Translog-II, "
            "whose XML begins with <LogFile>"
        )
    if flaw := first_fault(xml):
        problems.append(f"{name}, line {flaw[0]}: ill-formed XML ({flaw[1]}); read past it")

    head: dict[str, Element] = {}
    characters: dict[str, list[str]] = {}
    actions, table = [], ""
    for element in elements(xml):
        if element.name in ("Key", "Mouse"):
            actions.append(element)
        elif element.name == "CharPos":
            characters.setdefault(table, []).append(element.attributes.get("Value", ""))
        else:
            head.setdefault(table := element.name, element)

    def text_of(field: str) -> str:
        if plain := head.get(f"{field}UTF8"):
            return plain.text
        # The table of the source's characters is made for eye trackers, and has gaps.
        if field == "TargetText" and "TargetTextChar" in characters:
            return "".join(characters["TargetTextChar"])
        return _without_rtf(head[field], name, problems) if field in head else ""

    start_text, source_text = text_of("TargetText"), text_of("SourceText")
    player = _Player(start_text)
    faults = [
        f"{name}, line {action.line}: {fault}"
        for action in actions
        if (fault := player.play(action))
    ]
    problems += faults[:_MOST_PROBLEMS]
    if len(faults) > _MOST_PROBLEMS:
        problems.append(f"{name}: {len(faults) - _MOST_PROBLEMS:,} more events are damaged")
    final = head.get("FinalTextUTF8") or head.get("FinalText")
    if final and _composed(final.text) != _composed(player.text):
        same = len(os.path.commonprefix([final.text, player.text]))
        problems.append(
            f"{name}, line {final.line}: the keys do not add up to the final text; "
            f"they differ from character {same + 1} on"
        )
    languages = head["Languages"].attributes if "Languages" in head else {}
    return Log(
        name,
        player.events,
        start_text,
        source_text,
        source_language=normalize_tag(languages.get("source", "")) or "",
        target_language=normalize_tag(languages.get("target", "")) or "",
        final_text=final.text if final else None,
        problems=problems,
        began=_seconds(head["startTime"].text) if "startTime" in head else None,
    )


class _Player:
    """Turns keys and clicks into events that fit the text."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.events: list[Event] = []

    def play(self, action: Element) -> str | None:
        """What is wrong with it, if anything is."""
        given = action.attributes
        if not action.intact:
            return f"a <{action.name}> is cut or garbled, and was left out"
        if action.name == "Mouse" and "Cursor" not in given:
            return None
        try:
            time, place = _number(given, "Time"), _number(given, "Cursor")
            block = _number(given, "Block") if given.get("Block") else 0
        except ValueError as error:
            return f"{error}; the event was left out"
        time = max(time, self.events[-1].time) if self.events else time
        start = min(place, len(self.text))
        edit = _edit(given, block) if action.name == "Key" else None
        if edit is None:
            self.events.append(Cursor(time, min(start + block, len(self.text)), start))
            return None
        length, inserted = edit
        if (removed := self.text[start : start + length]) or inserted:
            change = Change(time, start, removed, inserted, _cause(given))
            self.events.append(change)
            self.text = changed(self.text, change)
        if place > start:
            return f"Cursor {place} is past the end of the text ({start}); the end was taken"
        return None


def _edit(key: Mapping[str, str], block: int) -> tuple[int, str] | None:
    """How many characters a key removes, and what it puts in; None if it only moves."""
    kind, value = key.get("Type", "").lower(), key.get("Value", "")
    if kind == "insert":
        return block, value
    if kind == "return":
        return block, "\n"
    if kind == "delete":
        length = len(key.get("Text", "")) or block
        # Backspace on the first character and Backspace before it both have Cursor 0.
        return length or int(value != "[Back]" or key["Cursor"] != "0"), ""
    if "Paste" in key:
        return block, key["Paste"].replace("\r\n", "\n")
    if value == "[Ctrl+X]":
        return block or len(key.get("Text", "")), ""
    return None


def _cause(key: Mapping[str, str]) -> Cause:
    named = (cause for cause in _OWN_CAUSES if cause == key.get("Cause"))
    return next(named, _KEY_CAUSES.get(key.get("Value", ""), ""))


def _number(attributes: Mapping[str, str], name: str) -> int:
    text = attributes.get(name)
    if text is None:
        raise ValueError(f"{name} is missing")
    if not text.strip().isdecimal() or len(text) > 20 or int(text) > _LARGEST_NUMBER:
        raise ValueError(f"{name} is {text[:20]!r}, not a whole number from 0 up")
    return int(text)


def _without_rtf(element: Element, name: str, problems: list[str]) -> str:
    if not element.text.lstrip().startswith("{\\rtf"):
        return element.text
    from striprtf.striprtf import rtf_to_text

    try:
        text: str = rtf_to_text(element.text, errors="replace")  # type: ignore[no-untyped-call]
    except (ValueError, LookupError, TypeError, OverflowError) as error:
        problems.append(f"{name}, line {element.line}: the RTF cannot be read ({error})")
        return ""
    return text.removesuffix("\n")  # RTF ends the last paragraph too


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text).rstrip("\n")


def _seconds(stamp: str) -> float | None:
    try:
        moment = datetime.fromisoformat(stamp.strip())
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        return None
