"""`enface eval fragments`: the paper's configurations and the default, side by side."""

import argparse
import json
import sys
from math import isfinite
from pathlib import Path

from enface.cli.arguments import Commands, add_json, add_target_language, positive, project_of
from enface.cli.fragment import prepared_neural_model
from enface.cli.progress import progress_bar
from enface.errors import EnfaceError

_GENERATED = 1000
_NAMES = {"mlf": "most likely fragment", "lm": "language model"}


def register(evaluations: Commands) -> None:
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
    parser.set_defaults(run=run)


def _two_numbers(text: str) -> tuple[float, float]:
    try:
        first, second = map(float, text.split(","))
        if isfinite(first + second) and min(first, second) >= 0:
            return first, second
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not two numbers from 0 up, such as 0.5,1")


def run(arguments: argparse.Namespace) -> int:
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
        print(f"enface: Language models are left out, because {KENLM_FAULT}.", file=sys.stderr)
    advice = Advice(neural=prepared_neural_model(project) if DEFAULT in names else None)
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
        print("{:22}{:8.3f}{:15.3f}{:8.3f}{:8.3f}".format(_NAMES.get(name, name), *one))
    print(f"\nOver {size:,} fragments. The neural model was {'on' if advice.neural else 'off'}.")
    return 0
