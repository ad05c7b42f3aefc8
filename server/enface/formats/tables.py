"""Reads TSV and CSV as a stream of pairs."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from enface.errors import EnfaceError
from enface.formats.columns import Row, find_columns, find_header
from enface.text.spans import Pair

MAX_LINE_LENGTH = 1_000_000

_DELIMITERS = ",;\t|"
_SAMPLE_ROWS = 100


def read_tsv(chunks: Iterator[str], name: str, languages: tuple[str, str]) -> Iterator[Pair]:
    """Split at tabs; a quotation mark is text like any other."""
    lines = enumerate(_lines(chunks, name), 1)
    rows = (Row(number, line.split("\t")) for number, line in lines if line.strip())
    return _pairs(rows, name, languages, "tab")


def read_csv(chunks: Iterator[str], name: str, languages: tuple[str, str]) -> Iterator[Pair]:
    lines = _lines(chunks, name)
    sample: list[str] = []
    for line in lines:
        sample.append(line)
        if line.strip() and len(sample) >= _SAMPLE_ROWS:
            break
    if sample and (hint := re.match(r'"?sep=(.)', sample[0], re.IGNORECASE)):  # Excel's own
        delimiter, sample[0] = hint[1], ""
    else:
        delimiter = _delimiter(sample, name, languages)
    rows = _csv_rows(chain(sample, lines), delimiter, name)
    return _pairs(rows, name, languages, "comma or semicolon", delimiter)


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


def _pairs(
    rows: Iterator[Row], name: str, languages: tuple[str, str], separator: str, delimiter: str = ""
) -> Iterator[Pair]:
    sample = list(islice(rows, _SAMPLE_ROWS))
    if not sample:
        return
    if all(len(row.cells) < 2 for row in sample):
        raise EnfaceError(
            f"{name}, line {sample[0].line}: no {separator} separates a source from a translation"
        )
    columns = find_columns(sample, name, languages)
    for line, cells in chain(sample[columns.first_row :], rows):
        # An unquoted delimiter in the text would shift half a sentence into the next column.
        if delimiter and any(map(str.strip, cells[columns.width :])):
            raise EnfaceError(
                f"{name}, line {line}: {len(cells)} cells where {columns.width} were expected. "
                f"Put a text that holds {delimiter!r} in double quotes."
            )
        cells += [""] * (columns.width - len(cells))
        yield Pair(cells[columns.source], cells[columns.target])
