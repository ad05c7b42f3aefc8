"""Writes a log as the XML of Translog-II."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from xml.sax.saxutils import escape

from enface import __version__
from enface.features.keylog.core.events import Change, Cursor, Log
from enface.features.keylog.core.replay import moments
from enface.features.keylog.core.series import with_plain_line_breaks

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_ATTRIBUTES = {'"': "&quot;", "\n": "&#xA;", "\r": "&#xD;", "\t": "&#x9;"}


def translog_lines(log: Log) -> Iterator[str]:
    """Suggestions have no form there: one that was accepted is a paste."""
    log = with_plain_line_breaks(log)
    last = log.events[-1].time if log.events else 0
    yield '<?xml version="1.0" encoding="utf-8"?>'
    yield "<LogFile>"
    yield f"  <VersionString>enface {__version__}</VersionString>"
    if log.began is not None:
        yield from _clock_times(log.began, last)
    yield "  <Project>"
    yield "    " + _element("FileName", log.document)
    if log.source_language or log.target_language:
        yield "    " + _tag("Languages", source=log.source_language, target=log.target_language)
    yield "    <Plugins><Key_Logger /></Plugins>"
    yield "    <Interface><Standard><Settings>"
    yield "      " + _element("SourceText", _rtf(log.source_text))
    yield "      " + _element("TargetText", _rtf(log.start_text))
    yield "      " + _element("SourceTextUTF8", log.source_text)
    yield "      " + _element("TargetTextUTF8", log.start_text)
    yield "    </Settings></Standard></Interface>"
    yield "  </Project>"
    yield "  <Events>"
    yield "    " + _tag("System", Time=0, Value="START")
    text, cursor = log.start_text, 0
    for moment in moments(log):
        event = moment.event
        if isinstance(event, Change):
            yield "    " + _key(event, cursor)
        elif isinstance(event, Cursor):
            start, end = sorted((event.dot, event.mark))
            selected = _selected(text[start:end])
            yield "    " + _tag("Mouse", Time=event.time, Cursor=start, **selected, Value="Up")
        text, cursor = moment.text, moment.dot
    yield "    " + _tag("System", Time=last, Value="STOP")
    yield "  </Events>"
    yield "  " + _element("FinalTextUTF8", text)
    yield "</LogFile>"


def _clock_times(began: float, last: int) -> list[str]:
    try:
        start, end = (datetime.fromtimestamp(began + ms / 1000, UTC) for ms in (0, last))
    except (OverflowError, OSError, ValueError):
        return []
    return [
        "  " + _element("startTime", start.isoformat()),
        "  " + _element("endTime", end.isoformat()),
    ]


def _key(change: Change, cursor: int) -> str:
    if not change.inserted:
        key = "[Delete]" if cursor == change.start else "[Back]"
        kind = {"Type": "delete", "Value": key}
        if change.cause == "cut":
            kind = {"Type": "edit", "Value": "[Ctrl+X]"}
    elif change.cause in ("", "repeat") and change.inserted == "\n":
        kind = {"Type": "return", "Value": "[Return]"}
    elif change.cause in ("", "repeat"):
        kind = {"Type": "insert", "Value": change.inserted}
    else:
        kind = {"Paste": change.inserted, "Type": "edit", "Value": "[Ctrl+V]"}
    if change.cause not in ("", "cut", "paste"):
        kind["Cause"] = change.cause
    return _tag("Key", Time=change.time, Cursor=change.start, **_selected(change.removed), **kind)


def _selected(text: str) -> dict[str, str]:
    return {"Text": text, "Block": str(len(text))} if text else {}


def _tag(name: str, **attributes: object) -> str:
    pairs = (
        f'{key}="{escape(_legal(str(value)), _IN_ATTRIBUTES)}"' for key, value in attributes.items()
    )
    return f"<{name} {' '.join(pairs)} />"


def _element(name: str, text: str) -> str:
    content = escape(_legal(text), {"\r": "&#xD;"})
    return f"<{name}>{content}</{name}>"


def _legal(text: str) -> str:
    """One character for one, so that places stay true."""
    return _NOT_XML.sub("\ufffd", text)


def _rtf(text: str) -> str:
    def spelt(found: re.Match[str]) -> str:
        if found[0] == "\n":
            return "\\par\n"
        units = memoryview(found[0].encode("utf-16")).cast("h")[1:]
        return "".join(f"\\u{unit}?" for unit in units)

    return "{\\rtf1\\ansi\\uc1 " + re.sub(r"[^ -~]|[\\{}]", spelt, _legal(text)) + "\\par\n}"
