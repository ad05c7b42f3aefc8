"""`enface serve`: the language server."""

import argparse
import os

from enface.cli.arguments import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "serve",
        help="run the language server; editors start this",
        description="Runs the language server on standard input and output. "
        "Its log goes to standard error.",
        epilog="example: enface serve",
    )
    parser.add_argument(
        "--stdio", action="store_true", help="changes nothing; accepted because clients pass it"
    )
    parser.set_defaults(run=run)


def run(_arguments: argparse.Namespace) -> int:
    # Completion's matrices are small. More threads would only spin beside the neural model.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from enface.lsp.stdio import serve

    return serve()
