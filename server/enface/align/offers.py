"""The raw text of the source that a translation still lacks at the cursor: markers, tails, code."""

import re

from enface.align.focus import Focus, Verbatim
from enface.align.passage import Progress
from enface.align.source import Source, is_translatable
from enface.align.verbatim import before_comment, follow_copy
from enface.formats.document import LINE_BREAK, line_at, line_start
from enface.spans import Span

_PLAIN_MARKERS = re.compile(r"[\s#>*+|\d.)-]*")
_LONGEST_TAIL = 400


class Offers:
    """Answers for one position of the cursor in `text`. Indices and offsets are the source's."""

    def __init__(self, source: Source, text: str, cursor: int) -> None:
        self._source, self._text, self._cursor = source, text, cursor

    def on_empty_line(self, index: int, touching: bool) -> Focus | Verbatim:
        """The start of a block. `touching`: no blank line follows the previous block yet."""
        source = self._source
        typed = self._text[line_start(self._text, self._cursor) : self._cursor]
        gap = ""
        if touching and index > 0:
            gap = source.text[
                line_at(source.text, source.span(index - 1).end)[1] : source.starts[index]
            ]
        if not is_translatable(source.blocks[index]):
            found = self.in_copy(index, typed)
            if isinstance(found, Verbatim) and found.text and not typed:
                return Verbatim(found.source_span, self._as_typed(gap) + found.text)
            return found
        lead = source.blocks[index].lead
        for wanted in (gap + lead, lead):
            if wanted.startswith(typed):
                return self._opening(index, wanted[len(typed) :])
        return self._opening(index, lead.lstrip(" \t>"))

    def in_lead(self, index: int, typed: str) -> Focus | Verbatim:
        """`typed` is the start of the block's markers, or all of them."""
        rest = self._source.blocks[index].lead[len(typed) :]
        if rest and not _PLAIN_MARKERS.fullmatch(typed):
            return self._from(self._source.starts[index] + len(typed))
        return self._opening(index, rest)

    def in_copy(self, index: int, typed: str) -> Focus | Verbatim:
        """`typed` is the counterpart so far of a block that is not translated."""
        text, (start, end) = self._source.text, self._source.span(index)
        # The space after a pipe or a tag may belong to the next block.
        reached, in_step = follow_copy(text[start : end + text.startswith(" ", end)], typed)
        return self._from(start + reached) if in_step else Verbatim(self._line(start + reached), "")

    def in_tail(self, index: int, typed: str) -> Focus | Verbatim:
        """`typed` is the markup so far after the prose of a block."""
        span = self._tail_span(index)
        tail = span.of(self._source.text)
        # Cells are padded to other widths in a translation.
        marks = map(re.escape, "".join(typed[:_LONGEST_TAIL].split()))
        if (found := re.match(r"\s*".join(["", *marks]), tail)) is None:
            return Verbatim(span, "")
        done = found.end()
        if typed.endswith(" "):
            done = len(tail) - len(tail[done:].lstrip(" "))
        return self._from(span.start + done)

    def tail(self, index: int) -> str:
        text, span = self._source.text, self._tail_span(index)
        ends_line = span.end == line_at(text, span.end)[0]
        return self._missing(span.of(text).rstrip(" ") if ends_line else span.of(text))

    def rest_of_tail(self, index: int, prose: str) -> Verbatim | None:
        """The start of a tail reads as prose until it is complete."""
        tail = self.tail(index)
        blank = len(tail) - len(tail.lstrip())
        for done in range(min(len(tail), len(prose), _LONGEST_TAIL), blank, -1):
            if prose.endswith(tail[:done]):
                return Verbatim(self._tail_span(index), tail[done:])
        return None

    def _tail_span(self, index: int) -> Span:
        start = self._source.content(index).end
        return Span(start, self._source.copied_until(start)[0])

    def _opening(self, index: int, lead: str) -> Focus:
        """The first sentence of a block, of which nothing is translated yet."""
        sentences = self._source.sentences(range(index, index + 1))
        tail = self.tail(index) if len(sentences.spans) == 1 else ""
        progress = Progress(range(1), 0, "", lead=self._as_typed(lead))
        return sentences.focus(progress, self._source.blocks[index], tail)

    def _from(self, start: int) -> Focus | Verbatim:
        source = self._source
        end, next_block = source.copied_until(start)
        if start == end and next_block is not None:
            return self._opening(next_block, "")
        line = self._line(start)
        if source.blocks[source.index_at(start)].kind in ("code", "comment"):
            end = before_comment(source.text, start, end, line.start)
        span = Span(start, end) if start < end else line
        return Verbatim(span, self._missing(source.text[start:end]))

    def _line(self, offset: int) -> Span:
        return Span(line_start(self._source.text, offset), line_at(self._source.text, offset)[0])

    def _missing(self, offer: str) -> str:
        """The part of an offer that the translation does not hold after the cursor."""
        text = self._text
        end, following = line_at(text, self._cursor)
        lines = LINE_BREAK.split(offer)
        if rest := text[self._cursor : end].strip():
            # An editor closes brackets by itself; other text on the line is the translator's.
            return lines[0].removesuffix(rest).rstrip() if lines[0].endswith(rest) else ""
        if below := text[following : line_at(text, following)[0]].strip():
            for number, line in enumerate(line.strip() for line in lines):
                # The last line of an offer may be only the markers of the line below.
                if line == below or (0 < number == len(lines) - 1 and below.startswith(line)):
                    del lines[number:]
                    break
        return self._as_typed("\n".join(lines))

    def _as_typed(self, offer: str) -> str:
        """Source text with the line breaks of the translation."""
        usual = LINE_BREAK.search(self._text) or LINE_BREAK.search(self._source.text)
        return LINE_BREAK.sub(usual.group(), offer) if usual else offer
