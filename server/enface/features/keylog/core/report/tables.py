"""CSV for R and spreadsheets. Times are in milliseconds, and places in code points from 0."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from enface.features.keylog.core.events import Accepted, Change, Cursor, Event, Shown, Suggesting
from enface.features.keylog.core.report.account import Account

_Row = Sequence[str | int | None]
# Apostrophes count too, so that taking one off always gives the text back.
_FORMULA = re.compile(r"'*(?:\s*[-=+@]|[\t\r])")


def _log(account: Account) -> Iterator[_Row]:
    log, effort, analysis = account.log, account.effort, account.analysis
    yield (
        *(log.document, analysis.language, account.duration, account.working_time),
        *(account.inserted, account.deleted, len(account.bursts)),
        *(len(analysis.replacements), len(analysis.slips)),
        *(effort.characters, effort.keys_saved, effort.shown, effort.taken),
    )


def _replacements(account: Account) -> Iterator[_Row]:
    for found, _, after in account.replacements:
        yield found.time, found.old, found.new, found.judge, after.left, after.right


def _bursts(account: Account) -> Iterator[_Row]:
    for burst in account.bursts:
        yield burst.start, burst.end, burst.pause, burst.inserted, burst.deleted


def _passages(account: Account) -> Iterator[_Row]:
    for one in account.passages:
        counts = one.time, one.pauses, one.inserted, one.deleted, len(one.replacements)
        yield one.source, one.target, *counts


def _events(account: Account) -> Iterator[_Row]:
    for event in account.log.events:
        yield event.time, type(event).__name__.lower(), *_details(event)


def _details(event: Event) -> _Row:
    match event:
        case Change():
            return event.start, event.end, event.removed, event.inserted, event.cause
        case Cursor():
            return event.mark, event.dot, "", "", ""
        case Shown():
            return event.start, None, "", event.text, ""
        case Accepted():
            return None, None, "", event.text, "whole" if event.whole else "part"
        case Suggesting():
            return None, None, "", "", "on" if event.on else "off"
    return None, None, "", "", ""


_TABLES: dict[str, tuple[str, Callable[[Account], Iterator[_Row]]]] = {
    "logs": (
        "document language duration working_time inserted deleted bursts replacements slips "
        "characters keys_saved suggestions_shown suggestions_taken",
        _log,
    ),
    "replacements": ("time old new judge left right", _replacements),
    "bursts": ("start end pause_before inserted deleted", _bursts),
    "passages": ("source target time pauses inserted deleted replacements", _passages),
    "events": ("time event start end removed text detail", _events),
}


def tables_of(accounts: Sequence[Account]) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content."""
    for name, (columns, rows_of) in _TABLES.items():
        rows = ((account.log.name, *row) for account in accounts for row in rows_of(account))
        yield f"{name}.csv", _csv(["log", *columns.split()], rows)


def _csv(columns: Sequence[str], rows: Iterable[_Row]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(columns)
    # Quoted, or a spreadsheet that also cuts at semicolons could find a formula within a text.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_as_text(cell) for cell in row] for row in rows)
    # Without the byte-order mark, Excel reads UTF-8 as a code page.
    return text.getvalue().encode("utf-8-sig", "replace")


def _as_text(cell: str | int | None) -> str | int | None:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
