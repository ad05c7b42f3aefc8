"""`enface log prune`."""

import argparse
import sys
from pathlib import Path

from enface.cli.arguments import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "prune",
        help="delete the project's old logs",
        description="Delete the logs in .enface/logs that were last written some days ago, "
        "and print their names.",
        epilog="example: enface log prune --older-than 30",
    )
    parser.add_argument(
        "--older-than",
        type=_days,
        required=True,
        metavar="DAYS",
        help="0 deletes every log",
    )
    parser.add_argument("--dry-run", action="store_true", help="only print the names")
    parser.set_defaults(run=_run)


def _days(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text} is not a whole number of days")
    return int(text)


def _run(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.logs import any_project, delete_log, log_files, logs_older_than
    from enface.features.keylog.terms_file import log_terms_files
    from enface.project.files import relative_name

    project = any_project(Path.cwd())
    total, old = len(log_files(project)), logs_older_than(project, arguments.older_than)
    for log in old:
        if not arguments.dry_run:
            delete_log(log)
        print(relative_name(log, project.root))
    if old and not arguments.dry_run:  # they quote the logs, and are made again from the rest
        for cache in log_terms_files(project):
            delete_log(cache)
    verb = "Would delete" if arguments.dry_run else "Deleted"
    print(f"{verb} {len(old)} of {total} logs.", file=sys.stderr)
    return 0
