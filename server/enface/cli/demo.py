"""`enface demo`: shows the server at work on a sample project."""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import textwrap
import time
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands
from enface.cli.neural import add_download_flag, describe, prepare_neural_model
from enface.cli.progress import progress_bar
from enface.errors import EnfaceError
from enface.shipped import shipped

if TYPE_CHECKING:
    from enface.evaluate.completion.typist import Keystroke

_GREY, _GREEN, _PLAIN = "\x1b[90m", "\x1b[32m", "\x1b[0m"
_PAUSES_S = {"letter": 0.04, "accept word": 0.12, "accept": 0.16}


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "demo",
        help="watch a page being translated, then try it yourself",
        description="Sets up a sample project, and replays the typing of one page through the "
        "language server. Then it shows a match, a check, a fragment and a revised source.",
        epilog="example: enface demo",
    )
    add_download_flag(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.evaluate.completion.typist import Effort
    from enface.evaluate.demo import PAGE, replay, set_up_sample
    from enface.project.project import Project

    folder, effort = set_up_sample(), Effort()
    live = sys.stdout.isatty() and "NO_COLOR" not in os.environ and os.environ.get("TERM") != "dumb"
    try:
        print(describe(prepare_neural_model(Project.find(folder), arguments.download)))
    except EnfaceError as error:
        print(f"{error} The demo goes on without the neural model.", file=sys.stderr)
    print("enface learns from three translated pages and a catalogue.")
    print("The first time, it also compiles its training code.", flush=True)
    with ExitStack() as server:
        with progress_bar() as report:
            problems, paragraphs, scenes = server.enter_context(replay(report))
        for problem in problems:
            print(problem, file=sys.stderr)
        taken = f"{_GREEN}green{_PLAIN}" if live else "in ⟦brackets⟧"
        print(f"\nA simulated translator types a fourth page. Accepted suggestions are {taken}.")
        for source, strokes in paragraphs:
            print(f"\n{_margin('en', source)}")
            shown = ""
            for stroke in _animated(strokes) if live else strokes:
                effort.add(stroke)
                accepted = f"{_GREEN}{stroke.added}{_PLAIN}" if live else f"⟦{stroke.added}⟧"
                shown += stroke.added if stroke.key == "letter" else accepted
            print(_margin("fr", shown), flush=True)
        print(
            f"\n{effort.keys} keys for {effort.characters} characters: "
            f"{effort.saved:.0%} of the keys saved."
        )
        for situation, answer in scenes:
            print(f"\n{situation}\n{textwrap.indent(answer, '    ')}", flush=True)
    print(_how_to_open(folder, folder / PAGE))
    return 0


def _margin(language: str, text: str) -> str:
    return f"{language}  " + text.replace("\n", "\n    ")


def _animated(strokes: Iterable["Keystroke"]) -> Iterable["Keystroke"]:
    """Shows each suggestion on one line, which scrolls sideways."""
    width = max(shutil.get_terminal_size().columns - 5, 10)
    for stroke in strokes:
        ghost = stroke.ghost.replace("\n", "␤")[: width // 2]
        typed = stroke.typed.rpartition("\n")[2][len(ghost) - width :]
        print(f"\r\x1b[Kfr  {typed}{_GREY}{ghost}{_PLAIN}", end="", flush=True)
        time.sleep(_PAUSES_S[stroke.key])
        yield stroke
    print("\r\x1b[K", end="")


def _how_to_open(folder: Path, page: Path) -> str:
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    plugin = f"lua vim.opt.rtp:append([[{shipped('clients/nvim')}]])"
    lines = [f"\nNow translate that page yourself. The sample is in {folder}.\n"]
    scripts = Path(sys.executable).parent
    if not shutil.which("enface") and os.name != "nt":
        lines += [
            "First let the editors find enface:",
            f'  export PATH={join([str(scripts)])}:"$PATH"\n',
        ]
    lines += [
        "Neovim 0.11 or later:",
        f"  {join(['nvim', '--cmd', plugin, str(page)])}\n",
        "VS Code, with the extension that `make vsix` builds in enface's repository:",
        "  code --install-extension clients/vscode/enface.vsix",
        f"  {join(['code', str(folder), str(page)])}",
    ]
    return "\n".join(lines)
