"""`enface check`: the editor's diagnostics, for a terminal or for CI."""

import argparse
import json
import os
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, projects_of
from enface.cli.progress import progress_bar
from enface.cli.queries import one_line

if TYPE_CHECKING:
    from enface.jobs.check_cache import Remark

_SEVERITIES = ("error", "warning", "information", "hint")  # the gravest first
_JSON_FIELDS = ("file", "line", "code", "severity", "message")
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "check",
        help="report what is wrong, stale or untranslated",
        description="Prints every diagnostic that the editor would show. The exit status is 1 if "
        "there is a warning or an error, and 2 if something could not be checked.",
        epilog="example: enface check docs/fr --fail-on error",
    )
    parser.add_argument(
        "paths", nargs="*", type=Path, metavar="PATH", help="files or folders (default: all)"
    )
    parser.add_argument("--to", metavar="LANG", help="only this target language")
    parser.add_argument(
        "--fail-on",
        choices=_SEVERITIES,
        default="warning",
        help="the mildest severity that fails the check (default: warning)",
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the findings as JSON")
    form.add_argument("--github", action="store_true", help="print GitHub Actions annotations")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.jobs.check import check
    from enface.project.files import relative_name
    from enface.project.project import targets_by_project

    targets = dict(targets_by_project(projects_of(arguments), arguments.paths))
    with progress_bar() as report:
        outcomes = [check(project, own, report) for project, own in targets.items()]
    remarks = [remark for outcome in outcomes for remark in outcome.remarks]
    problems = dict.fromkeys(problem for outcome in outcomes for problem in outcome.problems)
    if arguments.json:
        print(json.dumps([{name: getattr(r, name) for name in _JSON_FIELDS} for r in remarks]))
    else:
        root = next(iter(targets)).root
        # GitHub wants paths from the top of the repository, and a terminal from where it is.
        base = Path((arguments.github and os.environ.get("GITHUB_WORKSPACE")) or Path.cwd())
        for remark in remarks:
            placed = remark._replace(file=relative_name(root / remark.file, base))
            print(_annotation(placed) if arguments.github else _line(placed))
    sys.stdout.flush()
    for problem in (*dict.fromkeys(note for one in outcomes for note in one.notes), *problems):
        print(f"enface: {one_line(problem)}", file=sys.stderr)
    print(_summary(remarks, sum(map(len, targets.values()))), file=sys.stderr)
    failing = _SEVERITIES[: _SEVERITIES.index(arguments.fail_on) + 1]
    return 2 if problems else int(any(remark.severity in failing for remark in remarks))


def _line(remark: "Remark") -> str:
    file, line, column, code, severity, message = remark
    return one_line(f"{file}:{line}:{column}: {severity}: {message} [{code}]")


def _annotation(remark: "Remark") -> str:
    file, line, column, code, severity, message = remark
    level = severity if severity in ("error", "warning") else "notice"
    place = f"file={file.translate(_IN_PROPERTY)},line={line},col={column}"
    return one_line(f"::{level} {place},title=enface {code}::{message.translate(_IN_MESSAGE)}")


def _summary(remarks: Sequence["Remark"], files: int) -> str:
    if not files:
        return "There is no translation to check: no file matches a `target` of enface.toml."
    counts: Counter[str] = Counter(remark.severity for remark in remarks)
    found = [
        _counted(counts[severity], "note" if severity == "information" else severity)
        for severity in _SEVERITIES
        if counts[severity]
    ]
    return f"{', '.join(found) or 'No findings'} in {_counted(files, 'file')}."


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
