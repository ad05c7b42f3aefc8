"""`enface import`: adds files of translations to the memory."""

import argparse
import json
import sys
from pathlib import Path

from enface.cli.arguments import Commands, add_target_language, project_of
from enface.cli.progress import progress_bar
from enface.errors import EnfaceError


def register(commands: Commands) -> None:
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
    parser.add_argument("--json", action="store_true", help="print the counts as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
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
                print(f"enface: {error}\nNothing was added from {path}.", file=sys.stderr)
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
