"""`enface eval retrieval`: which way of matching finds the most useful translations."""

import argparse
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_json, add_languages, languages_of, positive
from enface.cli.progress import progress_bar
from enface.cli.queries import take_in_changes
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.evaluate.retrieval.comparison import Trial
    from enface.evaluate.retrieval.trials import Outcome
    from enface.progress import Report
    from enface.project.project import Project
    from enface.text.pairs import Pair

_SCORE = "enface's score"
_LEGEND = """
accuracy  The memory's translation closest to the query's own came, or none where none is of use
found     That translation came, of the queries for which one is of use
answered  A match met the measure's threshold
ms        Processor time for a query"""


def register(evaluations: Commands) -> None:
    parser = evaluations.add_parser(
        "retrieval",
        help="accuracy and time of five measures, by index, weighting and memory size",
        description="Holds some units out of the memory, and counts how often each way of "
        "matching finds the most useful translation for them. Japanese words are cut by fugashi, "
        "if that is installed.",
        epilog="example: enface eval retrieval --pairs kyoto.tsv.gz --from ja --to en",
    )
    parser.add_argument("--pairs", metavar="FILE", type=Path, help="take this file as the memory")
    parser.add_argument(
        "--limit", metavar="N", type=positive, default=1000, help="queries (default: 1000)"
    )
    add_languages(parser)
    add_json(parser, "the figures")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.evaluate.retrieval.comparison import compare, sample

    source, target, project = languages_of(arguments)
    if project and not arguments.pairs:
        take_in_changes(project)
    with progress_bar() as report:
        pairs = sample(_pairs(arguments.pairs, (source, target), project, report))
        segmenter, outcomes = compare(pairs, (source, target), arguments.limit, report)
    if arguments.json:
        trials = [
            {
                "index": trial.segments and str(trial.segments),
                "measure": trial.measure.name if trial.measure else "score",
                "weights": trial.weighting,
                "units": trial.units,
                **{name: round(figure, 4) for name, figure in outcome._asdict().items()},
            }
            for trial, outcome in outcomes.items()
        ]
        print(json.dumps({"segmenter": segmenter, "trials": trials}))
    else:
        print(*_tables(outcomes), _LEGEND, f"\nWords were cut by {segmenter}.", sep="\n")
    return 0


def _pairs(
    path: Path | None, languages: tuple[str, str], project: "Project | None", report: "Report"
) -> "Iterator[Pair]":
    from enface.formats.memory_file import MemoryFile
    from enface.text.pairs import Pair

    if path:
        yield from MemoryFile(path, *languages).pairs(lambda done: report("Reading", done))
    elif project:
        with project.open_store(read_only=True) as store:
            yield from (Pair(unit.source, unit.target) for unit in store.units())
    else:
        raise EnfaceError("There is no project in these languages here. Give --pairs FILE.")


def _tables(outcomes: "Mapping[Trial, Outcome]") -> Iterator[str]:
    units = max(trial.units for trial in outcomes)
    queries = max(outcome.queries for outcome in outcomes.values())
    plain = [trial for trial in outcomes if trial.weighting == "uniform"]
    tables: dict[str, list[tuple[Trial, str]]] = {
        "By index and measure": [(t, "") for t in plain if t.units == units],
        "By weighting": [(t, t.weighting) for t in outcomes if t.weighting != "uniform"],
        "In smaller memories": [(t, f"{t.units:,} units") for t in plain if t.units < units],
    }
    yield f"{queries:,} queries, held out of a memory of {units:,} units."
    for title, rows in tables.items():
        if rows:
            yield f"\n{title:61}accuracy  found  answered      ms"
        for trial, variant in rows:
            outcome = outcomes[trial]
            measure = trial.measure.name if trial.measure else _SCORE
            yield (
                f"{trial.segments or ''!s:20}{measure:26}{variant:15}{outcome.accuracy:8.1%}"
                f"{outcome.found:7.1%}{outcome.answered:10.1%}{outcome.milliseconds:8.2f}"
                + f"  (only {outcome.queries:,} queries)"
                * (outcome.queries < queries)
            )
