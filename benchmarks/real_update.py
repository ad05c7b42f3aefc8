"""Whether `update` damages real pages, as parsers that enface does not use for it see them.

    python benchmarks/real_update.py CLONES [NAME…] [--sample N] [--diffs FILE]

CLONES is a folder of git clones. Those with an enface.toml are updated, in copies. A clone that one
of them takes its source from must stand beside it.
"""

import argparse
import difflib
import random
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import yaml
from markdown_it import MarkdownIt

from enface.align.focus import no_translations
from enface.errors import EnfaceError
from enface.features.revision.updating import apply_update, plan_update
from enface.project.project import Project, targets_by_project

PARSER = MarkdownIt().enable("table")
FRONT_MATTER = re.compile(r"\A\ufeff?---\s*\n(.*?\n)?---[ \t]*\r?\n", re.DOTALL)
MARK = re.compile(r"(?ms)^ *(?:<!--|\{/\*) enface: .*?^ *(?:-->|\*/\})")
TAG = re.compile(r"<(/?)([A-Za-z][\w.-]*)(?:\s(?:\"[^\"]*\"|[^<>])*?)?(/?)>")
VOID = {"br", "hr", "img", "input", "link", "meta", "source", "wbr"}
WORD = re.compile(r"[^\W\d_]")


def settings(text: str) -> dict[str, object] | None:
    found = FRONT_MATTER.match(text)
    try:
        read = yaml.safe_load(found[1] or "") or {} if found else {}
    except yaml.YAMLError:
        return None
    return read if isinstance(read, dict) else None


def imbalance(text: str) -> dict[str, int]:
    """Openers less closers, of each tag and of `:::`; and fences that the page's end closes."""
    counts = Counter[str]()
    for token in PARSER.parse(MARK.sub("", FRONT_MATTER.sub("", text))):
        if token.type == "fence" and token.map:
            counts["fence"] += token.map[1] - token.map[0] - token.content.count("\n") < 2
        elif token.type in ("html_block", "inline"):
            parts = (
                c.content + "\n" * (c.type == "softbreak")
                for c in token.children or [token]
                if c.type != "code_inline"
            )
            written = re.sub(r"(?s)<!--.*?-->", "", "".join(parts))
            for closes, name, alone in TAG.findall(written):
                counts[name] += 0 if alone or name in VOID else -1 if closes else 1
            for keyword in re.findall(r"(?m)^:::+[ \t]*(\S?)", written):
                counts[":::"] += 1 if keyword else -1
    return counts


def shape(text: str) -> list[tuple[str, int]]:
    tokens = PARSER.parse(FRONT_MATTER.sub("", text))
    return [(token.type, token.level) for token in tokens if token.type.endswith("list_open")]


def damage(before: str, after: str, source: str) -> Iterator[str]:
    old, new = settings(before), settings(after)
    if old is not None and new is None:
        yield "the front matter is invalid"
    for key in (old or {}).keys() - (new or {}).keys() - {"title", "description"}:
        yield f"the front matter lost {key}"
    was, now, theirs = map(imbalance, (before, after, source))
    for name, count in now.items():
        if count and count not in (was.get(name), theirs.get(name)):
            yield f"{name} is out of balance by {count}"
    if shape(after) != shape(MARK.sub("", after)):
        yield "a mark cuts a list"
    if lost := set(WORD.findall(before)) - set(WORD.findall(after + source)):
        yield f"letters were lost: {''.join(sorted(lost))}"


def is_compiled(path: Path) -> bool:
    command = ["msgfmt", "-c", "-o", "-", str(path)]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def trial(project: Project, path: Path, diffs: list[str]) -> list[str]:
    """What became of the file: nothing, "changed", and any faults."""
    is_catalogue = path.suffix == ".po"
    source = project.source_of(path)
    update = plan_update(project, path, no_translations)
    if update.after == update.before:
        return []
    was_sound = is_catalogue and is_compiled(path)
    apply_update(project, update, named=True)
    texts = update.before.splitlines(), update.after.splitlines()
    diffs += difflib.unified_diff(*texts, path.name, path.name, lineterm="", n=2)
    if is_catalogue:
        faults = ["msgfmt refuses it"] * (was_sound and not is_compiled(path))
    else:
        faults = list(damage(update.before, update.after, source.text if source else ""))
    again = plan_update(project, path, no_translations)
    for fault in faults + ["a second run changes it"] * (again.after != again.before):
        print(f"  {path.relative_to(project.root)}: {fault}", flush=True)
    return ["changed", *["damaged"] * bool(faults), *["unsettled"] * (again.after != again.before)]


def measure(root: Path, sample: int | None, diffs: list[str]) -> Counter[str]:
    found = targets_by_project(Project.all_in(root), [])
    files = [(project, path) for project, paths in found for path in paths if path.exists()]
    counts = Counter(dict.fromkeys(["files", "changed", "refused", "damaged", "unsettled"], 0))
    for project, path in random.Random(0).sample(files, min(sample or len(files), len(files))):
        try:
            counts.update(["files", *trial(project, path, diffs)])
        except EnfaceError as error:
            counts.update(["files", "refused"])
            print(f"  {error}", flush=True)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clones", type=Path)
    parser.add_argument("names", nargs="*", help="of the clones to update (default: all)")
    parser.add_argument("--sample", type=int, help="so many files of each")
    parser.add_argument("--diffs", type=Path, help="write what changed to this file")
    arguments = parser.parse_args()
    clones, diffs = arguments.clones.resolve(), list[str]()
    for name in arguments.names or sorted(p.parent.name for p in clones.glob("*/enface.toml")):
        with tempfile.TemporaryDirectory() as folder:
            rules = (clones / name / "enface.toml").read_text("utf-8")
            for clone in {name, *re.findall(r"\.\./([^/\"]+)/", rules)}:
                shutil.copytree(clones / clone, Path(folder, clone), symlinks=True)
            counts = measure(Path(folder, name), arguments.sample, diffs)
        print(f"{name}: " + ", ".join(f"{n} {what}" for what, n in counts.items()), flush=True)
        if arguments.diffs:
            arguments.diffs.write_text("\n".join(diffs), "utf-8")


if __name__ == "__main__":
    main()
