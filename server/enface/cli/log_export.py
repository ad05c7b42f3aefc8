"""`enface log export`."""

import argparse
import sys
from pathlib import Path

from enface.cli.arguments import Commands
from enface.cli.log_arguments import opened
from enface.errors import EnfaceError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "export",
        help="write a log as Translog-II XML",
        description="Writes a log as Translog-II XML. An accepted suggestion becomes a paste.",
        epilog="example: enface log export sitting.msgpack -o sitting.xml",
    )
    parser.add_argument("log", metavar="LOG", type=Path, help="a log of enface or Translog-II")
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="instead of standard output"
    )
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.core.translog_export import translog_lines
    from enface.project.files import replacing

    output: Path | None = arguments.output
    lines = (f"{line}\n".encode() for line in translog_lines(opened(arguments.log)))
    if output is None:
        sys.stdout.buffer.writelines(lines)
        return 0
    if output.exists() and output.samefile(arguments.log):
        raise EnfaceError(
            f"{output} is the log itself, and an export holds less. Name another file."
        )
    with replacing(output) as file:
        file.writelines(lines)
    return 0
