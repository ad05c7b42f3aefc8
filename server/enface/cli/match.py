"""`enface match`: the units of the memory that resemble a segment."""

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_json, add_target_language, positive, project_of
from enface.cli.queries import current_lookup, one_line
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.project.lookup import Scored


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "match",
        help="find the translations of similar sentences",
        description="Prints the memory's best matches for a source sentence. Only identical text "
        "scores 100%.",
        epilog='example: enface match "The debate is closed." --limit 3 --threshold 0.7',
    )
    parser.add_argument(
        "text", metavar="TEXT", nargs="?", help="without it, each line of standard input is a query"
    )
    parser.add_argument(
        "--limit", metavar="N", type=positive, default=5, help="matches for each query (default: 5)"
    )
    parser.add_argument(
        "--threshold", metavar="X", type=_share, help="the least score, from 0 to 1 (default: 0.5)"
    )
    add_target_language(parser)
    add_json(parser, "a line for each query")
    parser.set_defaults(run=run)


def _share(text: str) -> float:
    try:
        if 0 <= (value := float(text)) <= 1:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a number from 0 to 1; 75% is 0.75")


def run(arguments: argparse.Namespace) -> int:
    from enface.formats.memory_file import MAX_SEGMENT_LENGTH

    project = project_of(arguments)
    piped = arguments.text is None
    with current_lookup(project) as lookup:
        queries = _lines(project.source_language) if piped else [arguments.text]
        for number, query in enumerate(queries, 1):
            if len(query) > MAX_SEGMENT_LENGTH:
                name = f"standard input, line {number}: the query" if piped else "The query"
                raise EnfaceError(f"{name} is longer than {MAX_SEGMENT_LENGTH:,} characters")
            matches = lookup.matches(query, arguments.limit, arguments.threshold)
            if arguments.json:
                rows = [{"source": u.source, "target": u.target, "score": s} for u, s in matches]
                print(json.dumps(rows), flush=True)
            elif piped:
                print(f"> {one_line(query)}", *_described(query, matches), "", sep="\n", flush=True)
            elif matches:
                print(*_described(query, matches), sep="\n")
            else:
                print("No match. A lower --threshold may find one.", file=sys.stderr)
    return 0


def _lines(language: str) -> Iterator[str]:
    """Each as soon as it has come, so that a program can ask and then wait for the answer."""
    from enface.text.decoding import Decoder

    if sys.stdin.isatty():
        print("Type a sentence on each line.", file=sys.stderr)
    chunks = iter(lambda: sys.stdin.buffer.read1(1 << 16), b"")  # type: ignore[union-attr]
    rest = ""
    for text in Decoder("standard input", [language]).stream(chunks):
        *lines, rest = (rest + text).split("\n")
        yield from (line.removesuffix("\r") for line in lines)
    if rest:
        yield rest


def _described(query: str, matches: "Sequence[Scored]") -> Iterator[str]:
    from enface.memory.scoring import percent
    from enface.text.decoding import memory_text
    from enface.text.differences import word_diff

    for unit, score in matches:
        yield f"{percent(score):3}%  {one_line(word_diff(unit.source, memory_text(query)))}"
        yield f"      {one_line(unit.target)}"
