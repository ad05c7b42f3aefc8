"""`markup`: a table that has lost or gained a column, a row break or the line under its head."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import regex

from enface.features.checks.core.bitext import Bitext, Blocks, unlinked_finding
from enface.formats.document import line_at, line_start
from enface.spans import Span
from enface.text.edits import Finding

_RULE = regex.compile(r"(?=.*\|)[ \t>|]*+(?:(?P<column>:?-++:?)[ \t|]*+)++")


class _Row(NamedTuple):
    span: Span
    width: int
    is_rule: bool


def check(bitext: Bitext) -> Iterator[Finding]:
    if not bitext.format.inline.styled or "|" not in bitext.source_text:
        return
    texts = bitext.source_text, bitext.target_text
    old, new = (_tables(*side) for side in zip(bitext.blocks, texts, strict=True))
    for number, table in enumerate(new):
        # Where tables have come or gone, each can only be compared with its own head.
        model = old[number] if len(old) == len(new) else table[:1]
        widths, source = (
            {row.width for row in model},
            model[0].span if len(old) == len(new) else None,
        )
        if odd := next((row for row in table if row.width not in widths), None):
            whose = "the source's table" if source else "the head of its table"
            message = f"This row has {odd.width} cells, and {whose} has {model[0].width}."
            yield unlinked_finding("table", bitext, message, source, odd.span)
        elif any(row.is_rule for row in model[1:2]) and not any(row.is_rule for row in table[1:2]):
            message = "This table needs a line of dashes under its head."
            yield unlinked_finding("table", bitext, message, source, table[0].span)


def _tables(blocks: Blocks, text: str) -> list[list[_Row]]:
    tables: list[list[_Row]] = []
    parts = (one for one in blocks if one[1].kind in ("cell", "markup"))
    for start, group in groupby(parts, key=lambda placed: line_start(text, placed[0])):
        row = [block for _, block in group]
        rule = _RULE.fullmatch(row[0].raw) if row[0].kind == "markup" else None
        if rule or row[0].kind == "cell":
            if not tables or line_at(text, tables[-1][-1].span.end)[1] != start:
                tables.append([])
            width = len(rule.captures("column") if rule else row)
            tables[-1].append(_Row(Span(start, line_at(text, start)[0]), width, bool(rule)))
    return tables
