"""`enface eval`: the papers' evaluations, on the user's own data."""

from enface.cli import eval_fragments, eval_retrieval, eval_typing
from enface.cli.arguments import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "eval",
        help="measure enface on your own memory",
        description="Measures enface on your own memory.",
        epilog="example: enface eval typing",
    )
    evaluations = parser.add_subparsers(title="evaluations", metavar="NAME", required=True)
    for evaluation in (eval_typing, eval_retrieval, eval_fragments):
        evaluation.register(evaluations)
