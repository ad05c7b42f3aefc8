"""`enface log replacements`."""

import argparse
import json
import sys
from pathlib import Path

from enface.cli.arguments import Commands, add_json
from enface.cli.log_arguments import add_analysis, analyses_of, readable


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "replacements",
        help="list the wordings that the translator replaced",
        description="Lists each wording that gave way to another, with the judge that found it. "
        "Typing slips are counted apart. In a project, its memory helps.",
        epilog="example: enface log replacements P01_T1.xml P02_T1.xml --language de",
    )
    parser.add_argument(
        "logs", metavar="LOG", nargs="+", type=Path, help="logs of enface or Translog-II"
    )
    add_analysis(parser)
    add_json(parser, "the replacements")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    logs, rows = readable(arguments.logs), []
    for log, (language, replacements, slips) in zip(
        logs, analyses_of(logs, arguments), strict=True
    ):
        for time, old, new, judge, *_ in replacements:
            rows.append({"log": log.name, "time": time, "old": old, "new": new, "judge": judge})
            if not arguments.json:
                clock = f"{time // 60_000}:{time // 1000 % 60:02}"
                print(f"{log.name} {clock:>6}  {_shown(old)} → {_shown(new)}  ({judge})")
        counts = f"replacements: {len(replacements):,}; typing slips: {len(slips):,}"
        print(f"{log.name} ({language}): {counts}", file=sys.stderr)
    if arguments.json and logs:
        print(json.dumps(rows))
    return 0 if len(logs) == len(arguments.logs) else 2


def _shown(wording: str) -> str:
    """On one line, and with nothing that a terminal would obey."""
    return "".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else " " for c in wording)
