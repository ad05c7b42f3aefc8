"""Arguments that several commands share."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.project.project import Project

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_target_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", metavar="LANG", help="the target language, if there are several")


def add_languages(parser: argparse.ArgumentParser) -> None:
    """For a command that takes only files, and so needs no project."""
    parser.add_argument(
        "--from",
        dest="source_language",
        metavar="LANG",
        help="the source language, outside a project",
    )
    parser.add_argument("--to", metavar="LANG", help="the target language")


def add_json(parser: argparse.ArgumentParser, what: str = "the result") -> None:
    parser.add_argument("--json", action="store_true", help=f"print {what} as JSON")


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(text)


def project_of(arguments: argparse.Namespace) -> "Project":
    from enface.project.project import Project

    return Project.find(Path.cwd(), arguments.to)


def projects_of(arguments: argparse.Namespace) -> "list[Project]":
    """One for each target language, unless `--to` picks one."""
    from enface.project.project import Project

    return (None if arguments.to else Project.all_in(Path.cwd())) or [project_of(arguments)]


def languages_of(arguments: argparse.Namespace) -> "tuple[str, str, Project | None]":
    """After `add_languages`: the two languages, and the project if it is one of that pair."""
    from enface.languages.tags import closeness
    from enface.project.config import language_tag
    from enface.project.project import Project

    projects = Project.all_in(Path.cwd())
    if arguments.source_language and arguments.to:
        source = language_tag(arguments.source_language, "--from")
        target = language_tag(arguments.to, "--to")
        for project in projects:
            if (
                min(
                    closeness(project.source_language, source),
                    closeness(project.target_language, target),
                )
                > 1
            ):
                return source, target, project
        return source, target, None
    if not projects or arguments.source_language:
        raise EnfaceError("Name both languages, as in --from en --to fr, or run this in a project.")
    project = project_of(arguments)
    return project.source_language, project.target_language, project
