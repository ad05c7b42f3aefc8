"""`enface eval`: the papers' evaluations, on the user's own data."""

import argparse
import json
from collections.abc import Iterator, Mapping
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import (
    Commands,
    add_json,
    add_languages,
    add_target_language,
    languages_of,
    positive,
    project_of,
)
from enface.cli.neural import load_neural_model
from enface.cli.progress import progress_bar, warn
from enface.cli.queries import take_in_changes
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.evaluate.retrieval.comparison import Trial
    from enface.evaluate.retrieval.trials import Outcome
    from enface.progress import Report
    from enface.project.project import Project
    from enface.text.pairs import Pair

_PREDICTOR_NAMES = {"baseline": "TransType's linear mix", "default": "enface"}

_SCORE = "enface's score"
_LEGEND = """
accuracy  The memory's translation closest to the query's own came, or none where none is of use
found     That translation came, of the queries for which one is of use
answered  A match met the measure's threshold
ms        Processor time for a query"""

_GENERATED = 1000
_SYSTEM_NAMES = {"mlf": "most likely fragment", "lm": "language model"}


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "eval",
        help="measure enface on your own memory",
        description="Measures enface on your own memory.",
        epilog="example: enface eval typing",
    )
    evaluations = parser.add_subparsers(title="evaluations", metavar="NAME", required=True)
    _register_typing(evaluations)
    _register_retrieval(evaluations)
    _register_fragments(evaluations)


def _register_typing(evaluations: Commands) -> None:
    typing = evaluations.add_parser(
        "typing",
        help="keys saved by completion, beside TransType's linear mix",
        description="Trains on the memory without its newest units, then counts the keys that a "
        "simulated translator needs for those. Nothing in the project is changed.",
        epilog="example: enface eval typing --pairs last-job.tmx --limit 200",
    )
    typing.add_argument("--pairs", metavar="FILE", type=Path, help="type these pairs instead")
    typing.add_argument(
        "--limit", metavar="N", type=positive, default=100, help="sentences to type"
    )
    add_target_language(typing)
    add_json(typing, "the figures")
    typing.set_defaults(run=_typing)


def _typing(arguments: argparse.Namespace) -> int:
    from enface.evaluate.completion.comparison import compare_on_project

    project = project_of(arguments)
    with progress_bar() as report:
        efforts = compare_on_project(project, arguments.pairs, arguments.limit, report)
    if arguments.json:
        figures = {
            name: {
                "saved": round(e.saved, 3),
                "noise": round(e.noise, 2),
                "characters": e.characters,
            }
            for name, e in efforts.items()
        }
        print(json.dumps(figures))
        return 0
    print(f"{'':24}keys saved   noise")
    for name, effort in efforts.items():
        print(f"{_PREDICTOR_NAMES[name]:24}{effort.saved:10.1%}{effort.noise:8.2f}")
    print(
        f"\nOver {efforts['default'].characters:,} characters. "
        "Noise is the ghost text shown in vain, per character of translation."
    )
    return 0


def _register_retrieval(evaluations: Commands) -> None:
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
    parser.set_defaults(run=_retrieval)


def _retrieval(arguments: argparse.Namespace) -> int:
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

    if path:
        yield from MemoryFile(path, *languages).pairs(lambda done: report("Reading", done))
    elif project:
        with project.open_store(read_only=True) as store:
            yield from (unit.pair for unit in store.units())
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


def _register_fragments(evaluations: Commands) -> None:
    parser = evaluations.add_parser(
        "fragments",
        help="accuracy of fragment translation, beside the paper's systems",
        description="Trains on the memory without its newest units, makes fragments from those, "
        "and translates them. Nothing in the project is changed.",
        epilog="example: enface eval fragments --systems l2r1+lm,default --limit 500",
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        type=Path,
        help="a test set for the project's trained models instead; each line has the text before, "
        "the fragment, the text after and the right translations, with tabs between them",
    )
    parser.add_argument(
        "--limit",
        metavar="N",
        type=positive,
        help=f"fragments (default: {_GENERATED}, or all of FILE)",
    )
    parser.add_argument(
        "--systems",
        metavar="NAMES",
        help="with commas: default, mlf, lm, auto, and context widths such as l2r1; "
        "add +lm for the language model",
    )
    parser.add_argument(
        "--thresholds",
        metavar="X,Y",
        type=_two_numbers,
        help="the paper's λ1 and λ2 (default: 0.01,1 for the experts, 0.01,0.8 for a test set)",
    )
    parser.add_argument(
        "--weights", metavar="X,Y", type=_two_numbers, help="the paper's λ3 and λ4 (default: 1,1)"
    )
    add_target_language(parser)
    add_json(parser, "the figures")
    parser.set_defaults(run=_fragments)


def _two_numbers(text: str) -> tuple[float, float]:
    try:
        first, second = map(float, text.split(","))
        if isfinite(first + second) and min(first, second) >= 0:
            return first, second
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not two numbers from 0 up, such as 0.5,1")


def _fragments(arguments: argparse.Namespace) -> int:
    from enface.evaluate.fragments.baselines import CONFIGURATIONS, Weights
    from enface.evaluate.fragments.comparison import DEFAULT, Comparison
    from enface.evaluate.fragments.examples import Thresholds
    from enface.features.fragments.core.translator import Advice
    from enface.learn.ngrams import KENLM_FAULT

    project = project_of(arguments)
    names = (
        arguments.systems.lower().split(",") if arguments.systems else [*CONFIGURATIONS, DEFAULT]
    )
    if KENLM_FAULT:
        if not (names := [name for name in names if not name.endswith("lm")]):
            raise EnfaceError(f"No language model can be measured, because {KENLM_FAULT}.")
        warn(f"Language models are left out, because {KENLM_FAULT}.")
    advice = Advice(neural=load_neural_model(project) if DEFAULT in names else None)
    thresholds = arguments.thresholds and Thresholds(*arguments.thresholds)
    comparison = Comparison(project, names, thresholds, Weights(*arguments.weights or ()), advice)
    with progress_bar() as report:
        if arguments.file:
            size, scores = comparison.on_file(arguments.file, arguments.limit, report)
        else:
            size, scores = comparison.on_memory(arguments.limit or _GENERATED, report)
    if arguments.json:
        figures = {
            name: {measure: round(value, 4) for measure, value in one._asdict().items()}
            for name, one in scores.items()
        }
        print(json.dumps({"fragments": size, "neural": bool(advice.neural), "systems": figures}))
        return 0
    print(f"{'':22}accuracy  word accuracy  recall    BLEU")
    for name, one in scores.items():
        print("{:22}{:8.3f}{:15.3f}{:8.3f}{:8.3f}".format(_SYSTEM_NAMES.get(name, name), *one))
    print(f"\nOver {size:,} fragments. The neural model was {'on' if advice.neural else 'off'}.")
    return 0
