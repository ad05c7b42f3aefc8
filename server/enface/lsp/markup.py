"""Writes users' text into Markdown so that it is shown as it stands."""

import re

# What can open markup anywhere, and what can open a block at the start of a line. Escaping no more
# than this matters to clients that show Markdown source, as Neovim does.
_ACTIVE = re.compile(r"[\\`*_\[\]<>&~|$]|^[#+=-]|(?<=^\d)[.)]|(?<=\d\d)[.)](?= )", re.MULTILINE)
_BACKTICKS = re.compile(r"`+")


def as_prose(text: str) -> str:
    lines = (_ACTIVE.sub(r"\\\g<0>", line.strip(" \t")) for line in text.splitlines())
    return "  \n".join(lines)


def as_code(text: str) -> str:
    longest = max(map(len, _BACKTICKS.findall(text)), default=0)
    fence = "`" * max(3, longest + 1)
    return f"{fence}text\n{text.rstrip()}\n{fence}"
