"""How a translator breaks lines, so that an edit within a paragraph can do the same."""

import re
from typing import NamedTuple, Self

from enface.formats.document import LINE_BREAK, WRAPPING_KINDS, Block, Document, line_at, line_start
from enface.languages.sentences import FINAL_STOPS
from enface.spans import Span
from enface.text.edits import Edit

_NARROWEST, _WIDEST = 30, 130
_SENTENCE_ENDS = (*FINAL_STOPS, ":")
# A link, code or a tag is one word, whatever spaces it has.
_WORD = re.compile(
    r"(?:\[[^\[\]]{0,999}\](?:\([^()]{0,2000}\))?|`[^`]{1,400}`|<[^<>]{1,600}>|\{\{[^{}]{1,200}\}\}"
    r"|[^ ])++"
)
_OPENS_BLOCK = re.compile(r"[-+*=_#]+$|\d+[.)]$|[>|<{]|:::|```|~~~|\$\$|\[[^\]]*\]:")
_NOT_QUOTING = re.compile(r"[^>\s]")


class Wrapping(NamedTuple):
    width: int | None = None  # of a line, where paragraphs are filled
    by_sentence: bool = False  # each sentence has its own line

    @classmethod
    def of(cls, document: Document) -> Self:
        blocks = (block for block in document.blocks if block.kind in WRAPPING_KINDS)
        paragraphs = [LINE_BREAK.split(block.raw) for block in blocks]
        broken = [line.rstrip() for lines in paragraphs for line in lines[:-1]]
        if not broken:
            return cls()
        lines = [line for lines in paragraphs for line in lines]
        if 4 * sum(line.endswith(_SENTENCE_ENDS) for line in broken) >= 3 * len(broken):
            run_on = sum(re.search(r"[.!?] [A-Z]", line) is not None for line in lines)
            return cls(by_sentence=2 * run_on < len(broken))
        # A long address sticks out of any width.
        widths = sorted(len(line) for line in broken if len(_WORD.findall(line)) > 3) or [0]
        width = widths[len(widths) * 19 // 20]
        overlong = sum(len(line) > width + 20 for line in lines)
        return cls(width if _NARROWEST <= width <= _WIDEST and 2 * overlong < len(broken) else None)

    def inserted(self, edit: Edit, text: str, block: Block, newline: str) -> Edit:
        """The insertion of sentences with a space at one end, broken into lines."""
        if block.kind not in WRAPPING_KINDS or self == Wrapping():
            return edit
        (at, _), words = edit.span, _WORD.findall(edit.text)
        line_break = _line_break(block, newline)
        rest = text[at : line_at(text, at)[0]]
        if self.width is None:
            if edit.text.startswith(" ") and not _OPENS_BLOCK.match(words[0]):
                return Edit(edit.span, line_break + edit.text[1:])
            ends_line = edit.text.endswith(" ") and not _OPENS_BLOCK.match(rest.partition(" ")[0])
            return Edit(edit.span, edit.text[:-1] + line_break) if ends_line else edit
        written, column = "", at - line_start(text, at)
        for number, word in enumerate(words):
            space = " " * (number > 0 or edit.text.startswith(" "))
            if space and column + 1 + len(word) > self.width and not _OPENS_BLOCK.match(word):
                space, column = line_break, -len(newline)
            written += space + word
            column += len(space + word)
        # The rest of the line goes below, and no other line changes.
        following = rest.split()[:1]
        overflows = following and column + len(rest) > self.width
        if overflows and not _OPENS_BLOCK.match(following[0]):
            if edit.text.endswith(" "):
                return Edit(edit.span, written + line_break)
            if rest.startswith(" "):
                return Edit(Span(at, at + 1), written + line_break)
        return Edit(edit.span, written + " " * edit.text.endswith(" "))

    def removed(self, edit: Edit, text: str, block: Block, newline: str) -> Edit:
        """A removal that would join two lines into a long one leaves a line break."""
        start, end = edit.span
        rest = text[end : line_at(text, end)[0]]
        if not LINE_BREAK.search(text, start, end) or not rest.strip() or rest[0] != " ":
            return edit
        fits = start - line_start(text, start) + len(rest) <= (self.width or 0)
        if self == Wrapping() or fits or _OPENS_BLOCK.match(rest.split()[0]):
            return edit
        return Edit(Span(start, end + 1), _line_break(block, newline))


def _line_break(block: Block, newline: str) -> str:
    """With the margin of the block's later lines."""
    if len(lines := LINE_BREAK.split(block.raw)) > 1:
        return newline + lines[1][: len(lines[1]) - len(lines[1].lstrip(" \t>"))]
    return newline + _NOT_QUOTING.sub(" ", block.lead)[: _text_column(block.lead)]


def _text_column(lead: str) -> int:
    """A task box is part of an item's text."""
    return lead.find("[") if "[" in lead and "[^" not in lead else len(lead)
