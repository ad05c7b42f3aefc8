"""`enface align`: sets two documents side by side, sentence by sentence."""

import argparse
import gc
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_json, add_languages, languages_of
from enface.errors import EnfaceError

if TYPE_CHECKING:
    from enface.align.table import Row


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "align",
        help="align a document with its translation, and write a TMX",
        description="Pairs the sentences of a document with those of its translation. Prints the "
        "confidence, the source and the target of each pair, separated by tabs. In a project, "
        "the lexicon that `enface train` has learnt helps.",
        epilog="example: enface align manual.en.md manual.fr.md --from en --to fr -o manual.tmx",
    )
    parser.add_argument("source", metavar="SOURCE", type=Path, help="Markdown or plain text")
    parser.add_argument("target", metavar="TARGET", type=Path, help="its translation")
    add_languages(parser)
    parser.add_argument("--lines", action="store_true", help="take each line as one sentence")
    parser.add_argument(
        "--baseline", action="store_true", help="use Shemtov's aligner, which goes by lengths alone"
    )
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="write .tmx or .tsv")
    add_json(parser, "the alignment")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.assets.memory.exporting import write_pairs
    from enface.cli.progress import progress_bar
    from enface.evaluate.alignment import SHEMTOV
    from enface.jobs.aligning import align_files, pairs_among, refuse_overwriting

    source_language, target_language, project = languages_of(arguments)
    paths, output = (arguments.source, arguments.target), arguments.output
    refuse_overwriting(output, paths)
    languages = source_language, target_language
    baseline = SHEMTOV if arguments.baseline else None
    with progress_bar() as report, _without_collection():
        rows = align_files(paths, languages, project, arguments.lines, baseline, report)
    if output:
        if not (pairs := pairs_among(rows, arguments.lines)):
            raise EnfaceError(f"{paths[1]} has no translated sentence, so {output} was not written")
        write_pairs(output, pairs, *languages)
        print(f"{output}: {len(pairs):,} pairs", file=sys.stderr)
    if arguments.json:
        print(json.dumps([_as_json(row, arguments.lines) for row in rows]))
    elif not output:
        for source, target, confidence, *_ in rows:
            if source or target:
                sure = "" if confidence is None else f"{confidence:.2f}"
                print(sure, *(" ".join(text.split("\t")) for text in (source, target)), sep="\t")
    return 0


@contextmanager
def _without_collection() -> Iterator[None]:
    """The search keeps millions of tuples, which the collector would walk again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _as_json(row: "Row", lines: bool) -> dict[str, object]:
    if lines:
        return {"source": list(row.source_lines), "target": list(row.target_lines)}
    confidence = None if row.confidence is None else round(row.confidence, 3)
    return {"source": row.source or None, "target": row.target or None, "confidence": confidence}
