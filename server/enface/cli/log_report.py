"""`enface log report`."""

import argparse
import sys
from pathlib import Path

from enface.cli.arguments import Commands, positive
from enface.cli.log_arguments import add_analysis, add_logs, analyses_of, paths_of, readable
from enface.cli.progress import progress_bar
from enface.errors import EnfaceError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "report",
        help="write a report with a replay, or tables for R and spreadsheets",
        description="Writes one HTML file that needs nothing else: a replay, the replacements, "
        "pauses and bursts, the same passage in several logs, and what the suggestions saved.",
        epilog="example: enface log report P01_T1.xml P02_T1.xml -o report.html --csv tables",
    )
    add_logs(parser)
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="the HTML file")
    parser.add_argument("--csv", metavar="FOLDER", type=Path, help="where to write five CSV files")
    parser.add_argument(
        "--pause",
        type=positive,
        default=1000,
        metavar="MS",
        help="the shortest gap between two changes that is a pause (default 1000)",
    )
    add_analysis(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.reporting import accounts_of, write_page, write_tables

    output: Path | None = arguments.output
    if output is None and arguments.csv is None:
        raise EnfaceError("Say where to write: -o FILE for the report, --csv FOLDER for tables.")
    # `enface log report -o *.xml` would otherwise overwrite the first log.
    if output and output.suffix.lower() in (".xml", ".msgpack", ".csv"):
        raise EnfaceError(f"{output} is no name for an HTML file. For tables, use --csv FOLDER.")
    paths = paths_of(arguments)
    if output and output.exists() and any(p.exists() and output.samefile(p) for p in paths):
        raise EnfaceError(f"{output} is one of the logs. Name another file.")
    if logs := readable(paths):
        analyses = analyses_of(logs, arguments)
        with progress_bar() as report:
            accounts = accounts_of(logs, analyses, arguments.pause, report)
        if output:
            write_page(output, accounts, arguments.pause)
            print(
                f"Wrote {output}. It holds all that was typed, deleted text too.", file=sys.stderr
            )
        if arguments.csv:
            write_tables(arguments.csv, accounts)
            print(f"Wrote the tables to {arguments.csv}.", file=sys.stderr)
    return 0 if len(logs) == len(paths) else 2
