import argparse
import re
import shlex
from pathlib import Path

import pytest

from enface.cli.main import _parser

MANUAL = Path(__file__).parents[2] / "docs"


def commands(parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield command
                yield from commands(command)


@pytest.mark.parametrize("command", [*commands(_parser())], ids=lambda command: command.prog)
def test_a_command_has_an_example_that_parses_and_is_in_the_manual(command):
    assert command.description
    example = re.search(r"enface [^|<>\n]*", command.epilog)[0]
    assert example.startswith(command.prog)
    assert _parser().parse_args(shlex.split(example)[1:]).run
    assert f"`{command.prog}" in (MANUAL / "reference.md").read_text(encoding="utf-8")
    assert all(option.help for option in command._actions if option.option_strings)
