"""`enface match` and `concordance`: searches in a memory that is up to date."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from enface.cli.arguments import Commands, add_json, add_target_language, positive, project_of
from enface.cli.progress import progress_bar, warn
from enface.cli.standard_input import input_lines
from enface.errors import EnfaceError
from enface.spans import Span

if TYPE_CHECKING:
    from enface.assets.memory.lookup import Lookup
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

_LONGEST_PHRASE = 1_000
_BOLD = ("\x1b[1;4m", "\x1b[0m")
_BRACKETS = ("[[", "]]")


class _Match(NamedTuple):
    source: str
    target: str
    score: float
    value: float | None = None  # by the measure that was asked for


def register_match(commands: Commands) -> None:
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
    parser.set_defaults(run=_match)


def _share(text: str) -> float:
    try:
        if 0 <= (value := float(text)) <= 1:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a number from 0 to 1; 75% is 0.75")


def _match(arguments: argparse.Namespace) -> int:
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
        with _current_lookup(project) as lookup:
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


def register_concordance(commands: Commands) -> None:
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
    parser.set_defaults(run=_concordance)


def _concordance(arguments: argparse.Namespace) -> int:
    from enface.assets.snapshot import Assets

    if not 0 < len(arguments.phrase.strip()) <= _LONGEST_PHRASE:
        raise EnfaceError(f"The phrase must have from 1 to {_LONGEST_PHRASE:,} characters.")
    project = project_of(arguments)
    with _current_lookup(project, both_sides=True) as lookup:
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


def take_in_changes(project: "Project") -> None:
    from enface.jobs.harvest import read_changes

    with progress_bar() as report:
        problems = read_changes(project, report)
    warn(*problems)


@contextmanager
def _current_lookup(project: "Project", both_sides: bool = False) -> "Iterator[Lookup]":
    from enface.assets.memory.lookup import Lookup

    take_in_changes(project)
    with Lookup(project) as lookup:
        with progress_bar() as report:
            units = lookup.prepare(report, both_sides)
        if not units:
            print("The memory is empty. `enface import FILE` adds to it.", file=sys.stderr)
        yield lookup


def one_line(text: str) -> str:
    """Of the same length, and with nothing that a terminal would act on."""
    return "".join(" " if c < " " or "\x7f" <= c < "\xa0" else c for c in text)
