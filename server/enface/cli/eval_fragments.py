"""`enface eval fragments`."""

from enface.cli.arguments import Commands


def register(evaluations: Commands) -> None:
    pass
