"""`enface init`: detects the layout and writes enface.toml."""

import argparse
import sys
from pathlib import Path

from enface.cli.arguments import Commands
from enface.errors import EnfaceError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "init",
        help="detect how the documents are laid out, and write enface.toml",
        description="Detects how the documents in the current folder are laid out, and writes "
        "enface.toml. The languages are needed only where the files do not show them.",
        epilog="example: enface init --from en --to fr",
    )
    parser.add_argument("--from", dest="source", metavar="LANG", help="the source language")
    parser.add_argument(
        "--to",
        dest="targets",
        metavar="LANG",
        action="append",
        default=[],
        help="a target language; may be repeated",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.project.config import FILE_NAME, language_tag, parse_config, render_config
    from enface.project.files import replacing
    from enface.project.layout.survey import survey

    path = Path.cwd() / FILE_NAME
    if path.exists() or path.is_symlink():
        raise EnfaceError(f"{path} exists already. Edit it, or delete it and run init again.")
    source = arguments.source and language_tag(arguments.source, "--from")
    targets = [language_tag(tag, "--to") for tag in arguments.targets]
    config, findings = survey(path.parent, source, targets)
    text = render_config(config)
    parse_config(text, path)  # never write what could not be read back
    with replacing(path) as file:
        file.write(text.encode())
    print(*findings, f"Wrote {FILE_NAME}:\n", sep="\n", file=sys.stderr)
    print(text, end="")
    return 0
