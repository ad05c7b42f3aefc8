"""`enface eval retrieval`."""

from enface.cli.arguments import Commands


def register(evaluations: Commands) -> None:
    pass
