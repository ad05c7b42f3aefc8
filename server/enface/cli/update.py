"""`enface update`: brings the project's translations up to date in place."""

import argparse
import difflib
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_target_language, projects_of
from enface.cli.progress import progress_bar
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.features.revision.updating import Update
    from enface.project.project import Project


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "update",
        help="bring translations up to date with their sources",
        description="Inserts new source text, repairs changed numbers, links and code, and marks "
        "what a translator must revise. A PO catalogue is merged with its template. "
        "Naming a translation that does not exist yet starts it as a copy of its source.",
        epilog="example: enface update --dry-run docs/fr/guide",
    )
    parser.add_argument(
        "paths", metavar="PATH", nargs="*", type=Path, help="translations or folders (default: all)"
    )
    parser.add_argument(
        "-n",
        "--dry-run",
        action="store_true",
        help="print the changes as a diff, and write nothing",
    )
    add_target_language(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.project.files import absolute
    from enface.project.project import targets_by_project

    failed, named = False, set(map(absolute, arguments.paths))
    for project, paths in targets_by_project(projects_of(arguments), arguments.paths, unbegun=True):
        # Many sites show the source where a page is missing, which is better than an aging copy.
        due = [path for path in paths if path in named or path.exists()]
        failed |= _update(project, due, arguments)
        if unbegun := len(paths) - len(due):
            advice = "name a translation's path to begin it"
            print(f"{unbegun:,} not yet translated; {advice}.", file=sys.stderr)
    return 2 if failed else 0


def _update(project: "Project", paths: list[Path], arguments: argparse.Namespace) -> bool:
    from enface.assets.snapshot import Assets
    from enface.features.revision.updating import apply_update, plan_update
    from enface.project.files import relative_name

    translations = Assets.load(project).translations
    done, problems = [], []
    with progress_bar() as report:
        for number, path in enumerate(paths):
            report("Updating", number / len(paths))
            try:
                update = plan_update(project, path, translations)
                if update.after != update.before and not arguments.dry_run:
                    apply_update(project, update, named=bool(arguments.paths))
                done.append(update)
            except (EnfaceError, OSError) as error:
                problems.append(f"enface: {error}")
    for update in done:
        _print(relative_name(update.path, project.root), update, arguments.dry_run)
    changed = sum(update.after != update.before for update in done)
    verb = "would change" if arguments.dry_run else "changed"
    print(
        *problems, f"{changed:,} of {len(paths):,} translations {verb}.", sep="\n", file=sys.stderr
    )
    return bool(problems)


def _print(name: str, update: "Update", as_diff: bool) -> None:
    if update.note:
        print(f"{name}: {update.note}", file=sys.stderr)
    if update.after == update.before:
        return
    counts = ", ".join(f"{count:,} {what}" for what, count in sorted(update.counts.items()))
    print(f"{name}: {counts or 'updated'}")
    if as_diff:
        old, new = update.before.splitlines(), update.after.splitlines()
        print(*difflib.unified_diff(old, new, f"a/{name}", f"b/{name}", lineterm=""), sep="\n")
