"""`enface status`."""

from enface.cli.arguments import Commands


def register(commands: Commands) -> None:
    pass
