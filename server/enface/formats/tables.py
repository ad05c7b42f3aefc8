"""Reads TSV and CSV as a stream of pairs."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from enface.errors import EnfaceError
from enface.formats.columns import Columns, Row, find_columns, find_header
from enface.formats.streams import MAX_LINE_LENGTH, lines_of
from enface.text.pairs import Pair

SAMPLE_ROWS = 100  # those by which the layout is judged

_MOST_SNIFFED = 10_000  # lines, empty ones too
_DELIMITERS = ",;\t|"
_FORMULA = re.compile(r'"*[=+@-]')  # a spreadsheet takes off the quotation marks before it looks
_COMMENT = re.compile(r"#(?: |[^\t,;]*$)")  # but `#include` may be a term


class Table(NamedTuple):
    columns: Columns
    delimiter: str
    quoted: bool
    rows: Iterator[Row]  # those below the header


def read_tsv(chunks: Iterator[str], name: str, languages: tuple[str, str]) -> Iterator[Pair]:
    return _pairs(read_table(chunks, name, languages, quoted=False))


def read_csv(chunks: Iterator[str], name: str, languages: tuple[str, str]) -> Iterator[Pair]:
    return _pairs(read_table(chunks, name, languages, quoted=True))


def read_table(
    chunks: Iterator[str],
    name: str,
    languages: tuple[str, str],
    quoted: bool,
    glossary: bool = False,
) -> Table:
    """Unless `quoted`, it is split at tabs, and a quotation mark is text like any other.

    A glossary has comment lines, a note on some rows, and perhaps a spreadsheet's quoting.
    """
    lines = lines_of(chunks, name)
    if glossary:
        lines = ("" if _COMMENT.match(line) else line for line in lines)
    delimiter = "\t"
    if quoted:
        delimiter, lines = _sniffed(lines, name, languages, glossary)
    elif glossary:
        whole = list(lines)
        quoted, lines = _has_quoting(whole), iter(whole)
    if quoted:
        rows = _csv_rows(lines, delimiter, name)
    else:
        rows = (Row(n, line.split("\t")) for n, line in enumerate(lines, 1) if line.strip())
    sample = list(islice(rows, SAMPLE_ROWS))
    if not sample:
        return Table(Columns(0, 1, 2, 2, 0), delimiter, quoted, rows)
    if all(len(row.cells) < 2 for row in sample):
        separator = "tab" if delimiter == "\t" else "comma or semicolon"
        cure = ". If commas or semicolons do, the name must end in .csv" * (delimiter == "\t")
        raise EnfaceError(
            f"{name}, line {sample[0].line}: no {separator} separates a source from a translation"
            + cure
        )
    columns = find_columns(sample, name, languages)
    rows = chain(sample[columns.first_row :], rows)
    width = max(columns.width, (columns.note or 0) + 1) if glossary else columns.width
    if quoted and not (glossary and delimiter == "\t"):
        rows = _within(rows, width, delimiter, name)
    return Table(columns, delimiter, quoted, rows)


def defused(cell: str) -> str:
    """A space keeps a spreadsheet from running a formula, and unlike an apostrophe is trimmed."""
    return f" {cell}" if _FORMULA.match(cell) else cell


def _has_quoting(lines: list[str]) -> bool:
    """Whether some cell opens with a quotation mark, and each that does ends with one."""
    try:
        opened = any('\t"' in f"\t{line}" for line in lines)
        return opened and bool(list(_csv_rows(lines, "\t", "")))
    except EnfaceError:
        return False


def _sniffed(
    lines: Iterator[str], name: str, languages: tuple[str, str], ragged: bool
) -> tuple[str, Iterator[str]]:
    """The delimiter, and the lines again."""
    sample: list[str] = []
    for line in islice(lines, _MOST_SNIFFED):
        sample.append(line)
        if line.strip() and len(sample) >= SAMPLE_ROWS:
            break
    if sample and (hint := re.match(r'"?sep=(.)', sample[0], re.IGNORECASE)):  # Excel's own
        delimiter, sample[0] = hint[1], ""
    else:
        delimiter = _delimiter(sample, name, languages, ragged)
    return delimiter, chain(sample, lines)


def _csv_rows(lines: Iterable[str], delimiter: str, name: str) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))
    ended = (f"{line}\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise EnfaceError(
            f"{name}, line {number}: a quoted cell does not end where it should ({error}). "
            'Inside such a cell, write " as "".'
        ) from None


def _delimiter(sample: list[str], name: str, languages: tuple[str, str], ragged: bool) -> str:
    """The one that gives a header, or else the most rows of one width."""
    fit: dict[str, int] = {}
    for delimiter in _DELIMITERS:
        rows: list[Row] = []
        with suppress(EnfaceError):  # the wrong delimiter, or a sample that ends inside a cell
            rows.extend(_csv_rows(sample, delimiter, name))
        if find_header(rows, languages):
            return delimiter
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        alike = widths.total() if ragged else max(widths.values(), default=0)
        fit[delimiter] = alike if 2 * alike >= len(rows) else 0  # not the odd comma of a sentence
    best = [delimiter for delimiter in fit if fit[delimiter] == max(fit.values())]
    if not fit[best[0]] and any(line.strip(_DELIMITERS + " ") for line in sample):
        raise EnfaceError(
            f"{name}, line 1: no comma or semicolon parts the rows into columns. "
            f"Check the quotes, and add a header line such as {','.join(languages)}"
        )
    if len(best) > 1 and fit[best[0]]:
        raise EnfaceError(
            f"{name}, line 1: either {best[0]!r} or {best[1]!r} could separate the columns. "
            f"Add a header line, such as {best[1].join(languages)}"
        )
    return best[0]


def _within(rows: Iterator[Row], width: int, delimiter: str, name: str) -> Iterator[Row]:
    """An unquoted delimiter in the text would shift half a sentence into the next column."""
    for row in rows:
        if any(map(str.strip, row.cells[width:])):
            raise EnfaceError(
                f"{name}, line {row.line}: {len(row.cells)} cells where {width} were expected. "
                f"Put a text that holds {delimiter!r} in double quotes."
            )
        yield row


def _pairs(table: Table) -> Iterator[Pair]:
    source, target = table.columns[:2]
    return (Pair(row.cell(source), row.cell(target)) for row in table.rows)
