"""`enface log effort`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands
from enface.cli.log_arguments import readable
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.keylog.effort import Speed


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "effort",
        help="say whether the suggestions paid off",
        description="Counts the keys saved and the suggestions taken, and compares your speed "
        "with suggestions and without.",
        epilog="example: enface log effort",
    )
    parser.add_argument(
        "logs", metavar="LOG", nargs="*", type=Path, help="by default, all of the project's"
    )
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from enface.keylog.effort import effort
    from enface.project.keylog.logs import any_project, log_files

    paths = arguments.logs or log_files(any_project(Path.cwd()))
    if not paths:
        raise EnfaceError("The project has no logs. Set `enabled = true` under [keylog] to log.")
    if logs := readable(paths):
        found = effort(logs)
        print(
            f"Keys saved           {found.keys_saved:,} on {found.characters:,} characters "
            f"({found.share_saved:.0%})\n"
            f"Suggestions taken    {found.taken:,} of {found.shown:,} shown, "
            f"{found.taken_whole:,} to their end\n"
            f"With suggestions     {_described(found.with_suggestions)}\n"
            f"Without suggestions  {_described(found.without_suggestions)}\n\n{found.verdict}"
        )
    return 0 if len(logs) == len(paths) else 2


def _described(speed: "Speed | None") -> str:
    if speed is None:
        return "nothing to measure"
    bounds = " ({:.0f} to {:.0f})".format(*speed.interval) if speed.interval else ""
    blocks = f"{speed.blocks} block{'s' * (speed.blocks != 1)}"
    return (
        f"{speed.per_minute:.0f} characters a minute{bounds}; {speed.minutes:.0f} min in {blocks}"
    )
