"""`enface concordance`: how a phrase was translated before."""

import argparse
import json
import os
import sys
from collections.abc import Sequence

from enface.cli.arguments import Commands, add_json, add_target_language, positive, project_of
from enface.cli.queries import current_lookup, one_line
from enface.errors import EnfaceError
from enface.spans import Span

_LONGEST_PHRASE = 1_000
_BOLD = ("\x1b[1;4m", "\x1b[0m")
_BRACKETS = ("[[", "]]")


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "concordance",
        help="show how a phrase was translated",
        description="Prints the units that hold a phrase, in any inflection, with the phrase and "
        "its translation marked. The marks are more exact after `enface train`.",
        epilog='example: enface concordance "human rights" --side source',
    )
    parser.add_argument("phrase", metavar="PHRASE", help="in either language")
    parser.add_argument(
        "--side",
        choices=("source", "target", "both"),
        default="both",
        help="where to look (default: both)",
    )
    parser.add_argument(
        "--limit", metavar="N", type=positive, default=20, help="units to show (default: 20)"
    )
    add_target_language(parser)
    add_json(parser, "the units")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.assets.snapshot import Assets

    if not 0 < len(arguments.phrase.strip()) <= _LONGEST_PHRASE:
        raise EnfaceError(f"The phrase must have from 1 to {_LONGEST_PHRASE:,} characters.")
    project = project_of(arguments)
    with current_lookup(project, both_sides=True) as lookup:
        statistics = Assets.load(project).statistics
        hits = lookup.concordance(arguments.phrase, arguments.side, arguments.limit, statistics)
    if arguments.json:
        rows = [
            {"source": u.source, "target": u.target, "source_spans": ours, "target_spans": theirs}
            for u, ours, theirs in hits
        ]
        print(json.dumps(rows))
    elif hits:
        pairs = (f"{_marked(u.source, s)}\n{_marked(u.target, t)}" for u, s, t in hits)
        print(*pairs, sep="\n\n")
    else:
        print("No unit holds that phrase.", file=sys.stderr)
    return 0


def _marked(text: str, spans: Sequence[Span]) -> str:
    styled = sys.stdout.isatty() and os.name != "nt" and not os.environ.get("NO_COLOR")
    opening, closing = _BOLD if styled else _BRACKETS
    text = one_line(text)
    for start, end in reversed(spans):
        text = f"{text[:start]}{opening}{text[start:end]}{closing}{text[end:]}"
    return text
