"""`enface import`, `export`, `train` and `unit`: the commands that maintain the memory."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_json, add_target_language, project_of
from enface.cli.neural import add_download_flag, describe, prepare_neural_model
from enface.cli.progress import progress_bar, warn
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.memory.store import Store
    from enface.text.pairs import Pair

_SOURCE = '"Open the lid."'


def register_import(commands: Commands) -> None:
    parser = commands.add_parser(
        "import",
        help="add TMX, XLIFF, PO, TBX, TSV or CSV files to the memory",
        description="Adds translations to the project's memory. A file that fails adds nothing; "
        "the others are still added.",
        epilog="example: enface import client.tmx older.tsv.gz",
    )
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="+",
        type=Path,
        help=".tmx .xlf .xliff .sdlxliff .mqxliff .txlf .po .tbx .tsv or .csv, gzipped or not",
    )
    add_target_language(parser)
    add_json(parser, "the counts")
    parser.set_defaults(run=_import)


def _import(arguments: argparse.Namespace) -> int:
    from enface.assets.memory.importing import import_file

    project = project_of(arguments)
    totals = {"added": 0, "known": 0, "skipped": 0}
    failures = 0
    with project.open_store() as store:
        for path in arguments.files:
            try:
                with progress_bar() as report:
                    result = import_file(project, store, path, report)
            except EnfaceError as error:
                warn(f"{error}\nNothing was added from {path}.")
                failures += 1
                continue
            for note in result.notes:
                print(f"{path}: {note}", file=sys.stderr)
            counts = {key: getattr(result, key) for key in totals}
            totals = {key: totals[key] + counts[key] for key in totals}
            if not arguments.json:
                print(f"{path}:", ", ".join(f"{count:,} {key}" for key, count in counts.items()))
    if arguments.json and failures < len(arguments.files):
        print(json.dumps(totals))
    return 2 if failures else 0


def register_export(commands: Commands) -> None:
    parser = commands.add_parser(
        "export",
        help="write the memory as TMX or TSV",
        description="Writes every unit of the project's memory. A file that is there already is "
        "replaced once the new one is complete.",
        epilog="example: enface export memory.tmx",
    )
    parser.add_argument("file", metavar="FILE", type=Path, help="its suffix is .tmx or .tsv")
    add_target_language(parser)
    parser.set_defaults(run=_export)


def _export(arguments: argparse.Namespace) -> int:
    from enface.assets.memory.exporting import export_memory, writer_for
    from enface.jobs.harvest import read_changes

    project = project_of(arguments)
    writer_for(arguments.file)  # a wrong name is refused before the long work
    with progress_bar() as report:
        problems = read_changes(project, report)
        exported = export_memory(project, arguments.file, report)
    warn(*problems)
    for note in exported.notes:
        print(f"{arguments.file}: {note}", file=sys.stderr)
    if not exported.units:
        print("The memory is empty.", file=sys.stderr)
    print(f"{arguments.file}: {exported.units:,} written")
    return 0


def register_train(commands: Commands) -> None:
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
    parser.set_defaults(run=_train)


def _train(arguments: argparse.Namespace) -> int:
    from enface.jobs.training import train

    project = project_of(arguments)
    with progress_bar() as report:
        outcome = train(project, report)
    warn(*outcome.problems, *outcome.notices)
    if outcome.repaired:
        warn(f"{outcome.repaired} It was replaced.")
    units = f"{outcome.units:,} unit{'s' * (outcome.units != 1)}"
    if not outcome.units:
        print("The memory is empty. The server learns from the first sentence that you translate.")
    else:
        print(f"Trained on {units}." if outcome.trained else f"The models are up to date: {units}.")
    print(describe(prepare_neural_model(project, arguments.download)))
    return 2 if outcome.problems else 0


def register_unit(commands: Commands) -> None:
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
        change.set_defaults(run=_restore if name == "restore" else _withdraw, translation=None)
        return change

    correct = add("correct", "replace the translations of a source", '"Ouvrez le couvercle."')
    correct.add_argument("translation", metavar="TRANSLATION")
    add("delete", "take the translations of a source out of use", '--only "Ouvrez la paupière."')
    add("restore", "bring back the deleted and replaced translations of a source", "")


def _withdraw(arguments: argparse.Namespace) -> int:
    if arguments.translation is not None and not arguments.translation.strip():
        raise EnfaceError("The translation is empty. `enface unit delete` removes a unit.")
    with project_of(arguments).open_store() as store:
        for pair in _named(store, arguments.source, arguments.only):
            store.withdraw(pair, arguments.translation)
            print(f"{'Replaced' if arguments.translation else 'Deleted'}: {pair.target}")
    return 0


def _restore(arguments: argparse.Namespace) -> int:
    with project_of(arguments).open_store() as store:
        if not (count := store.restore(arguments.source)):
            raise EnfaceError(f"No translation of {arguments.source!r} was deleted or replaced.")
    print(f"Restored {count} translation{'s' * (count != 1)}.")
    return 0


def _named(store: "Store", source: str, only: str | None) -> "list[Pair]":
    from enface.text.decoding import memory_text

    units = [u for u in store.exact(source) if only is None or u.target == memory_text(only)]
    if not units:
        what = f"{source!r}" + (f" translated as {only!r}" if only else "")
        raise EnfaceError(f"The memory has no {what}. `enface match` shows what it has.")
    return [unit.pair for unit in units]
