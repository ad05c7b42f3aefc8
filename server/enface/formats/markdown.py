"""Markdown and MDX, read one construct at a time.

A CommonMark parser gives no columns, cannot resume in the middle of a file, and knows nothing of
text that is still being typed. This reader tells only prose from the rest, and can do all three.
"""

from dataclasses import replace

import regex

from enface.formats import syntaxes
from enface.formats.document import Context, Placed, Reading, line_at, prose_block, verbatim_block
from enface.formats.escapes import Escapes
from enface.formats.format import Brackets, ProseFormat
from enface.formats.markdown_front_matter import (
    FRONT_MATTER,
    FRONT_MATTER_FENCE,
    front_matter_length,
    read_front_matter,
)
from enface.formats.markdown_html import (
    opening_tag_end,
    split_at_tags,
    starts_structure,
    untranslated_html,
)
from enface.spans import Span

_CODE_INDENT = 4
_BULLET = r"(?:[-*+]|\d{1,9}[.)]|\[\^[^\[\]\s]{1,60}\]:)(?=[ \t]|$)"
_MARKERS = regex.compile(
    rf"(?:[ \t]*+(?:(?P<quote>>)|(?P<item>{_BULLET})(?:[ \t]+\[[ xX]\](?=[ \t]|$))?))*+[ \t]*"
)
_QUOTING = regex.compile(r"[ \t>]*")
_RULE = regex.compile(r"([-*_])(?:[ \t]*\1){2,}+[ \t]*$")
_FENCE = regex.compile(r"(`{3,}+)[^`]*$|(~{3,}+)|(\$\$)[ \t]*$")
_HEADING = regex.compile(r"#{1,6}(?=[ \t]|$)")
_HEADING_TAIL = regex.compile(r"(?:\{(?:[#:.]|/\*)[^{}]*+\}|(?<=[ \t])#++)[ \t]*$")
_UNDERLINE = regex.compile(r"(?:=+|--+)[ \t]*$")
_CONTAINER = regex.compile(r":{3,}+[ \t]*[\w-]*|(?P<indents>!!!|\?\?\?\+?)[ \t]+[\w-]+")
_CONTAINER_TITLE = regex.compile(
    r'\[(.*?)\]?(?:\{[^{}]*+\})?$|[ \t]+"([^"]*)"?$|([ \t][^{]*)(?:\{.*)?$'
)
_DIRECTIVE = regex.compile(
    r"""\[[^\[\]]{1,999}\]:[ \t]*(?:\S+(?:[ \t]+["'(].*)?)?[ \t]*$"""
    r"|\[![A-Za-z]+\][ \t]*$|\[\[toc\]\]|\[TOC\]$|<<< |\$\$.*\$\$$"
)
_MODULE = regex.compile(
    r"""import\s+(?:[{*'"]|\w+(?:,|\s+from\s+['"]))"""
    r"|export\s+(?:(?:const|let|var|default|function|async|class)\s|[{*])"
)
_TABLE_RULE = regex.compile(r"(?=.*\|)(?=.*-)[-|: \t]+$")
_CELL = regex.compile(r"(?:`[^`]{1,200}`|\\.|[^|])*+")
_INTERRUPTION = regex.compile(rf"{_BULLET}|{_HEADING.pattern}|{_FENCE.pattern}|:::|\|")
_PIPE = Escapes.of_one("|", "\\|")
_EXAMPLE = regex.compile(r"(?ms)^[ \t>]*(`{3,}|~{3,}).*?(?:^[ \t>]*\1|\Z)|<pre\b.*?(?:</pre>|\Z)")
_HTML_COMMENT = Brackets(
    "<!-- ", "-->", (("-->", "--&gt;"), ("--!>", "--!&gt;"), ("<!--", "&lt;!--"))
)
_MDX_COMMENT = Brackets("{/* ", "*/}", (("*/", "*&#47;"),))
_MDX_ANCHOR = regex.compile(r"(?m)^#{1,6} .*\{/\*[^{}\n]*\*/\}")
_LATE_NUMBER = regex.compile(r"(?!1[.)])\d")


