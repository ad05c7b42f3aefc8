"""`enface draft`: carries an old translation over to a new version of its source."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

from enface.cli.arguments import Commands, add_json, add_languages, languages_of
from enface.errors import EnfaceError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "draft",
        help="carry an old translation over to a revised source",
        description="Writes a bilingual draft: the old translation where the source is the same, "
        "the new source where it is new, and a mark wherever a translator must look. "
        "For a PO catalogue, the sources are its templates.",
        epilog="example: enface draft v1/en.md v1/fr.md v2/en.md -o v2/fr.md --from en --to fr",
    )
    for name in ("old_source", "old_target", "new_source"):
        parser.add_argument(name, metavar=name.upper(), type=Path)
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help="write the draft here")
    add_languages(parser)
    add_json(parser, "the status and the translation of each block of the new source")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from enface.features.revision.updating import draft_files
    from enface.jobs.aligning import lexicon_of, refuse_overwriting
    from enface.project.files import replacing

    source, target, project = languages_of(arguments)
    files = arguments.old_source, arguments.old_target, arguments.new_source
    refuse_overwriting(arguments.output, (arguments.old_source, arguments.new_source))
    drafted = draft_files(*files, (source, target), lexicon_of(project), project)
    if drafted.harm:
        if arguments.output and arguments.output.resolve() == arguments.old_target.resolve():
            raise EnfaceError(f"{arguments.output} was left alone: the draft would {drafted.harm}")
        print(f"Check the draft: it would {drafted.harm}.", file=sys.stderr)
    if arguments.output:
        with replacing(arguments.output) as file:
            file.write(drafted.content)
    if arguments.json:
        print(json.dumps([outcome._asdict() for outcome in drafted.outcomes]))
    elif not arguments.output:
        sys.stdout.buffer.write(drafted.text.encode() if sys.stdout.isatty() else drafted.content)
    if not arguments.json:
        counts = Counter[str](outcome.status for outcome in drafted.outcomes)
        statuses = ("kept", "changed", "unsure", "new")
        print(", ".join(f"{counts[status]:,} {status}" for status in statuses), file=sys.stderr)
    return 0
