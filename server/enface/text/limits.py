"""The sizes that several readers share. docs/limits.md lists every limit."""

import re

from enface.errors import EnfaceError

MAX_DOCUMENT_LENGTH = 32 << 20
MAX_DOCUMENT_LINES = 1_000_000  # a line costs far more memory than a character
MAX_DOCUMENT_LINE_LENGTH = 2_000_000
MAX_SEGMENT_LENGTH = 20_000

EMBEDDED = r"data:[\w/.+-]{1,60}+;base64,[A-Za-z0-9+/=]++"  # a picture, perhaps of megabytes


def excess(text: str) -> str | None:
    """The limit that a document is past."""
    if len(text) > MAX_DOCUMENT_LENGTH:
        return f"is larger than the limit of {MAX_DOCUMENT_LENGTH >> 20} MB"
    if len(text) > MAX_DOCUMENT_LINES and _line_ends(text) > MAX_DOCUMENT_LINES:
        return f"has more than the limit of {MAX_DOCUMENT_LINES:,} lines"
    if _overlong_line(text) and (number := _overlong_line(re.sub(EMBEDDED, "", text))):
        return (
            f"has more than the limit of {MAX_DOCUMENT_LINE_LENGTH:,} characters in line {number}"
        )
    return None


def is_overlong(segment: str) -> bool:
    """Embedded pictures do not count."""
    return len(segment) > MAX_SEGMENT_LENGTH and (
        len(re.sub(EMBEDDED, "", segment)) > MAX_SEGMENT_LENGTH
    )


def refuse_oversized(text: str, name: str) -> None:
    if cause := excess(text):
        raise EnfaceError(f"{name} {cause}. Split it.")


def _line_ends(text: str) -> int:
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


def _overlong_line(text: str) -> int | None:
    """Its number. Each step leaps to the last line end within the limit."""
    start = 0
    while (reach := start + MAX_DOCUMENT_LINE_LENGTH + 1) <= len(text):
        end = text.rfind("\n", start, reach)
        end = max(end, text.rfind("\r", max(start, end), reach))
        if end < 0:
            return _line_ends(text[:start]) + 1
        start = end + 1
    return None
