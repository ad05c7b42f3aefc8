"""HTML, JSX and template tags in Markdown: which are structure, and which belong to a sentence."""

import regex

from enface.formats.document import Placed, line_at, prose_block, verbatim_block
from enface.spans import Span

_BLOCK_NAMES = (
    "address|article|aside|blockquote|body|button|caption|center|dd|details|dialog|div|dl|dt"
    "|fieldset|figcaption|figure|footer|form|h[1-6]|head|header|hr|html|iframe|label|legend|li"
    "|main|nav|ol|option|p|section|select|summary|table|tbody|td|template|tfoot|th|thead|title"
    "|tr|ul|video"
)
_RAW_NAMES = "script|style|pre|svg|textarea|math"
_IN_BLOCK = r"(?!\n[ \t]*\r?\n|\r[ \t]*\r(?!\n))"
_BRACES = rf"\{{(?:{_IN_BLOCK}[^{{}}]|\{{[^{{}}]{{0,500}}+\}}){{0,2000}}+\}}"
_ATTRIBUTES = rf"""(?:"[^"\n]*+"|'[^'\n]*+'|{_BRACES}|{_IN_BLOCK}[^<>]){{0,4000}}+"""
_NAME = r"[A-Za-z][\w.:-]*+(?![^\s/>])"
_TEMPLATE = r"\{\{[<%].{0,1000}?[>%]\}\}|\{%.{0,1000}?%\}|\{/\*.{0,1000}?\*/\}|\{\{#.{0,1000}?\}\}"
_TAG = rf"</?{_NAME}{_ATTRIBUTES}>|</?>|<![A-Z][^<>\n]*>|{_TEMPLATE}"
_BLOCK_TAG = rf"</?(?:{_BLOCK_NAMES})(?![^\s/>]){_ATTRIBUTES}>"

# Tags alone, of which the last may be unfinished.
_ONLY_TAGS = regex.compile(rf"(?:(?:{_TAG})[ \t]*)*+(?:</?{_NAME}{_ATTRIBUTES}(?!<))?(?![^\r\n])")
_RAW_OPENER = regex.compile(rf"<({_RAW_NAMES})(?![^\s>])")
_STRUCTURE = regex.compile(rf"(?P<code>`[^`\n]{{1,400}}`)|(?:{_BLOCK_TAG}[ \t]*)++")
_STARTS_STRUCTURE = regex.compile(
    rf"</?(?:{_BLOCK_NAMES}|{_RAW_NAMES})(?![^\s/>])|<!--(?!.*-->[ \t]*\S)|\{{/\* enface:"
    rf"|(?=</?[A-Z]|\{{)(?:(?:{_TAG})[ \t]*)++$"
)
# What `enface update` leaves for the translator, where HTML comments are not allowed.
_MDX_MARK = regex.compile(
    r"\{/\* enface:(?:(?!\*/\}|\{/\* enface:)[^\r\n]|(?:\r\n?+|\n)(?![ \t]*[\r\n]))*+"
    r"\*/\}[ \t]*(?![^\r\n])"
)
_WRAPPER = regex.compile(rf"<(?P<name>[A-Z][\w.]*+){_ATTRIBUTES}(?<!/)>")


def starts_structure(text: str, start: int, line_end: int) -> bool:
    """Whether the line opens with markup that cannot be part of the paragraph above it."""
    return _STARTS_STRUCTURE.match(text, start, line_end) is not None


def untranslated_html(text: str, start: int) -> tuple[str, int] | None:
    """The kind and the end of a comment, a script or lines of tags. They may be unclosed."""
    if text.startswith("<!--", start):
        closed = text.find("-->", start + 2)
        if closed < 0:
            return "comment", len(text)
        end = line_at(text, closed)[0]
        # Passing over further openers keeps each of them from searching for the same closer.
        inline = text[closed + 3 : end].strip() and text.find("<!--", start + 4, closed) < 0
        return None if inline else ("comment", end)
    if mark := _MDX_MARK.match(text, start):
        return "comment", mark.end()
    if opener := _RAW_OPENER.match(text, start):
        closed = text.find(f"</{opener[1]}>", start)
        return "code", len(text) if closed < 0 else line_at(text, closed)[0]
    tags = _ONLY_TAGS.match(text, start)
    return ("markup", start + len(tags[0].rstrip("\r\n"))) if tags and tags[0] else None


def opening_tag_end(text: str, start: int) -> int:
    """The end of the structural tags at `start`, which may take several lines."""
    tags = _STRUCTURE.match(text, start)
    return tags.end() if tags and not tags["code"] else start


def split_at_tags(kind: str, text: str, span: Span, lines: list[Span]) -> list[Placed]:
    """The prose of a paragraph, as one block for each stretch between structural tags."""
    if text.find("<", span.start, span.end) < 0:
        return [prose_block(kind, text, span, lines)]
    stretches: list[list[Span]] = [[]]
    for line in _unwrapped(text, lines):
        position = line.start
        for tags in _STRUCTURE.finditer(text, *line):
            if not tags["code"]:
                stretches[-1].append(Span(position, tags.start()))
                stretches.append([])
                position = tags.end()
        stretches[-1].append(Span(position, line.end))
    filled = [s for s in stretches if any(line.of(text).strip() for line in s)]
    if not filled:
        return [verbatim_block("markup", text, *span)]
    cuts = [span.start, *(stretch[0].start for stretch in filled[1:]), span.end]
    return [prose_block(kind, text, Span(*cuts[n : n + 2]), s) for n, s in enumerate(filled)]


def _unwrapped(text: str, lines: list[Span]) -> list[Span]:
    """The lines without a component that encloses them all, as in `<Note>Text</Note>`."""
    opener = _WRAPPER.match(text, *lines[0])
    if opener is None:
        return lines
    closer = f"</{opener['name']}>"
    closed = text.find(closer, opener.end(), lines[-1].end)
    inner = [Span(opener.end(), lines[0].end), *lines[1:]]
    if closed < 0:
        return inner
    if text[closed + len(closer) : lines[-1].end].strip():
        return lines
    return [*inner[:-1], Span(inner[-1].start, closed)]
