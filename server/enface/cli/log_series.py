"""`enface log series`."""

import argparse
import sys
from pathlib import Path

from enface.cli.arguments import Commands
from enface.cli.log_arguments import opened


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "series",
        help="print the text after each change",
        description="Prints a line for each change: the time in milliseconds, the cursor, the "
        "other end of the selection and the whole text, with tabs between them.",
        epilog="example: enface log series P01_T1.xml > P01_T1.ts.txt",
    )
    parser.add_argument("log", metavar="LOG", type=Path, help="a log of enface or Translog-II")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.core.series import series_lines

    # The same bytes on every system, and as in TranslogToolset, no line end after the last line.
    for number, line in enumerate(series_lines(opened(arguments.log))):
        sys.stdout.buffer.write(b"\n" * bool(number) + line.encode(errors="replace"))
    if sys.stdout.isatty():
        print()
    return 0
