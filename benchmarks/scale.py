"""Typing and commands at the usual size and at ten times that, with the keystroke log on."""

import argparse
import json
import shutil
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

import scale_projects as projects
from enface.evaluate.editor import Editor
from enface.text.pairs import Pair
from typist_runs import enface

_CASES = {
    "small": (projects.page, (10,)),
    "page": (projects.page, (100, 1000)),
    "catalogue": (projects.catalogue, (2000, 20_000)),
    "site": (projects.site, (120, 1200)),
    "memory": (projects.memory, (200_000, 2_000_000)),
}
_SENTENCES = 6
_KEY_S = 0.03
_THOUGHT_S, _KEYS_BETWEEN_THOUGHTS = 0.7, 25  # long enough for a review to begin


class Times(defaultdict[str, list[float]]):
    def __init__(self) -> None:
        super().__init__(list)

    @contextmanager
    def of(self, name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self[name].append(time.perf_counter() - began)

    def milliseconds(self, name: str, *percentiles: int) -> list[float]:
        return [round(1000 * float(ms), 1) for ms in np.percentile(self[name], percentiles)]


def resident_mb(editor: Editor) -> int:
    """Linux only."""
    status = Path(f"/proc/{editor.process.pid}/status").read_text()
    return int(status.partition("VmRSS:")[2].split()[0]) >> 10


def begin(editor: Editor, pair: Pair, first: bool) -> None:
    if (entry := editor.text.find(opening := f'msgid "{pair.source}"\nmsgstr "')) >= 0:
        editor.cursor = entry + len(opening)
        return
    if first:
        editor.cursor = editor.text.index("## 0000") + len("## 0000")
    editor.type("\n\n")


def translate(editor: Editor, pairs: Sequence[Pair]) -> Times:
    """Key by key, stopping to think, and saving each sentence."""
    times = Times()
    for number, pair in enumerate(pairs):
        begin(editor, pair, number == 0)
        for count, key in enumerate(pair.target):
            with times.of("key"):
                editor.type(key)
                editor.ghost()
            time.sleep(_KEY_S if count % _KEYS_BETWEEN_THOUGHTS else _THOUGHT_S)
        with times.of("hover"):
            editor.hover()
        with times.of("actions"):
            editor.actions()
        editor.save()
    with times.of("review"):
        editor.type(" ")
        editor.diagnostics()
    return times


def run_commands(root: Path, case: str, size: int) -> dict[str, object]:
    """Sets the project up. Seconds are processor time."""
    projects.project_of(root, _CASES[case][0], size, projects.unseen()[:_SENTENCES])
    commands = [["import", "memory.tsv"]] * (case == "memory") + [["train"], ["check"], ["status"]]
    costs = {command[0]: enface(root, *command) for command in commands}
    seconds = {f"{name} s": round(cost.processor_seconds, 1) for name, cost in costs.items()}
    return {**seconds, "train MB": round(costs["train"].peak_mb)}


def run_editor(root: Path, case: str) -> dict[str, object]:
    """By the clock, so nothing else should be running."""
    path = root / ("fr.po" if case == "catalogue" else "target/page.md")
    figures: dict[str, object] = {}
    began = time.perf_counter()
    with Editor(root, path, text=path.read_text(encoding="utf-8")) as editor:
        editor.diagnostics()
        figures["first diagnostics s"] = round(time.perf_counter() - began, 1)
        editor.wait_until_ready()
        times = translate(editor, projects.unseen()[:_SENTENCES])
        figures["server MB"] = resident_mb(editor)
    figures["key ms: median, 95%, most"] = times.milliseconds("key", 50, 95, 100)
    for name in ("hover", "actions", "review"):
        figures[f"{name} ms"] = times.milliseconds(name, 50)[0]
    return figures


def endure(root: Path, keys: int) -> None:
    """Page after page in one server, with no pause but after each sentence."""
    path = projects.project_of(root, projects.page, 100, ())
    enface(root, "train")
    with Editor(root, path) as editor:
        _type_pages(editor, root, keys)


def _type_pages(editor: Editor, root: Path, keys: int) -> None:
    times, typed = Times(), 0
    for number, pair in enumerate(projects.unseen()):
        if number % 40 == 0:
            sources = (source for source, _ in projects.unseen()[number : number + 40])
            (root / f"source/{number}.md").write_text("\n\n".join(sources), encoding="utf-8")
            (root / f"target/{number}.md").touch()
            editor.open(root / f"target/{number}.md")
            editor.wait_until_ready()
        for key in f"{pair.target}\n\n":
            with times.of("key"):
                editor.type(key)
                editor.ghost()
            if (typed := typed + 1) % (keys // 10) == 0:
                waits = times.milliseconds("key", 50, 95)
                print(f"{typed:,} keys: median and 95% {waits} ms, {resident_mb(editor)} MB")
                times.clear()
        editor.hover()
        editor.save()
        time.sleep(2.5 if number % 20 == 19 else 0.1)  # in the longer pause, the models catch up
        if typed >= keys:
            break


def import_alone(folder: Path, sizes: Sequence[int]) -> None:
    """Each time into an empty memory. The files are kept for the next run."""
    first = 0.0
    for size in sizes:
        if not (root := folder / f"import-{size}").exists():
            projects.project_of(root, projects.memory, size, ())
        seconds = enface(root, "import", "memory.tsv").processor_seconds
        shutil.rmtree(root / ".enface")
        first = first or seconds
        print(f"import {size:,}: {seconds:.1f} s, {seconds / first:.1f} times the first")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the projects, which are kept")
    parser.add_argument("case", choices=[*_CASES, "keys", "import"])
    parser.add_argument("sizes", nargs="*", type=int, help="kB, entries, pages, units or keys")
    parser.add_argument("--no-editor", action="store_true", help="leave that for a later run")
    arguments = parser.parse_args()
    case = arguments.case
    if case == "import":
        import_alone(arguments.folder.resolve(), arguments.sizes or _CASES["memory"][1])
        return
    for size in arguments.sizes or (_CASES[case][1] if case in _CASES else [50_000]):
        root = arguments.folder.resolve() / f"{case}-{size}"
        if case == "keys":
            endure(root, size)
            continue
        figures = {} if root.exists() else run_commands(root, case, size)
        if not arguments.no_editor:
            with tempfile.TemporaryDirectory() as folder:
                figures |= run_editor(shutil.copytree(root, Path(folder, "project")), case)
        print(f"{case} {size:,}: {json.dumps(figures)}", flush=True)


if __name__ == "__main__":
    main()
