"""`enface unit`: corrects, deletes and restores translations in the memory."""

import argparse
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_target_language, project_of
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.memory.store import Store
    from enface.text.pairs import Pair

_SOURCE = '"Open the lid."'


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "unit",
        help="correct, delete or restore a translation in the memory",
        description="Changes the memory, and none of the files that it was read from. A unit that "
        "is corrected or deleted stays out when those files are read again.",
        epilog=f"example: enface unit delete {_SOURCE}",
    )
    changes = parser.add_subparsers(title="changes", metavar="CHANGE", required=True)

    def add(name: str, job: str, example: str) -> argparse.ArgumentParser:
        epilog = f"example: enface unit {name} {_SOURCE} {example}"
        change = changes.add_parser(
            name, help=job, description=f"{job.capitalize()}.", epilog=epilog
        )
        change.add_argument("source", metavar="SOURCE", help="the unit's source, exactly")
        if name != "restore":
            change.add_argument("--only", metavar="TEXT", help="this one of its translations")
        add_target_language(change)
        change.set_defaults(run=restore if name == "restore" else withdraw, translation=None)
        return change

    correct = add("correct", "replace the translations of a source", '"Ouvrez le couvercle."')
    correct.add_argument("translation", metavar="TRANSLATION")
    add("delete", "take the translations of a source out of use", '--only "Ouvrez la paupière."')
    add("restore", "bring back the deleted and replaced translations of a source", "")


def withdraw(arguments: argparse.Namespace) -> int:
    if arguments.translation is not None and not arguments.translation.strip():
        raise EnfaceError("The translation is empty. `enface unit delete` removes a unit.")
    with project_of(arguments).open_store() as store:
        for pair in _named(store, arguments.source, arguments.only):
            store.withdraw(pair, arguments.translation)
            print(f"{'Replaced' if arguments.translation else 'Deleted'}: {pair.target}")
    return 0


def restore(arguments: argparse.Namespace) -> int:
    with project_of(arguments).open_store() as store:
        if not (count := store.restore(arguments.source)):
            raise EnfaceError(f"No translation of {arguments.source!r} was deleted or replaced.")
    print(f"Restored {count} translation{'s' * (count != 1)}.")
    return 0


def _named(store: "Store", source: str, only: str | None) -> "list[Pair]":
    from enface.text.decoding import memory_text
    from enface.text.pairs import Pair

    units = [u for u in store.exact(source) if only is None or u.target == memory_text(only)]
    if not units:
        what = f"{source!r}" + (f" translated as {only!r}" if only else "")
        raise EnfaceError(f"The memory has no {what}. `enface match` shows what it has.")
    return [Pair(unit.source, unit.target) for unit in units]