def read_markdown(text: str, start: int, context: Context) -> Reading:
    return _read(text, start, context, indented_code=True)


def read_mdx(text: str, start: int, context: Context) -> Reading:
    return _read(text, start, context, indented_code=False)


def _read(text: str, start: int, context: Context, indented_code: bool) -> Reading:
    end, following = line_at(text, start)
    if context.mode == "start" and FRONT_MATTER_FENCE.match(text, start, end):
        return _verbatim("markup", text, start, end, Context(FRONT_MATTER))
    if context.mode == FRONT_MATTER and (reading := read_front_matter(text, start)):
        return reading
    bare = _end_of(_QUOTING, text, start, end)
    if bare == end:
        return Reading([], following, Context("", context.indent))
    indent = len(text[start:bare].rpartition(">")[2].expandtabs(_CODE_INDENT))
    indent -= indent > 0 and ">" in text[start:bare]
    deep = indent >= context.indent + _CODE_INDENT and context.mode in ("", "start", "code")
    if deep and indented_code:
        return _verbatim("code", text, start, end, Context("code", context.indent))
    after = Context("text", min(context.indent, indent))
    if _RULE.match(text, bare, end):
        return _verbatim("markup", text, start, end, after)
    markers = _MARKERS.match(text, start, end)
    assert markers is not None
    if markers["item"]:
        marker = markers.end("item")
        gap = len(text[marker:end]) - len(text[marker:end].lstrip(" "))
        opens_with_code = gap > _CODE_INDENT and marker + gap < end
        width = marker - bare + (gap if 0 < gap <= _CODE_INDENT and marker + gap < end else 1)
        is_footnote = markers["item"][0] == "["
        after = Context("text", indent + (_CODE_INDENT if is_footnote else width))
        if opens_with_code and indented_code and not is_footnote:
            return _verbatim("code", text, start, end, Context("code", after.indent))
    in_table = context.mode == "table" and text.find("|", bare, end) >= 0
    if not markers["item"] and (in_table or _starts_table(text, bare, end, following)):
        return Reading(_cells(text, start, bare, end), following, Context("table", after.indent))
    return (
        _read_untranslated(text, start, markers.end(), end, after)
        or _read_titled(text, start, markers.end(), end, after)
        or _read_paragraph(text, markers, after)
    )


def _end_of(pattern: regex.Pattern[str], text: str, start: int, end: int) -> int:
    match = pattern.match(text, start, end)
    return match.end() if match else start


def _verbatim(kind: str, text: str, start: int, end: int, after: Context) -> Reading:
    return Reading([verbatim_block(kind, text, start, end)], line_at(text, end)[1], after)


def _read_untranslated(
    text: str, start: int, body: int, end: int, after: Context
) -> Reading | None:
    closed = Context("", after.indent)
    if opener := _FENCE.match(text, body, end):
        fence = opener[1] or opener[2] or opener[3]
        margin = min(body - start, 200) + _CODE_INDENT - 1
        closer = rf"[\r\n][ \t>]{{0,{margin}}}{regex.escape(fence)}{regex.escape(fence[0])}*[ \t]*"
        ending = rf"{closer}(?![^\r\n])"
        if depth := min(text.count(">", start, body), 20):  # it ends with its quotation
            ending += rf"|(?<!\r)(?=(?:\r\n?+|\n)(?!(?:[ \t]*+>){{{depth}}}))"
        found = regex.compile(ending).search(text, end)
        return _verbatim("code", text, start, found.end() if found else len(text), closed)
    if _DIRECTIVE.match(text, body, end):
        return _verbatim("markup", text, start, end, after)
    if body == start and _MODULE.match(text, body, end):
        while text[(line := line_at(text, end)[1]) : (line_end := line_at(text, line)[0])].strip():
            end = line_end
        return _verbatim("code", text, start, end, closed)
    if text.startswith(("<", "{"), body) and (html := untranslated_html(text, body)):
        return _verbatim(html[0], text, start, html[1], after)
    return None


