"""The words of a TMX or XLIFF segment, without the codes of the original's format."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from enface.languages.words import is_alphanumeric, is_unspaced

_PAIRED_CODES = frozenset({"bpt", "ept", "it", "bx", "ex", "sc", "ec"})
_LONE_CODES = frozenset({"ph", "ut", "x"})
_TRADOS_DELETIONS = ("x-sdl-deleted", "x-sdl-feedback-deleted")
# Noncharacters that XML forbids, so no segment holds them: they mark where a code stood.
_PAIRED, _LONE = "\ufffe", "\uffff"
_CODES = re.compile(f"[ {_PAIRED}{_LONE}]+")


def segment_text(segment: Element | None) -> str:
    """With tracked changes accepted."""
    if segment is None:
        return ""
    return _without_codes("".join(_pieces(segment))) if len(segment) else segment.text or ""


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _PAIRED_CODES:
            yield _PAIRED
        elif child.tag in _LONE_CODES:
            yield _LONE
        elif child.tag == "cp":  # XLIFF 2 writes so a character that XML forbids
            yield " "
        elif child.get("mtype") not in _TRADOS_DELETIONS and child.get("mq:tctype") != "del":
            yield from _pieces(child)
        yield child.tail or ""


def _without_codes(segment: str) -> str:
    def gap(match: re.Match[str]) -> str:
        run = match[0]
        if not run.strip(" "):
            return run
        start, end = match.span()
        before, after = segment[start - 1 : start], segment[end : end + 1]
        # A lone code between two words is mostly a line break or a tab.
        parts_words = (
            _LONE in run
            and (is_alphanumeric(before) or before in ".,:;!?")
            and is_alphanumeric(after)
        )
        return " " if " " in run or (parts_words and not is_unspaced(after)) else ""

    return _CODES.sub(gap, segment) if _PAIRED in segment or _LONE in segment else segment
