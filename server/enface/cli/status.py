"""`enface status`: progress, what is stale, and what the rest will cost."""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from enface.cli.arguments import Commands, add_json, add_target_language, projects_of
from enface.cli.neural import describe
from enface.cli.progress import progress_bar, warn
from enface.cli.queries import one_line, take_in_changes

if TYPE_CHECKING:
    from enface.jobs.quote import Quote
    from enface.jobs.tallies import Tally
    from enface.project.project import Project

_LONGEST_SENTENCE = 100
_JSON_FIELDS = ("file", "exists", "words", "translated", "basis", "stale")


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
    parser.add_argument("--brief", action="store_true", help="only the documents, which is quicker")
    add_target_language(parser)
    add_json(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.jobs.check import tallies
    from enface.project.project import targets_by_project

    results, failed = [], False
    for project, targets in targets_by_project(
        projects_of(arguments), arguments.paths, unbegun=True
    ):
        if not arguments.brief:
            take_in_changes(project)
        with progress_bar() as report:
            documents, problems = tallies(project, targets, report)
        warn(*problems)
        failed |= bool(problems)
        if not arguments.json:
            _print_documents(project, documents)
        rest = {} if arguments.brief else _rest(project, documents, printing=not arguments.json)
        rows = [{name: getattr(one, name) for name in _JSON_FIELDS} for one in documents]
        results.append({"language": project.target_language, "documents": rows, **rest})
    if arguments.json:
        print(json.dumps(results))
    return 2 if failed else 0


def _rest(project: "Project", documents: "Sequence[Tally]", printing: bool) -> dict[str, object]:
    """All that needs the memory, as JSON."""
    from enface.assets.neural.models import choose
    from enface.jobs.quote import quote
    from enface.jobs.training import memory_state

    with progress_bar() as report:
        found = quote(project, [owed for one in documents for owed in one.owed], report)
    (units, model), neural = memory_state(project), choose(project)
    if printing:
        _print_quote(found)
        print(f"\nMemory: {units:,} unit{'s' * (units != 1)}. Models: {model}.")
        print(describe(neural))
    return {
        "units": units,
        "model": model,
        "neural": neural.state,
        "bands": [{"band": b.name, "segments": b.segments, "words": b.words} for b in found.bands],
        "first": [
            {"source": owed.text, "file": owed.file, "line": owed.line, "helps": helped}
            for owed, helped in found.first
        ],
    }


def _print_documents(project: "Project", documents: "Sequence[Tally]") -> None:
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


def _print_quote(found: "Quote") -> None:
    if words := sum(band.words for band in found.bands):
        print(f"\n{'Still to translate':20}{'segments':>10}{'words':>10}")
        total = ("total", sum(b.segments for b in found.bands), words)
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


def _remarks(document: "Tally") -> str:
    stale = [f"{n} {code.removeprefix('source-')}" for code, n in sorted(document.stale.items())]
    if stale:
        return f"stale: {', '.join(stale)}"
    return "" if document.exists else "not begun"
