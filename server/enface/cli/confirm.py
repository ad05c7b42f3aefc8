"""`enface confirm`: records that translations match today's source."""

import argparse
import sys
from pathlib import Path

from enface.cli.arguments import Commands, add_target_language, projects_of
from enface.cli.progress import progress_bar, warn
from enface.errors import EnfaceError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "confirm",
        help="record that translations match today's source",
        description="Writes a record under .enface/records/, to be committed. Later changes of "
        "the source are measured from it. The translations are not touched.",
        epilog="example: enface confirm docs/fr/install.md",
    )
    parser.add_argument(
        "paths", metavar="PATH", nargs="*", type=Path, help="translations or folders (default: all)"
    )
    add_target_language(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.assets.snapshot import Assets
    from enface.features.revision.confirming import confirm
    from enface.project.project import targets_by_project
    from enface.review.snapshot import Snapshot

    results, problems, total = [], [], 0
    for project, paths in targets_by_project(projects_of(arguments), arguments.paths):
        assets = Assets.load(project)
        with progress_bar() as report:
            for number, path in enumerate(paths):
                report("Confirming", number / len(paths))
                try:
                    snapshot = Snapshot.read(assets, path)
                    done = confirm(snapshot)
                except EnfaceError as error:
                    problems.append(str(error))
                    continue
                total += done is not None
                if done and done.record:
                    results.append((snapshot.name, done))
    for name, done in results:
        stale = f", with {done.overridden:,} stale now taken as up to date" * bool(done.overridden)
        print(f"{name}: confirmed{stale}")
        if not done.related:
            print(f"{name} does not look like a translation of its source", file=sys.stderr)
    if any(done.marks for _, done in results):
        print("`enface update` now removes the marks that it left.", file=sys.stderr)
    warn(*problems)
    unchanged = total - len(results)
    print(f"{len(results):,} confirmed, {unchanged:,} on record already.", file=sys.stderr)
    return 2 if problems else 0
