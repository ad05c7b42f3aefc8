"""`enface train`: reads the translated documents and builds the models."""

import argparse
import sys

from enface.cli.arguments import Commands, add_target_language, project_of
from enface.cli.neural import add_download_flag, describe, prepare_neural_model
from enface.cli.progress import progress_bar


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "train",
        help="learn from the translated documents and the memory",
        description="Adds the project's translated documents to the memory, builds the models and "
        "prepares the neural one. "
        "The server does the same by itself.",
        epilog="example: enface train --to fr",
    )
    add_target_language(parser)
    add_download_flag(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.jobs.training import train

    project = project_of(arguments)
    with progress_bar() as report:
        outcome = train(project, report)
    for problem in (*outcome.problems, *outcome.notices):
        print(f"enface: {problem}", file=sys.stderr)
    if outcome.repaired:
        print(f"enface: {outcome.repaired} It was replaced.", file=sys.stderr)
    units = f"{outcome.units:,} unit{'s' * (outcome.units != 1)}"
    if not outcome.units:
        print("The memory is empty. The server learns from the first sentence that you translate.")
    else:
        print(f"Trained on {units}." if outcome.trained else f"The models are up to date: {units}.")
    print(describe(prepare_neural_model(project, arguments.download)))
    return 2 if outcome.problems else 0
