"""`enface log effort`."""

import argparse
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands
from enface.cli.log_arguments import add_logs, paths_of, readable

if TYPE_CHECKING:
    from enface.features.keylog.core.effort import Speed


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "effort",
        help="say whether the suggestions paid off",
        description="Counts the keys saved and the suggestions taken, and compares your speed "
        "with suggestions and without.",
        epilog="example: enface log effort",
    )
    add_logs(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.core.effort import effort

    paths = paths_of(arguments)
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
