"""Writes users' text into Markdown so that it is shown as it stands."""

import re
from collections.abc import Sequence
from string import punctuation

from enface.text.notes import Line, Note

# What can open markup anywhere, and what can open a block at the start of a line. Escaping no more
# than this matters to clients that show Markdown source, as Neovim does.
_ACTIVE = re.compile(r"[\\`*_\[\]<>&~|$]|^[#+=-]|(?<=^\d)[.)]|(?<=\d\d)[.)](?= )", re.MULTILINE)
_BACKTICKS = re.compile(r"`+")
_HAIR_SPACE = "\u200a"
_DELIMITERS = {"strong": "**", "faint": "*", "struck": "~~"}


def as_prose(text: str) -> str:
    lines = (_ACTIVE.sub(r"\\\g<0>", line.strip(" \t")) for line in text.splitlines())
    return "  \n".join(lines)


def as_code(text: str) -> str:
    longest = max(map(len, _BACKTICKS.findall(text)), default=0)
    fence = "`" * max(3, longest + 1)
    return f"{fence}text\n{text.rstrip()}\n{fence}"


def as_markdown(notes: Sequence[Note]) -> str:
    return "\n\n---\n\n".join("  \n".join(map(_line, note)) for note in notes)


def _line(line: Line) -> str:
    if len(line) == 1 and line[0].style in ("plain", "verbatim"):
        return as_code(line[0].text) if line[0].style == "verbatim" else as_prose(line[0].text)
    whole = "".join(run.text for run in line)
    # Escapes depend on what stands before, so they are found in the whole line.
    active = {match.start() for match in _ACTIVE.finditer(re.sub(r"\s", " ", whole).lstrip())}
    written, at = "", len(whole.lstrip()) - len(whole)
    delimited = False
    for number, (text, style) in enumerate(line):
        letters = (" " if c.isspace() and c < "\xa0" else c for c in text)
        escaped = "".join("\\" * (at + n in active) + c for n, c in enumerate(letters))
        at += len(text)
        bare, mark = escaped.strip(), _DELIMITERS.get(style, "")
        if mark and bare:
            before, _, behind = escaped.partition(bare)
            following = "".join(run.text for run in line[number + 1 :])
            # A delimiter between a mark and a letter or another delimiter opens and closes nothing.
            if not before and (delimited or (_is_letter(written[-1:]) and not bare[0].isalnum())):
                before = _HAIR_SPACE
            if not behind and not bare[-1].isalnum() and _is_letter(following[:1]):
                behind = _HAIR_SPACE
            escaped = before + mark + bare + mark + behind
        if escaped:
            written, delimited = written + escaped, bool(mark and bare and not behind)
    return written.strip()


def _is_letter(character: str) -> bool:
    """As Markdown sees it, where symbols count as letters in some versions."""
    return bool(character.strip()) and character not in punctuation
