"""YAML and TOML front matter, in which the values of a few keys are prose."""

from collections.abc import Sequence

import regex

from enface.formats.document import Block, Context, Reading, line_at, prose_block, verbatim_block
from enface.formats.escapes import Escapes
from enface.spans import Span

FRONT_MATTER = "front matter"
FRONT_MATTER_FENCE = regex.compile(r"(?:---|\+\+\+)[ \t]*$")

_PROSE_KEY = regex.compile(
    r"(?P<indent>[ \t]*(?:- )?)"
    r"(?:(?:[\w-]{0,30}[_-]|link|short|meta|seo|nav|page|sub)?"
    r"(?:title|description|summary|label|caption)"
    r"|abstract|excerpt|tagline|intro|lead|heading|headline|text|details|alt)"
    r"(?::(?=[ \t]|$)|[ \t]*=)(?=(?P<space>[ \t]*))",
    regex.IGNORECASE,
)
# A single word may be a key that is still being typed.
_DATA = regex.compile(r"""[ \t#\[\]{}]|- |[\w."'$@:/-]+[ \t]*(?:[:=]|$)|\S*$""")
_BLOCK_SCALAR = regex.compile(r"[>|][+-]?[ \t]*$")
_ESCAPES = {'"': Escapes.of_one('"', '\\"'), "'": Escapes.of_one("'", "''")}
_QUOTED = {'"': regex.compile(r'(?:[^"\\]|\\.?)*+'), "'": regex.compile(r"(?:[^']|'')*+")}


def read_front_matter(text: str, start: int) -> Reading | None:
    """None at a line that shows the front matter to have been left unclosed."""
    end, following = line_at(text, start)
    inside = Context(FRONT_MATTER)
    if not text[start:end].strip():
        return Reading([], following, inside)
    line = [verbatim_block("markup", text, start, end)]
    if FRONT_MATTER_FENCE.match(text, start, end) or text[start:end] == "...":
        return Reading(line, following, Context(""))
    if key := _PROSE_KEY.match(text, start, end):
        return _read_value(text, key)
    return Reading(line, following, inside) if _DATA.match(text, start, end) else None


def front_matter_length(blocks: Sequence[Block]) -> int:
    """How many blocks it takes, with its fences."""
    if not blocks or blocks[0].raw.rstrip() not in ("---", "+++"):
        return 0
    for index, block in enumerate(blocks[1:], 1):
        if block.kind not in ("markup", "field"):
            break
        if block.raw.rstrip() in ("---", "+++", "..."):
            return index + 1
    return 0


def _read_value(text: str, key: regex.Match[str]) -> Reading:
    start, value = key.start(), key.end("space")
    end, following = line_at(text, start)
    lines = [Span(key.end(), end)]
    while following < len(text):
        line_end, after = line_at(text, following)
        line = text[following:line_end]
        if not line.strip() or len(line) - len(line.lstrip()) <= len(key["indent"]):
            break
        lines.append(Span(following, line_end))
        following = after
    span = Span(start, lines[-1].end)
    quote = text[value : value + 1]
    if quote in ("[", "{") or (value == end and len(lines) > 1 and ":" in lines[1].of(text)):
        return Reading([verbatim_block("markup", text, *span)], following, Context(FRONT_MATTER))
    if quote in _QUOTED and (quoted := _QUOTED[quote].match(text, value + 1, span.end)):
        lines[0] = Span(value + 1, end)
        lines = [Span(a, min(b, quoted.end())) for a, b in lines if a <= quoted.end()]
    elif _BLOCK_SCALAR.match(text, value, end):
        lines = lines[1:] or [Span(end, end)]
    block = prose_block("field", text, span, lines, _ESCAPES.get(quote))
    return Reading([block], following, Context(FRONT_MATTER))
