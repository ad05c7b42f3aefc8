"""`enface match`: the units of the memory that resemble a segment."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from enface.cli.arguments import Commands, add_json, add_target_language, positive, project_of
from enface.cli.progress import progress_bar
from enface.cli.queries import current_lookup, one_line, take_in_changes
from enface.cli.standard_input import input_lines
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.project.project import Project

# Spelt out here, since the modules that define them are slow to load.
_MEASURES = (
    "vector-space",
    "token-intersection",
    "edit-distance",
    "edit-similarity",
    "sequential-correspondence",
)
_INDEXES = [f"{g}-{o}" for g in ("character", "word") for o in ("unigrams", "bigrams", "mixed")]
_WEIGHTS = ("uniform", "idf", "character-type", "stop-words", "length")


class _Match(NamedTuple):
    source: str
    target: str
    score: float
    value: float | None = None  # by the measure that was asked for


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
    other = parser.add_argument_group(
        "other ways to search",
        "Those that `enface eval retrieval` compares. They choose and order the matches, each "
        "above its own threshold, and leave the scores as they are. The memory is indexed anew "
        "for each run.",
    )
    for flag, names, default in (
        ("--measure", _MEASURES, "edit-similarity"),
        ("--index", _INDEXES, "by script"),
        ("--weights", _WEIGHTS, "uniform"),
    ):
        described = f"{', '.join(names)} (default: {default})"
        other.add_argument(flag, metavar="NAME", choices=names, help=described)
    parser.set_defaults(run=run)


def _share(text: str) -> float:
    try:
        if 0 <= (value := float(text)) <= 1:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a number from 0 to 1; 75% is 0.75")


def run(arguments: argparse.Namespace) -> int:
    from enface.text.limits import MAX_SEGMENT_LENGTH

    project = project_of(arguments)
    piped = arguments.text is None
    if not piped and len(arguments.text) > MAX_SEGMENT_LENGTH:
        raise EnfaceError(f"The query is longer than {MAX_SEGMENT_LENGTH:,} characters")
    with _searching(project, arguments) as search:
        if piped and sys.stdin and sys.stdin.isatty():
            print("Type a sentence on each line.", file=sys.stderr)
        for query in input_lines([project.source_language]) if piped else [arguments.text]:
            matches = search(query)
            if arguments.json:
                rows = [{k: v for k, v in m._asdict().items() if v is not None} for m in matches]
                print(json.dumps(rows), flush=True)
            elif piped:
                print(f"> {one_line(query)}", *_described(query, matches), "", sep="\n", flush=True)
            elif matches:
                print(*_described(query, matches), sep="\n")
            else:
                print("No match. A lower --threshold may find one.", file=sys.stderr)
    return 0


@contextmanager
def _searching(
    project: "Project", arguments: argparse.Namespace
) -> Iterator[Callable[[str], list[_Match]]]:
    limit, threshold = arguments.limit, arguments.threshold
    if not (arguments.measure or arguments.index or arguments.weights):
        with current_lookup(project) as lookup:
            yield lambda query: [
                _Match(unit.source, unit.target, score)
                for unit, score in lookup.matches(query, limit, threshold)
            ]
        return
    from enface.evaluate.retrieval.lookup import MeasuredLookup

    take_in_changes(project)
    names = (arguments.measure, arguments.index, arguments.weights)
    measure, index, weights = (name and name.replace("-", " ") for name in names)
    with progress_bar() as report:
        measured = MeasuredLookup(project, measure, index, weights, report)
    yield lambda query: [
        _Match(unit.source, unit.target, score, value)
        for unit, score, value in measured.matches(query, limit)
        if score >= (threshold or 0)
    ]


def _described(query: str, matches: Sequence[_Match]) -> Iterator[str]:
    from enface.memory.scoring import percent
    from enface.text.decoding import memory_text
    from enface.text.differences import word_diff

    for source, target, score, value in matches:
        measured = "" if value is None else f"  ({value:.3g})"
        yield f"{percent(score):3}%  {one_line(word_diff(source, memory_text(query)))}{measured}"
        yield f"      {one_line(target)}"
