"""`enface eval typing`: the keys that completion saves on the user's own memory."""

import argparse
import json
from pathlib import Path

from enface.cli.arguments import Commands, add_json, add_target_language, positive, project_of
from enface.cli.progress import progress_bar

_NAMES = {"baseline": "TransType's linear mix", "default": "enface"}


def register(evaluations: Commands) -> None:
    typing = evaluations.add_parser(
        "typing",
        help="keys saved by completion, beside TransType's linear mix",
        description="Trains on the memory without its newest units, then counts the keys that a "
        "simulated translator needs for those. Nothing in the project is changed.",
        epilog="example: enface eval typing --pairs last-job.tmx --limit 200",
    )
    typing.add_argument("--pairs", metavar="FILE", type=Path, help="type these pairs instead")
    typing.add_argument(
        "--limit", metavar="N", type=positive, default=100, help="sentences to type"
    )
    add_target_language(typing)
    add_json(typing, "the figures")
    typing.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.evaluate.completion.comparison import compare_on_project

    project = project_of(arguments)
    with progress_bar() as report:
        efforts = compare_on_project(project, arguments.pairs, arguments.limit, report)
    if arguments.json:
        figures = {
            name: {
                "saved": round(e.saved, 3),
                "noise": round(e.noise, 2),
                "characters": e.characters,
            }
            for name, e in efforts.items()
        }
        print(json.dumps(figures))
        return 0
    print(f"{'':24}keys saved   noise")
    for name, effort in efforts.items():
        print(f"{_NAMES[name]:24}{effort.saved:10.1%}{effort.noise:8.2f}")
    print(
        f"\nOver {efforts['default'].characters:,} characters. "
        "Noise is the ghost text shown in vain, per character of translation."
    )
    return 0
