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
from enface.text.spans import Pair

MAX_LINE_LENGTH = 1_000_000

_DELIMITERS = ",;\t|"
_SAMPLE_ROWS = 100
_COMMENT = re.compile(r"#(?: |[^\t,;]*$)")  # but `#include` may be a term


class Table(NamedTuple):
    columns: Columns
    delimiter: str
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

    A glossary has comment lines, and a note on some rows.
    """
    lines = _lines(chunks, name)
    if glossary:
        lines = ("" if _COMMENT.match(line) else line for line in lines)
    if quoted:
        delimiter, lines = _sniffed(lines, name, languages)
        rows = _csv_rows(lines, delimiter, name)
    else:
        delimiter = "\t"
        rows = (Row(n, line.split("\t")) for n, line in enumerate(lines, 1) if line.strip())
    sample = list(islice(rows, _SAMPLE_ROWS))
    if not sample:
        return Table(Columns(0, 1, 2, 2, 0), delimiter, rows)
    if all(len(row.cells) < 2 for row in sample):
        separator = "comma or semicolon" if quoted else "tab"
        raise EnfaceError(
            f"{name}, line {sample[0].line}: no {separator} separates a source from a translation"
        )
    columns = find_columns(sample, name, languages)
    rows = chain(sample[columns.first_row :], rows)
    width = max(columns.width, (columns.note or 0) + 1) if glossary else columns.width
    return Table(columns, delimiter, _within(rows, width, delimiter, name) if quoted else rows)


def _sniffed(
    lines: Iterator[str], name: str, languages: tuple[str, str]
) -> tuple[str, Iterator[str]]:
    """The delimiter, and the lines again."""
    sample: list[str] = []
    for line in lines:
        sample.append(line)
        if line.strip() and len(sample) >= _SAMPLE_ROWS:
            break
    if sample and (hint := re.match(r'"?sep=(.)', sample[0], re.IGNORECASE)):  # Excel's own
        delimiter, sample[0] = hint[1], ""
    else:
        delimiter = _delimiter(sample, name, languages)
    return delimiter, chain(sample, lines)


def _lines(chunks: Iterator[str], name: str) -> Iterator[str]:
    """Not `splitlines`, which also cuts at characters that a segment may hold."""
    rest, count, ending = "", 0, ""
    for chunk in chunks:
        ending = ending or ("\n" if "\n" in chunk else "\r" if "\r" in chunk else "")
        *lines, rest = (rest + chunk).split(ending or "\n")
        for number, line in enumerate([*lines, rest], count + 1):
            if len(line) > MAX_LINE_LENGTH:
                raise EnfaceError(
                    f"{name}, line {number}: longer than {MAX_LINE_LENGTH:,} characters"
                )
        count += len(lines)
        yield from (line.rstrip("\r").replace("\r", " ") for line in lines)
    if rest:
        yield rest.rstrip("\r").replace("\r", " ")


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


def _delimiter(sample: list[str], name: str, languages: tuple[str, str]) -> str:
    """The one that gives a header, or else the most rows of one width."""
    fit: dict[str, int] = {}
    for delimiter in _DELIMITERS:
        rows: list[Row] = []
        with suppress(EnfaceError):  # the wrong delimiter, or a sample that ends inside a cell
            rows.extend(_csv_rows(sample, delimiter, name))
        if find_header(rows, languages):
            return delimiter
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        alike = max(widths.values(), default=0)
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
