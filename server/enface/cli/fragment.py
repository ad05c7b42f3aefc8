"""`enface fragment`: translates source-language words inside target-language sentences."""

import argparse
import json

from enface.cli.arguments import Commands, add_json, add_target_language, project_of
from enface.cli.neural import load_neural_model
from enface.cli.progress import warn
from enface.cli.queries import one_line
from enface.cli.standard_input import NAME, input_lines
from enface.errors import EnfaceError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "fragment",
        help="translate a few words inside a sentence of the target language",
        description="Reads lines of three fields with tabs between them: the text before the "
        "fragment, the fragment, and the text after it. Prints each sentence with its fragment "
        "translated.",
        epilog="example: printf 'Hoy vamos a \\tthe swimming pool\\t.\\n' | enface fragment",
    )
    add_target_language(parser)
    add_json(parser, "a line of translations for each fragment, the best first,")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.assets.snapshot import Assets
    from enface.features.fragments.core.gap import Gap
    from enface.features.fragments.core.translator import NoTranslationError
    from enface.features.fragments.fragments import Fragments
    from enface.learn.ngrams import KENLM_FAULT, kenlm_notice
    from enface.text.edits import edited

    project = project_of(arguments)
    assets = Assets.load(project, ngrams=True)
    neural, told = load_neural_model(project), set[str]()
    if not assets.statistics.target.total and not neural:
        warn("There are no trained models. `enface train` builds them.")
    if assets.statistics.target.total and KENLM_FAULT:
        warn(kenlm_notice())

    def complain(problem: str) -> None:
        if problem not in told:
            told.add(problem)
            warn(problem)

    assets, fragments = assets.refreshed(neural), Fragments(project, complain)
    languages = project.target_language, project.source_language
    for number, line in enumerate(input_lines(languages, segments=3), 1):
        fields = line.split("\t")[:3] if line.strip() else ["", "", ""]
        if len(fields) < 3:
            raise EnfaceError(
                f"{NAME}, line {number}: it needs three fields with tabs between them: "
                "the text before the fragment, the fragment, and the text after it"
            )
        gap = Gap(fields[0], fields[1], fields[2])
        try:
            proposals = fragments.translate(assets, gap)
        except NoTranslationError as error:
            proposals = []
            warn(f"line {number}: {one_line(str(error))}")
        if arguments.json:
            rows = [{"text": one.text, "score": round(one.score, 4)} for one in proposals]
            print(json.dumps(rows), flush=True)
        else:
            print(one_line(edited(gap.sentence, [one.edit for one in proposals[:1]])), flush=True)
    return 0
