"""`enface eval`: the papers' evaluations, on the user's own data."""

import argparse
import json
from pathlib import Path

from enface.cli.progress import progress_bar

_NAMES = {"baseline": "TransType's linear mix", "default": "enface"}


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "eval",
        help="measure enface on your own memory",
        description="Measures enface on your own memory.",
        epilog="example: enface eval typing",
    )
    evaluations = parser.add_subparsers(title="evaluations", metavar="NAME", required=True)
    typing = evaluations.add_parser(
        "typing",
        help="keys saved by completion, beside TransType's linear mix",
        description="Trains on the memory without its newest units, then counts the keys that a "
        "simulated translator needs for those. Nothing in the project is changed.",
        epilog="example: enface eval typing --pairs last-job.tmx --limit 200",
    )
    typing.add_argument("--pairs", metavar="FILE", type=Path, help="type these pairs instead")
    typing.add_argument(
        "--limit", metavar="N", type=_positive, default=100, help="sentences to type"
    )
    typing.add_argument("--to", metavar="LANG", help="the target language, if there are several")
    typing.add_argument("--json", action="store_true", help="print the figures as JSON")
    typing.set_defaults(run=run_typing)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(text)


def run_typing(arguments: argparse.Namespace) -> int:
    from enface.evaluate.typing_comparison import compare_on_project
    from enface.project.project import Project

    project = Project.find(Path.cwd(), arguments.to)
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
