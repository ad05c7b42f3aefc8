"""Plain text: paragraphs between blank lines."""

from enface.formats.document import Context, Reading, line_at, prose_block
from enface.text.spans import Span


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
    paragraph = prose_block("paragraph", text, Span(start, lines[-1].end), lines)
    return Reading([paragraph], position, context)
