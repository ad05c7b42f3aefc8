"""Following the cursor through copied text, in which comments and strings may be translated."""

import re

from enface.formats.document import LINE_BREAK, line_at
from enface.languages.words import is_alphanumeric

_COMMENT_OPENER = re.compile(
    r"(?:(?<![^\s;,{(])(?://[/!]?|/\*\*?)[ \t]*|<!--[ \t]*|(?<!\S)(?:#|--|;;) +"
    r"|(?<![^\r\n])[ \t]*\* )(?=[(`]|\.{0,3}[^\W\d])"
)
_COMMENT_CLOSER = re.compile(r"[ \t]*(?:\*/|-->)")
_KEPT_COMMENT = 14  # characters, after which a comment is evidently being copied
_LOOK_BACK = 40  # typed lines that decide the place
_LOOK_AHEAD = 8  # source lines that may have been left out


def follow_copy(source: str, typed: str) -> tuple[int, bool]:
    """The offset in `source` that `typed` has reached, and whether copying can go on from there."""
    if source.startswith(typed):
        return len(typed), True
    starts = [0, *(found.end() for found in LINE_BREAK.finditer(source))]
    lines = LINE_BREAK.split(source)
    *finished, current = LINE_BREAK.split(typed)
    number = _line_reached(lines, finished, current)
    if number >= len(lines):
        return len(source), False
    column, in_step = _column_reached(lines[number], current)
    return starts[number] + column, in_step


def before_comment(source: str, start: int, end: int, line_start: int) -> int:
    """Where an offer from `start` must stop, so as to leave the text of a comment alone."""
    for opener in _COMMENT_OPENER.finditer(source, line_start, line_at(source, end)[0]):
        if opener.end() >= start:
            return min(opener.end(), end)
        # A translated comment may well begin with the same few letters.
        inside = not _COMMENT_CLOSER.search(source, opener.end(), start + 4)
        if inside and start - opener.end() < _KEPT_COMMENT and start < line_at(source, start)[0]:
            return start
    return end


def _line_reached(lines: list[str], finished: list[str], current: str) -> int:
    bare = [line.strip() for line in lines]
    number = max(0, len(finished) - _LOOK_BACK)
    guessed = 0  # lines since the last exact one, which may have been added and not translated
    for line in (line.strip() for line in finished[number:]):
        reach = _LOOK_AHEAD if len(line) > 3 else 1
        nearby = [*range(number, number + reach + 1), *range(number - 1, number - guessed - 1, -1)]
        same = [n for n in nearby if 0 <= n < len(bare) and bare[n] == line]
        if same:
            number, guessed = min(same, key=lambda n: abs(n - number)) + 1, 0
        elif line and (number >= len(bare) or bare[number]):
            number, guessed = number + 1, guessed + 1
        elif line:
            guessed += 1
    if start := current.strip():
        reach = _LOOK_AHEAD if len(start) > 3 else min(guessed, 2)
        nearby = [number, *range(number - 1, max(number - guessed, 0) - 1, -1)]
        nearby += range(number + 1, number + reach + 1)
        expected = bare[number] if number < len(bare) else ""
        if _shared_length(expected, start) < 2:
            return next((n for n in nearby if n < len(bare) and bare[n].startswith(start)), number)
    return number


def _column_reached(line: str, typed: str) -> tuple[int, bool]:
    if line.startswith(typed):
        return len(typed), True
    indent = len(line) - len(line.lstrip())
    typed = typed.lstrip()
    shared = _shared_length(line[indent:], typed)
    departure = indent + shared
    if shared == len(typed):
        return departure, True
    # The copy resumes at a mark, such as the quote that closes a translated string.
    own = typed[shared:]
    comment = _COMMENT_OPENER.search(line)
    if comment and comment.end() <= departure:
        closer = _COMMENT_CLOSER.search(line, departure)
        departure = closer.start() if closer else len(line)
    for start in range(max(0, len(own) - 80), len(own)):
        suffix = own[start:]
        marked = any(not is_alphanumeric(c) and not c.isspace() for c in suffix[:2])
        if marked and not _is_apostrophe(own, start, line[:departure]):
            found = line.find(suffix, departure)
            if found >= 0:
                return found + len(suffix), True
    return departure, False


def _shared_length(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((n for n, (a, b) in pairs if a != b), min(len(one), len(other)))


def _is_apostrophe(typed: str, index: int, line_before: str) -> bool:
    return typed[index] == "'" and (line_before.count("'") % 2 == 0 or typed[index - 1] == "\\")
