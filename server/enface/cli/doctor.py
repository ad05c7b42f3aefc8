"""`enface doctor`: names each problem, and its cure."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_target_language, project_of

if TYPE_CHECKING:
    from enface.jobs.diagnosis import Health


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "doctor",
        help="say what is installed, paired and loaded, and how to mend what is not",
        description="Examines the installation and the project, and changes nothing. "
        "The exit status is 2 if there is a problem.",
        epilog="example: enface doctor",
    )
    add_target_language(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.features.table import unknown_rules
    from enface.jobs.diagnosis import Health, health, installation, projects_here

    projects, configuration = projects_here(Path.cwd())
    notes = [Health("note", text) for project in projects[:1] for text in unknown_rules(project)]
    problems = _print("Installation", installation()) + _print("\nProject", [configuration, *notes])
    for project in [project_of(arguments)] if projects and arguments.to else projects:
        problems += _print(
            f"\n{project.source_language} → {project.target_language}", health(project)
        )
    print(f"\n{problems or 'No'} problem{'s' * (problems != 1)}.")
    return 2 if problems else 0


def _print(heading: str, findings: "Iterable[Health]") -> int:
    print(heading)
    problems = 0
    for level, text, cure in findings:
        print(f"  {level:8}{text}" + (f"\n  {'':8}→ {cure}" if cure else ""), flush=True)
        problems += level == "problem"
    return problems
