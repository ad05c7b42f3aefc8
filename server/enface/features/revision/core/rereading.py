"""Reads many versions of a document, and each construct that they share only once."""

from collections import defaultdict

from enface.formats.document import Context, Reader, Reading, line_at

_KNOWN_BY = 40  # characters


def remembering(read: Reader) -> Reader:
    """A reader sees nothing before its start, nor beyond the line at its end."""
    known: dict[tuple[Context, str], list[tuple[str, int, Reading]]] = defaultdict(list)

    def reread(text: str, start: int, context: Context) -> Reading:
        alike = known[context, text[start : start + _KNOWN_BY]]
        for seen, place, reading in reversed(alike):
            if text.startswith(seen, start):
                blocks, end, after = reading
                shift = start - place
                return Reading([(at + shift, block) for at, block in blocks], end + shift, after)
        reading = read(text, start, context)
        if (reach := line_at(text, reading.end)[1]) < len(text):
            alike.append((text[start:reach], start, reading))
        return reading

    return reread
