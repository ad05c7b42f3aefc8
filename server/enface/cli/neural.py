"""Gets the neural model ready from a terminal, asking before a download."""

import argparse
import sys
from typing import TYPE_CHECKING

from enface.cli.progress import progress_bar, warn
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.assets.neural.models import Choice
    from enface.neural.runtime import Translator
    from enface.project.project import Project


def add_download_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--download", action="store_true", help="download the neural model without asking"
    )


def prepare_neural_model(project: "Project", download: bool) -> "Choice":
    """With no terminal, only `download` is a yes."""
    from enface.assets.neural import consent
    from enface.assets.neural import models as neural_models

    choice = neural_models.choose(project)
    interactive = sys.stdin.isatty() and sys.stderr.isatty()
    if choice.state == "needs-download" and not download and interactive:
        print(f"{consent.question(choice)} [y/N] ", end="", file=sys.stderr, flush=True)
        download = sys.stdin.readline().strip().lower() in ("y", "yes")
    with progress_bar() as report:
        return neural_models.prepare(project, download, report)


def load_neural_model(project: "Project") -> "Translator | None":
    from enface.assets.neural import models as neural_models

    choice = neural_models.choose(project)
    try:
        return neural_models.load(choice, project) if choice.state == "ready" else None
    except EnfaceError as error:
        warn(f"{error} Going on without the neural model.")
        return None


def describe(choice: "Choice") -> str:
    if choice.state == "ready":
        return f"The neural model {choice.name} is ready."
    return choice.reason + (" `--download` fetches it." if choice.state == "needs-download" else "")
