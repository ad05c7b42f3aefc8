"""What `match` and `concordance` share: a lookup in a memory that is up to date, and its output."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from enface.cli.progress import progress_bar

if TYPE_CHECKING:
    from enface.assets.memory.lookup import Lookup
    from enface.project.project import Project


def take_in_changes(project: "Project") -> None:
    from enface.jobs.harvest import read_changes

    with progress_bar() as report:
        problems = read_changes(project, report)
    for problem in problems:
        print(f"enface: {problem}", file=sys.stderr)


@contextmanager
def current_lookup(project: "Project", both_sides: bool = False) -> "Iterator[Lookup]":
    from enface.assets.memory.lookup import Lookup

    take_in_changes(project)
    with Lookup(project) as lookup:
        with progress_bar() as report:
            units = lookup.prepare(report, both_sides)
        if not units:
            print("The memory is empty. `enface import FILE` adds to it.", file=sys.stderr)
        yield lookup


def one_line(text: str) -> str:
    """Of the same length, and with nothing that a terminal would act on."""
    return "".join(" " if c < " " or "\x7f" <= c < "\xa0" else c for c in text)
