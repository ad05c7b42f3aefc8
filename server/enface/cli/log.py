"""`enface log`: what the keystroke logs hold."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_json, positive
from enface.cli.progress import progress_bar, warn
from enface.cli.queries import one_line
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.features.keylog.core.analysis import Analysis
    from enface.features.keylog.core.effort import Speed
    from enface.features.keylog.core.events import Log


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "log",
        help="analyse keystroke logs, enface's own or Translog-II's",
        description="Analyses keystroke logs: enface's own, and the XML of Translog-II.",
        epilog="example: enface log replacements .enface/logs/*.msgpack",
    )
    jobs = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    _register_series(jobs)
    _register_replacements(jobs)
    _register_report(jobs)
    _register_effort(jobs)
    _register_export(jobs)
    _register_prune(jobs)


def _register_series(commands: Commands) -> None:
    parser = commands.add_parser(
        "series",
        help="print the text after each change",
        description="Prints a line for each change: the time in milliseconds, the cursor, the "
        "other end of the selection and the whole text, with tabs between them.",
        epilog="example: enface log series P01_T1.xml > P01_T1.ts.txt",
    )
    parser.add_argument("log", metavar="LOG", type=Path, help="a log of enface or Translog-II")
    parser.set_defaults(run=_series)


def _series(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.core.series import series_lines

    # The same bytes on every system, and as in TranslogToolset, no line end after the last line.
    for number, line in enumerate(series_lines(_open_log(arguments.log))):
        sys.stdout.buffer.write(b"\n" * bool(number) + line.encode(errors="replace"))
    if sys.stdout.isatty():
        print()
    return 0


def _register_replacements(commands: Commands) -> None:
    parser = commands.add_parser(
        "replacements",
        help="list the wordings that the translator replaced",
        description="Lists each wording that gave way to another, with the judge that found it. "
        "Typing slips are counted apart. In a project, its memory helps.",
        epilog="example: enface log replacements P01_T1.xml P02_T1.xml --language de",
    )
    parser.add_argument(
        "logs", metavar="LOG", nargs="+", type=Path, help="logs of enface or Translog-II"
    )
    _add_analysis(parser)
    add_json(parser, "the replacements")
    parser.set_defaults(run=_replacements)


def _replacements(arguments: argparse.Namespace) -> int:
    logs, rows = _readable_logs(arguments.logs), []
    analyses = _analyses_of(logs, arguments)
    for log, (language, replacements, slips) in zip(logs, analyses, strict=True):
        for time, old, new, judge, *_ in replacements:
            rows.append({"log": log.name, "time": time, "old": old, "new": new, "judge": judge})
            if not arguments.json:
                clock = f"{time // 60_000}:{time // 1000 % 60:02}"
                print(f"{log.name} {clock:>6}  {one_line(old)} → {one_line(new)}  ({judge})")
        counts = f"replacements: {len(replacements):,}; typing slips: {len(slips):,}"
        print(f"{log.name} ({language}): {counts}", file=sys.stderr)
    if arguments.json and logs:
        print(json.dumps(rows))
    return 0 if len(logs) == len(arguments.logs) else 2


def _register_report(commands: Commands) -> None:
    parser = commands.add_parser(
        "report",
        help="write a report with a replay, or tables for R and spreadsheets",
        description="Writes one HTML file that needs nothing else: a replay, the replacements, "
        "pauses and bursts, the same passage in several logs, and what the suggestions saved.",
        epilog="example: enface log report P01_T1.xml P02_T1.xml -o report.html --csv tables",
    )
    _add_logs(parser)
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="the HTML file")
    parser.add_argument("--csv", metavar="FOLDER", type=Path, help="where to write five CSV files")
    parser.add_argument(
        "--pause",
        type=positive,
        default=1000,
        metavar="MS",
        help="the shortest gap between two changes that is a pause (default 1000)",
    )
    _add_analysis(parser)
    parser.set_defaults(run=_report)


def _report(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.reporting import accounts_of, write_page, write_tables

    output: Path | None = arguments.output
    if output is None and arguments.csv is None:
        raise EnfaceError("Say where to write: -o FILE for the report, --csv FOLDER for tables.")
    # `enface log report -o *.xml` would otherwise overwrite the first log.
    if output and output.suffix.lower() in (".xml", ".msgpack", ".csv"):
        raise EnfaceError(f"{output} is no name for an HTML file. For tables, use --csv FOLDER.")
    paths = _paths_of(arguments)
    if output and output.exists() and any(p.exists() and output.samefile(p) for p in paths):
        raise EnfaceError(f"{output} is one of the logs. Name another file.")
    if logs := _readable_logs(paths):
        analyses = _analyses_of(logs, arguments)
        with progress_bar() as report:
            accounts = accounts_of(logs, analyses, arguments.pause, report)
        if output:
            write_page(output, accounts, arguments.pause)
            print(
                f"Wrote {output}. It holds all that was typed, deleted text too.", file=sys.stderr
            )
        if arguments.csv:
            write_tables(arguments.csv, accounts)
            print(f"Wrote the tables to {arguments.csv}.", file=sys.stderr)
    return 0 if len(logs) == len(paths) else 2


def _register_effort(commands: Commands) -> None:
    parser = commands.add_parser(
        "effort",
        help="say whether the suggestions paid off",
        description="Counts the keys saved and the suggestions taken, and compares your speed "
        "with suggestions and without.",
        epilog="example: enface log effort",
    )
    _add_logs(parser)
    parser.set_defaults(run=_effort)


def _effort(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.core.effort import effort

    paths = _paths_of(arguments)
    if logs := _readable_logs(paths):
        found = effort(logs)
        print(
            f"Keys saved           {found.keys_saved:,} on {found.characters:,} characters "
            f"({found.share_saved:.0%})\n"
            f"Suggestions taken    {found.taken:,} of {found.shown:,} shown, "
            f"{found.taken_whole:,} to their end\n"
            f"With suggestions     {_described(found.with_suggestions)}\n"
            f"Without suggestions  {_described(found.without_suggestions)}\n\n{found.verdict}"
        )
    return 0 if len(logs) == len(paths) else 2


def _described(speed: "Speed | None") -> str:
    if speed is None:
        return "nothing to measure"
    bounds = " ({:.0f} to {:.0f})".format(*speed.interval) if speed.interval else ""
    blocks = f"{speed.blocks} block{'s' * (speed.blocks != 1)}"
    return (
        f"{speed.per_minute:.0f} characters a minute{bounds}; {speed.minutes:.0f} min in {blocks}"
    )


def _register_export(commands: Commands) -> None:
    parser = commands.add_parser(
        "export",
        help="write a log as Translog-II XML",
        description="Writes a log as Translog-II XML. An accepted suggestion becomes a paste.",
        epilog="example: enface log export sitting.msgpack -o sitting.xml",
    )
    parser.add_argument("log", metavar="LOG", type=Path, help="a log of enface or Translog-II")
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="instead of standard output"
    )
    parser.set_defaults(run=_export)


def _export(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.core.translog_export import translog_lines
    from enface.project.files import replacing

    output: Path | None = arguments.output
    lines = (f"{line}\n".encode() for line in translog_lines(_open_log(arguments.log)))
    if output is None:
        sys.stdout.buffer.writelines(lines)
        return 0
    if output.exists() and output.samefile(arguments.log):
        raise EnfaceError(
            f"{output} is the log itself, and an export holds less. Name another file."
        )
    with replacing(output) as file:
        file.writelines(lines)
    return 0


def _register_prune(commands: Commands) -> None:
    parser = commands.add_parser(
        "prune",
        help="delete the project's old logs",
        description="Delete the logs in .enface/logs that were last written some days ago, "
        "and print their names.",
        epilog="example: enface log prune --older-than 30",
    )
    parser.add_argument(
        "--older-than", type=_days, required=True, metavar="DAYS", help="0 deletes every log"
    )
    parser.add_argument("--dry-run", action="store_true", help="only print the names")
    parser.set_defaults(run=_prune)


def _days(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text} is not a whole number of days")
    return int(text)


def _prune(arguments: argparse.Namespace) -> int:
    from enface.features.keylog.logs import any_project, delete_log, log_files, logs_older_than
    from enface.features.keylog.terms_file import log_terms_files
    from enface.project.files import relative_name

    project = any_project(Path.cwd())
    total, old = len(log_files(project)), logs_older_than(project, arguments.older_than)
    for log in old:
        if not arguments.dry_run:
            delete_log(log)
        print(relative_name(log, project.root))
    if old and not arguments.dry_run:  # they quote the logs, and are made again from the rest
        for cache in log_terms_files(project):
            delete_log(cache)
    verb = "Would delete" if arguments.dry_run else "Deleted"
    print(f"{verb} {len(old)} of {total} logs.", file=sys.stderr)
    return 0


def _add_logs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "logs", metavar="LOG", nargs="*", type=Path, help="by default, all of the project's"
    )


def _paths_of(arguments: argparse.Namespace) -> list[Path]:
    """After `_add_logs`."""
    from enface.features.keylog.logs import any_project, log_files

    paths: list[Path] = arguments.logs or log_files(any_project(Path.cwd()))
    if not paths:
        raise EnfaceError("The project has no logs. Set `enabled = true` under [keylog] to log.")
    return paths


def _open_log(path: Path) -> "Log":
    """Says what could not be read."""
    from enface.features.keylog.reading import open_log

    log = open_log(path)
    warn(*log.problems)
    return log


def _readable_logs(paths: Sequence[Path]) -> "list[Log]":
    """A file that fails is named and left out. The command should then end with status 2."""
    logs = []
    for path in paths:
        try:
            logs.append(_open_log(path))
        except EnfaceError as error:
            warn(error)
    return logs


def _add_analysis(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--language", metavar="LANG", help="of the translation; else the log's own, or a guess"
    )
    parser.add_argument(
        "--window",
        type=positive,
        default=50,
        metavar="N",
        help="the most changes between a removal and the addition that replaces it (default 50)",
    )
    parser.add_argument(
        "--reach",
        type=positive,
        default=25,
        metavar="N",
        help="the most characters between the two (default 25)",
    )
    parser.add_argument(
        "--groups",
        type=Path,
        metavar="FILE",
        help="interchangeable words: a group on each line, with commas between its words",
    )
    parser.add_argument(
        "--blacklist",
        type=Path,
        metavar="FILE",
        help="words that are in no replacement, one on each line",
    )


def _analyses_of(logs: "Sequence[Log]", arguments: argparse.Namespace) -> "list[Analysis]":
    """After `_add_analysis`."""
    from enface.features.keylog.analysis import analyse_logs, word_lists
    from enface.features.keylog.core.analysis import language_of
    from enface.features.keylog.core.situation import Settings
    from enface.project.config import language_tag
    from enface.project.project import Project

    language = language_tag(arguments.language, "--language") if arguments.language else ""

    def listed(path: Path | None) -> list[list[str]]:
        return word_lists(path, [language or language_of(log) for log in logs]) if path else []

    blacklist = [word for line in listed(arguments.blacklist) for word in line]
    settings = Settings(arguments.window, arguments.reach, listed(arguments.groups), blacklist)
    with progress_bar() as report:
        return analyse_logs(logs, Project.all_in(Path.cwd()), language, settings, report)
