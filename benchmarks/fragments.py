"""Accuracy and speed of fragment translation, and how well fragments are found.

usage: fragments.py FOLDER [CASE…]
The projects are trained in FOLDER, and used again when they are there.
"""

import json
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import regex

from corpora import data_folder, read_corpus
from enface.cli.fragment import prepared_neural_model
from enface.evaluate.fragment_comparison import read_items
from enface.fragments.finder import Finder
from enface.fragments.scoring import score
from enface.fragments.test_sets import Item
from enface.fragments.translator import Advice, NoTranslationError
from enface.learn.statistics import Statistics
from enface.project.fragment_models import load_translator
from enface.project.knowledge import Knowledge
from enface.project.project import Project
from enface.text.sentences import sentence_spans
from fragment_data import configure, enface, languages_of, trained

CASES = ("europarl", "en-es", "en-de", "en-de+t5", "en-de+t5-empty", "fr-en", "nl-en")
_WORD = regex.compile(r"\p{L}[\p{L}\p{M}]*")


def items_of(name: str) -> list[Item]:
    file = "europarl.en-fr" if name == "europarl" else f"semeval.{name}"
    return read_items(data_folder() / "fragments" / f"{file}.tsv")


def translating(
    project: Project, statistics: Statistics, items: Sequence[Item]
) -> dict[str, float]:
    translator = load_translator(statistics, project.source_language, project.target_language)
    advice, outputs, times = Advice(neural=prepared_neural_model(project)), list[str | None](), []
    for gap, _ in items:
        started = time.perf_counter(), time.process_time()
        try:
            outputs.append(translator.translate(gap, advice)[0].text)
        except NoTranslationError:
            outputs.append(None)
        times.append((time.perf_counter() - started[0], time.process_time() - started[1]))
    wall, processor = np.percentile(times, 95, axis=0) * 1000
    return {**score(items, outputs)._asdict(), "p95 ms": wall, "p95 processor ms": processor}


def finding(
    finder: Finder, items: Sequence[Item], clean: Sequence[str], language: str
) -> dict[str, float]:
    """Counted by word. `clean` is target-language text that the memory does not hold."""

    def runs(text: str) -> list[range]:
        return [
            range(part.start + run.start, part.start + run.end)
            for part in sentence_spans(text, language)
            for run in finder.runs(part.of(text))
        ]

    hits = marked = wanted = 0
    for gap, _ in items:
        found, right = runs(gap.sentence), range(len(gap.left), len(gap.left + gap.fragment))
        for word in _WORD.finditer(gap.sentence):
            in_run = any(word.start() in run for run in found)
            hits += in_run and word.start() in right
            marked += in_run
            wanted += word.start() in right
    false = sum(len(runs(text)) for text in clean) / sum(len(text.split()) for text in clean)
    return {"precision": hits / marked, "recall": hits / wanted, "false in 1,000": 1000 * false}


def clean_text(name: str, items: Sequence[Item]) -> list[str]:
    """The test sentences with their fragments translated, and for French more of the same."""
    mended = [gap.left + references[0] + gap.right for gap, references in items]
    more = read_corpus("europarl-later.en-fr")[:2000] if name == "europarl" else []
    return mended + [pair.target for pair in more]


def show(label: str, figures: dict[str, float]) -> None:
    print(label, json.dumps({name: round(float(v), 3) for name, v in figures.items()}), flush=True)


def main(folder: Path, cases: Sequence[str]) -> None:
    for case in cases:
        name, _, variant = case.partition("+")
        project = configure(trained(folder, name), name, "t5-small" if variant else "off")
        if variant:
            enface(project.root, "train")
        empty, items = Statistics(), items_of(name)
        statistics = empty if "empty" in variant else Knowledge.load(project, True).statistics
        show(f"{case}: translating", translating(project, statistics, items))
        for label, known in () if variant else (("the memory", statistics), ("no memory", empty)):
            finder = load_translator(known, *languages_of(name)).finder
            figures = finding(finder, items, clean_text(name, items), project.target_language)
            show(f"{case}: finding with {label}", figures)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:] or CASES)
