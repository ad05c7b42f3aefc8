"""What the `log` commands share: reading logs, and the analyser's settings."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import positive
from enface.cli.progress import progress_bar
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.features.keylog.core.analysis import Analysis
    from enface.features.keylog.core.events import Log


def add_logs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "logs", metavar="LOG", nargs="*", type=Path, help="by default, all of the project's"
    )


def paths_of(arguments: argparse.Namespace) -> list[Path]:
    """After `add_logs`."""
    from enface.features.keylog.logs import any_project, log_files

    paths: list[Path] = arguments.logs or log_files(any_project(Path.cwd()))
    if not paths:
        raise EnfaceError("The project has no logs. Set `enabled = true` under [keylog] to log.")
    return paths


def opened(path: Path) -> "Log":
    """Says what could not be read."""
    from enface.features.keylog.reading import open_log

    log = open_log(path)
    for problem in log.problems:
        print(f"enface: {problem}", file=sys.stderr)
    return log


def readable(paths: Sequence[Path]) -> "list[Log]":
    """A file that fails is named and left out. The command should then end with status 2."""
    logs = []
    for path in paths:
        try:
            logs.append(opened(path))
        except EnfaceError as error:
            print(f"enface: {error}", file=sys.stderr)
    return logs


def add_analysis(parser: argparse.ArgumentParser) -> None:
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


def analyses_of(logs: "Sequence[Log]", arguments: argparse.Namespace) -> "list[Analysis]":
    """After `add_analysis`."""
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