def _read_titled(text: str, start: int, body: int, end: int, after: Context) -> Reading | None:
    """A heading, or the line that opens or closes a container."""
    if heading := _HEADING.match(text, body, end):
        tail = _HEADING_TAIL.search(text, heading.end(), end)
        kind, title = (
            f"heading{len(heading[0])}",
            Span(heading.end(), tail.start() if tail else end),
        )
    elif container := _CONTAINER.match(text, body, end):
        if container["indents"]:
            after = Context("text", body - start + _CODE_INDENT)
        named = _CONTAINER_TITLE.match(text, container.end(), end)
        if named is None or not named[named.lastindex or 0].strip():
            return _verbatim("markup", text, start, end, after)
        kind, title = "title", Span(*named.span(named.lastindex or 0))
    else:
        return None
    block = prose_block(kind, text, Span(start, end), [title])
    return Reading([block], line_at(text, end)[1], after)


def _read_paragraph(text: str, markers: regex.Match[str], after: Context) -> Reading:
    start = markers.start()
    kind = "item" if markers["item"] else "quote" if markers["quote"] else "paragraph"
    body = opening_tag_end(text, markers.end())
    end, position = line_at(text, body)
    if body == markers.end() == end and text[end - 1] == " ":
        body -= 1  # the text of an empty item starts after one space
    lines = [Span(body, end)]
    while position < len(text):
        line_end, following = line_at(text, position)
        bare = _end_of(_QUOTING, text, position, line_end)
        if kind == "paragraph" and bare == position and _UNDERLINE.match(text, bare, line_end):
            kind, end, position = f"heading{1 if text[bare] == '=' else 2}", line_end, following
            break
        newly_quoted = not markers["quote"] and ">" in text[position:bare]
        if bare == line_end or newly_quoted or _interrupts(text, bare, line_end, after.indent > 0):
            break
        lines.append(Span(bare, line_end))
        end, position = line_end, following
    return Reading(split_at_tags(kind, text, Span(start, end), lines), position, after)


def _interrupts(text: str, start: int, end: int, in_list: bool) -> bool:
    if _INTERRUPTION.match(text, start, end):
        # A wrapped line may well begin with the year that ends a sentence.
        return in_list or not _LATE_NUMBER.match(text, start)
    return bool(_RULE.match(text, start, end)) or starts_structure(text, start, end)


def _starts_table(text: str, start: int, end: int, following: int) -> bool:
    if text.find("|", start, end) < 0:
        return False
    return text[start] == "|" or bool(
        _TABLE_RULE.match(text, following, line_at(text, following)[0])
    )


def _cells(text: str, start: int, bare: int, end: int) -> list[Placed]:
    if _TABLE_RULE.match(text, bare, end):
        return [verbatim_block("markup", text, start, end)]
    cells: list[Placed] = []
    position = bare + (text[bare] == "|")
    last = bare + len(text[bare:end].rstrip())
    while position < last or not cells:
        pipe = _end_of(_CELL, text, position, end)
        span = Span(position if cells else start, min(pipe + 1, end))
        cells.append(prose_block("cell", text, span, [Span(position, pipe)], _PIPE))
        position = span.end
    return cells


MARKDOWN = ProseFormat(
    name="markdown",
    language_id="markdown",
    suffixes=(".md", ".markdown", ".mdown", ".mkd", ".qmd", ".rmd"),
    found=(".md", ".markdown"),
    inline=syntaxes.MARKDOWN,
    read=read_markdown,
    comments=(_HTML_COMMENT, _MDX_COMMENT),
    # A site that writes its anchors as MDX comments reads `.md` as MDX, which has no others.
    comment_for=lambda source: _MDX_COMMENT if _MDX_ANCHOR.search(source) else _HTML_COMMENT,
    front_matter=front_matter_length,
    examples=lambda text: (example[0] for example in _EXAMPLE.finditer(text)),
)
MDX = replace(
    MARKDOWN,
    name="mdx",
    language_id="mdx",
    suffixes=(".mdx",),
    found=(".mdx",),
    read=read_mdx,
    comments=(_MDX_COMMENT,),
    comment_for=None,
)
