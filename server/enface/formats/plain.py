"""Plain text: paragraphs between blank lines."""

from enface.formats.document import Context, Reading, line_at, prose_block, verbatim_block
from enface.formats.format import Brackets, ProseFormat
from enface.spans import Span
from enface.text.inline import COMMON

_MARK = "[enface: "


def read_plain(text: str, start: int, context: Context) -> Reading:
    lines: list[Span] = []
    position = start
    while position < len(text):
        end, following = line_at(text, position)
        if not text[position:end].strip():
            if not lines:
                return Reading([], following, context)
            break
        lines.append(Span(position, end))
        position = following
    if text.startswith(_MARK, start):
        return Reading([verbatim_block("comment", text, start, lines[-1].end)], position, context)
    paragraph = prose_block("paragraph", text, Span(start, lines[-1].end), lines)
    return Reading([paragraph], position, context)


TEXT = ProseFormat(
    name="text",
    language_id="plaintext",
    suffixes=(".txt", ".text"),
    found=(".txt", ".text"),
    inline=COMMON,
    read=read_plain,
    comments=(Brackets("[", "]"),),
)
