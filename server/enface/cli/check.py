"""`enface check` and `enface accept`: the editor's diagnostics, for a terminal or for CI."""

import argparse
import json
import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, projects_of
from enface.cli.progress import print_result, progress_bar
from enface.cli.queries import one_line

if TYPE_CHECKING:
    from enface.jobs.check import Checked
    from enface.jobs.remarks import Remark
    from enface.project.project import Project

_SEVERITIES = ("error", "warning", "information", "hint")  # the gravest first
_MOST_PLACES = 3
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
    _add_selection(parser)
    parser.add_argument(
        "--fail-on",
        choices=_SEVERITIES,
        default="warning",
        help="the mildest severity that fails the check (default: warning)",
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the findings as JSON")
    form.add_argument("--github", action="store_true", help="print GitHub Actions annotations")
    parser.add_argument(
        "--all", action="store_true", help="also print accepted findings, and each that recurs"
    )
    parser.set_defaults(run=run)
    parser = commands.add_parser(
        "accept",
        help="set today's findings aside, so that check fails only on new ones",
        description="Writes today's findings under .enface/records/, to be committed. "
        "`enface check` then leaves them out. The editor and `enface status` still show them.",
        epilog="example: enface accept",
    )
    _add_selection(parser)
    parser.set_defaults(run=accept)


def _add_selection(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="*", type=Path, metavar="PATH", help="files or folders (default: all)"
    )
    parser.add_argument("--to", metavar="LANG", help="only this target language")


class _Documents:
    """Goes through those that the arguments name, and notes what could not be checked."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        from enface.project.project import targets_by_project

        self.targets = dict(targets_by_project(projects_of(arguments), arguments.paths))
        self.count, self.unchecked = sum(map(len, self.targets.values())), 0
        self.notes: list[str] = []
        self.problems: list[str] = []

    def of(self, project: "Project") -> Iterator["Checked"]:
        from enface.assets.glossaries import glossary_problems
        from enface.features.table import unknown_rules
        from enface.jobs.check import check, prepare

        self.notes += unknown_rules(project)
        with progress_bar() as report:
            self.notes += prepare(project, self.targets[project], report)
            self.problems += glossary_problems(project) if project.config.glossaries else []
            with closing(check(project, self.targets[project], report)) as results:
                for checked in results:
                    self.problems += checked.problems
                    self.unchecked += bool(checked.problems)
                    yield checked

    def complain(self) -> None:
        sys.stdout.flush()
        for problem in dict.fromkeys((*self.notes, *self.problems)):
            print(f"enface: {one_line(problem)}", file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    from enface.project.files import relative_name
    from enface.review.accepted import Backlog

    # GitHub wants paths from the top of the repository, and a terminal from where it is.
    base = Path((arguments.github and os.environ.get("GITHUB_WORKSPACE")) or Path.cwd())
    documents, accepted = _Documents(arguments), 0
    groups: dict[object, list[Remark]] = {}  # each is one decision
    for project in documents.targets:
        backlog = {} if arguments.all else Backlog(project).read()
        for remark in (remark for checked in documents.of(project) for remark in checked.remarks):
            if (known := backlog.get(remark.file)) and known[remark.code, remark.identity] > 0:
                known[remark.code, remark.identity] -= 1
                accepted += 1
                continue
            if not arguments.json:
                remark = remark._replace(file=relative_name(project.root / remark.file, base))
            recurs = remark.pattern and not arguments.all
            key = (project, remark.code, remark.severity, remark.pattern) if recurs else len(groups)
            if key not in groups and not arguments.json:
                print_result(_annotation(remark) if arguments.github else _line(remark))
            groups.setdefault(key, []).append(remark)
    if arguments.json:
        print(json.dumps(list(map(_row, groups.values()))))
    else:
        print(*(_recurrence(group) for group in groups.values() if group[1:]), sep="", end="")
    documents.complain()
    remarks = [group[0] for group in groups.values()]
    print(_summary(remarks, documents, accepted), file=sys.stderr)
    failing = _SEVERITIES[: _SEVERITIES.index(arguments.fail_on) + 1]
    return 2 if documents.problems else int(any(remark.severity in failing for remark in remarks))


def accept(arguments: argparse.Namespace) -> int:
    from enface.review.accepted import Backlog

    documents, count = _Documents(arguments), 0
    for project in documents.targets:
        found = {
            checked.tally.file: [(remark.code, remark.identity) for remark in checked.remarks]
            for checked in documents.of(project)
            if checked.tally and not checked.problems
        }
        Backlog(project).replace(found)
        count += sum(map(len, found.values()))
    documents.complain()
    print(
        f"Accepted {_counted(count, 'finding')}. Commit .enface/records/, "
        "and `enface check` fails only on new ones.",
        file=sys.stderr,
    )
    return 2 if documents.problems else 0


def _row(group: Sequence["Remark"]) -> dict[str, object]:
    first, *others = group
    row = {name: getattr(first, name) for name in _JSON_FIELDS}
    return row | {"others": [{"file": o.file, "line": o.line} for o in others]} if others else row


def _recurrence(group: Sequence["Remark"]) -> str:
    first, *others = group
    places = ", ".join(f"{one.file}:{one.line}" for one in others[:_MOST_PLACES])
    more = ", …; --all lists them" * (len(others) > _MOST_PLACES)
    count = _counted(len(others), "more place")
    said = f"{first.file}:{first.line} recurs in {count} ({first.pattern}): {places}{more}"
    return f"{one_line(said)}\n"


def _line(remark: "Remark") -> str:
    file, line, column, code, severity, message, *_ = remark
    return one_line(f"{file}:{line}:{column}: {severity}: {message} [{code}]")


def _annotation(remark: "Remark") -> str:
    file, line, column, code, severity, message, *_ = remark
    level = severity if severity in ("error", "warning") else "notice"
    place = f"file={file.translate(_IN_PROPERTY)},line={line},col={column}"
    return one_line(f"::{level} {place},title=enface {code}::{message.translate(_IN_MESSAGE)}")


def _summary(remarks: Sequence["Remark"], documents: _Documents, accepted: int) -> str:
    if not (files := documents.count):
        return "There is no translation to check: no file matches a `target` of enface.toml."
    counts: Counter[str] = Counter(remark.severity for remark in remarks)
    found = [
        _counted(counts[severity], "note" if severity == "information" else severity)
        for severity in _SEVERITIES
        if counts[severity]
    ]
    listed = ", ".join(found)
    aside = f" {accepted:,} accepted earlier; --all shows them." * bool(accepted)
    if not documents.problems:
        nothing = "No new findings" if accepted else "No findings"
        return f"{listed or nothing} in {_counted(files, 'file')}.{aside}"
    lacking = f"{documents.unchecked:,} of {_counted(files, 'file')} could not be checked in full"
    lacking = lacking if documents.unchecked else "The check is incomplete"
    return f"{lacking}." + f" Found so far: {listed}." * bool(listed) + aside


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
