"""`enface status`: progress, what is stale, and what the rest will cost."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_json, add_target_language, projects_of
from enface.cli.neural import describe
from enface.cli.progress import progress_bar
from enface.cli.queries import current_lookup, one_line

if TYPE_CHECKING:
    from enface.project.project import Project
    from enface.project.standing import DocumentStanding, Standing

_LONGEST_SENTENCE = 100


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "status",
        help="show progress, what is stale, and the words left by match band",
        description="Shows how far each document has come and what is stale in it, counts the "
        "words still to translate by match band, and lists the sentences to translate first.",
        epilog="example: enface status docs/fr/guide",
    )
    parser.add_argument(
        "paths", metavar="PATH", nargs="*", type=Path, help="translations or folders; default: all"
    )
    add_target_language(parser)
    add_json(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.project.knowledge import Knowledge
    from enface.project.neural_models import choose
    from enface.project.project import targets_by_project
    from enface.project.standing import standing
    from enface.project.training import memory_state

    results, failed = [], False
    for project, targets in targets_by_project(
        projects_of(arguments), arguments.paths, unbegun=True
    ):
        with current_lookup(project) as lookup, progress_bar() as report:
            found = standing(Knowledge.load(project), lookup, targets, report)
        for problem in found.problems:
            print(f"enface: {problem}", file=sys.stderr)
        failed |= bool(found.problems)
        (units, model), neural = memory_state(project), choose(project)
        if arguments.json:
            facts = {"units": units, "model": model, "neural": neural.state}
            results.append({"language": project.target_language, **facts, **_as_json(found)})
        else:
            _print(project, found)
            print(f"\nMemory: {units:,} unit{'s' * (units != 1)}. Models: {model}.")
            print(describe(neural))
    if arguments.json:
        print(json.dumps(results))
    return 2 if failed else 0


def _as_json(found: "Standing") -> dict[str, object]:
    return {
        "documents": [vars(document) for document in found.documents],
        "bands": [{"band": b.name, "segments": b.segments, "words": b.words} for b in found.bands],
        "first": [
            {"source": owed.text, "file": owed.file, "line": owed.line, "helps": helped}
            for owed, helped in found.first
        ],
    }


def _print(project: "Project", found: "Standing") -> None:
    documents = found.documents
    words, done = sum(d.words for d in documents), sum(d.translated for d in documents)
    print(
        f"{project.source_language} → {project.target_language}: {_share(done, words)} "
        f"of {words:,} words, in {len(documents):,} document{'s' * (len(documents) != 1)}"
    )
    width = max((len(document.file) for document in documents), default=0)
    for document in documents:
        share = _share(document.translated, document.words)
        row = f"  {one_line(document.file):{width}} {share:>5} of {document.words:>6,}"
        print(f"{row}  {_remarks(document)}".rstrip())
    if unknown := sum(document.basis == "none" for document in documents):
        print(
            f"Nothing says which source {unknown:,} of them came from, so they may be stale. "
            "`enface confirm` records today's."
        )
    if words > done:
        print(f"\n{'Still to translate':20}{'segments':>10}{'words':>10}")
        total = ("total", sum(b.segments for b in found.bands), words - done)
        for name, segments, count in (*found.bands, total):
            print(f"  {name:18}{segments:10,}{count:10,}")
    if found.first:
        print("\nTranslate these first; each will be the best match for so many others:")
    for owed, helped in found.first:
        text = one_line(owed.text)
        cut = text[:_LONGEST_SENTENCE] + "…" * (len(text) > _LONGEST_SENTENCE)
        print(f"  {helped:4}  {one_line(owed.file)}:{owed.line}  {cut}")


def _share(done: int, words: int) -> str:
    """Rounded down, so that 100% means finished."""
    return f"{100 * done // words if words else 100}%"


def _remarks(document: "DocumentStanding") -> str:
    stale = [f"{n} {code.removeprefix('source-')}" for code, n in sorted(document.stale.items())]
    if stale:
        return f"stale: {', '.join(stale)}"
    return "" if document.exists else "not begun"
