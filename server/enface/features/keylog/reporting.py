"""Writes the report on some logs, and its tables."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from enface.errors import EnfaceError
from enface.features.keylog.core.analysis import Analysis
from enface.features.keylog.core.events import Log
from enface.features.keylog.core.report.account import Account, account_of
from enface.features.keylog.core.report.page import page_of
from enface.features.keylog.core.report.tables import tables_of
from enface.progress import Report
from enface.project.files import replacing


def accounts_of(
    logs: Sequence[Log], analyses: Sequence[Analysis], least_pause: int, report: Report
) -> list[Account]:
    used = Counter[str]()
    accounts: list[Account] = []
    for log, analysis in zip(logs, analyses, strict=True):
        report("Setting the translations beside their sources", len(accounts) / len(logs))
        used[title := _title(log)] += 1
        unique = title if used[title] == 1 else f"{title} ({used[title]})"
        accounts.append(account_of(log, unique, analysis, least_pause))
    return accounts


def write_page(path: Path, accounts: Sequence[Account], least_pause: int) -> None:
    page = page_of(accounts, least_pause)
    with replacing(path) as file:
        file.write(page)


def write_tables(folder: Path, accounts: Sequence[Account]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise EnfaceError(f"The folder {folder} cannot be made: {error.strerror}") from None
    for name, content in tables_of(accounts):
        with replacing(folder / name) as file:
            file.write(content)


def _title(log: Log) -> str:
    try:
        if log.document and log.began:
            return f"{log.document}, {datetime.fromtimestamp(log.began):%Y-%m-%d %H:%M}"
    except (OverflowError, OSError, ValueError):  # no date that a calendar has
        pass
    return Path(log.name).stem
