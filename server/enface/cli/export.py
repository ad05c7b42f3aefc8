"""`enface export`: writes the memory for other tools."""

import argparse
import sys
from pathlib import Path

from enface.cli.arguments import Commands, add_target_language, project_of
from enface.cli.progress import progress_bar


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "export",
        help="write the memory as TMX or TSV",
        description="Writes every unit of the project's memory. A file that is there already is "
        "replaced once the new one is complete.",
        epilog="example: enface export memory.tmx",
    )
    parser.add_argument("file", metavar="FILE", type=Path, help="its suffix is .tmx or .tsv")
    add_target_language(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.assets.memory.exporting import export_memory, writer_for
    from enface.jobs.harvest import read_changes

    project = project_of(arguments)
    writer_for(arguments.file)  # a wrong name is refused before the long work
    with progress_bar() as report:
        problems = read_changes(project, report)
        exported = export_memory(project, arguments.file, report)
    for problem in problems:
        print(f"enface: {problem}", file=sys.stderr)
    for note in exported.notes:
        print(f"{arguments.file}: {note}", file=sys.stderr)
    if not exported.units:
        print("The memory is empty.", file=sys.stderr)
    print(f"{arguments.file}: {exported.units:,} written")
    return 0
